// Generators of small regexes and of texts over the same few characters, so that matches and near misses are common.
import fc from 'fast-check';
import { bytesOf } from '../../build/base/os-string.js';
import { ANYTHING, caseless, complement, property, fromRanges } from '../../build/pattern/char-set.js';
import { alternation, assertion, char, concat, EMPTY, literal, repeat } from '../../build/pattern/tree.js';
import { regexOf } from './naive-matcher.js';

const UNUSUAL = ['A', 'S', 'k', '\u212a', 'ſ', 'é', 'É', 'р', 'Р', '梨', '🍐', '\udcc3', '\udca9', '\r', '_', '0'];
const character = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom('a', 'b', 's', ' ') },
  { weight: 2, arbitrary: fc.constantFrom(...UNUSUAL) },
  { weight: 1, arbitrary: fc.constant('\n') },
);

export const word = (minLength, maxLength) => fc.string({ unit: character, minLength, maxLength, size: 'max' });
export const text = (maxLength) => word(0, maxLength).map(bytesOf);

const SETS = ['ab', 'a-s', 'asé', '\n ', '0-9', 'р梨🍐', ''].map(fromRanges);
const WIDE_SETS = [ANYTHING, property('Lu'), complement(fromRanges('\0-\x7f')), fromRanges('b \x80-\u{10ffff}')];
const set = fc.constantFrom(...SETS, ...SETS.map(complement), ...WIDE_SETS, caseless(fromRanges('ks'), true));
const ASSERTIONS = ['line-start', 'line-end', 'word-boundary', 'no-word-boundary', 'word-start', 'word-end'];
const BOUNDS = [[0, 1], [0, Infinity], [1, Infinity], [2, Infinity], [2, 2], [1, 3], [0, 4], [0, 0]]; // prettier-ignore

function treeFor({ unicode, spansLines }) {
  const spelling = word(1, 4).map((chars) => (unicode ? chars : bytesOf(chars).toString('latin1')));
  const edges = spansLines ? ['input-start', 'input-end'] : ['no-word-before', 'no-word-after'];
  const leaf = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(spelling, fc.boolean()).map((parts) => literal(...parts)) },
    { weight: 4, arbitrary: set.map(char) },
    { weight: 2, arbitrary: fc.constantFrom(...ASSERTIONS, ...edges).map(assertion) },
    fc.constant(EMPTY),
  );
  const over = (item) =>
    fc.oneof(
      { weight: 3, arbitrary: leaf },
      { weight: 3, arbitrary: fc.array(item, { minLength: 2, maxLength: 4 }).map(concat) },
      { weight: 1, arbitrary: fc.array(item, { minLength: 2, maxLength: 3 }).map(alternation) },
      { weight: 2, arbitrary: fc.tuple(item, fc.constantFrom(...BOUNDS)).map(([one, span]) => repeat(one, ...span)) },
    );
  return over(over(over(leaf)));
}

const sometimes = fc.nat(4).map((number) => number === 4);

export function regex(spansLines) {
  const [inBytes, inUnicode] = [false, true].map((unicode) => {
    const branch = fc.record({ tree: treeFor({ unicode, spansLines }), negative: sometimes });
    const branches = fc.oneof(
      { weight: 8, arbitrary: fc.array(branch, { minLength: 1, maxLength: 2 }) },
      fc.array(branch, { minLength: 9, maxLength: 12 }),
    );
    const rules = fc.record({ emptyMatches: sometimes, crlf: fc.boolean() });
    return fc.tuple(branches, rules).map(([trees, chosen]) => regexOf(trees, { ...chosen, unicode, spansLines }));
  });
  return fc.oneof({ weight: 4, arbitrary: inUnicode }, inBytes);
}
