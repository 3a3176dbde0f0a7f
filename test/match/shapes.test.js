import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { bytesOf } from '../../build/base/os-string.js';
import { shapeOf } from '../../build/match/shapes/shape.js';
import { complement, property, fromRanges } from '../../build/pattern/char-set.js';
import { assertion, char, concat, literal, repeat } from '../../build/pattern/tree.js';
import { regexOf } from '../support/naive-matcher.js';
import { naiveSearch } from '../support/naive-search.js';
import { compileRegex, createSearch } from '../support/search.js';
import { seeded } from '../support/seeded.js';

const run = (members, min, max = min) => repeat(char(fromRanges(members)), min, max);
const [DIGITS, CAPITALS] = ['0-9', 'A-Z'];

const SHAPES = [
  ['a whole pattern', [run(DIGITS, 4), literal('-'), run(DIGITS, 2)], { length: 7, leadBytes: 0, exact: true }],
  ['a part of a long one', [run(DIGITS, 40)], { length: 24, leadBytes: 0, exact: false }],
  ['beside a test', [assertion('word-start'), run(DIGITS, 3)], { length: 3, leadBytes: 0, exact: false }],
  ['with the end of a line', [run(' \t', 1), assertion('line-end')], { length: 2, leadBytes: 0, exact: false }],
  ['after a gap', [run('a-z', 1, 9), run(CAPITALS, 3)], { length: 4, leadBytes: Infinity, exact: false }],
  ['after another script', [literal('да'), run(DIGITS, 3)], { length: 3, leadBytes: 8, exact: false }],
];

for (const [title, items, expected] of SHAPES) {
  test(`a sequence of classes: ${title}`, (t) => {
    const { sequence, leadBytes, exact } = shapeOf(regexOf([concat(items)]));
    t.deepEqual({ length: sequence.length, leadBytes, exact }, expected);
  });
}

test('a sequence that is common and proves nothing is not looked for', (t) => {
  t.is(shapeOf(regexOf([concat([assertion('word-start'), run('a-z', 2)])])), undefined);
  t.is(shapeOf(regexOf([concat([assertion('line-start'), assertion('line-end')])])), undefined);
});

/** Sets that are too wide to be spelled as needles, each with some of its members. */
const CLASSES = [
  [fromRanges('A-Z0-9'), 'AZ09'],
  [fromRanges('!-/:-@[-`{-~'), '!@_~'],
  [fromRanges('\0-\t\v- \x7f'), '\t \r\x7f'],
  [property('Lu'), 'AZAZAZÉ𝐀'],
  [complement(fromRanges('a-z ')), 'A0_A0_梨'],
  [fromRanges('а-я'), 'ая'],
].map(([set, members]) => ({ set, members: [...members] }));

const piece = fc.record({
  kind: fc.constantFrom(...CLASSES),
  min: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.nat(26)),
  extra: fc.constantFrom(0, 0, 0, 2, Infinity),
});
const edge = fc.constantFrom([], [], ...['line-start', 'line-end', 'word-boundary'].map((name) => [assertion(name)]));
/** What comes first in a line, which members it is spelled with, and where a character is spoilt, if at all. */
const line = fc.tuple(fc.nat(140), fc.nat(), fc.nat(60), fc.constantFrom('', '', 'x', 'é', '\r', 'AAAA'));

function textFor(pieces, lines) {
  const rows = lines.map(([indent, choice, spoilt, ending]) => {
    const chars = pieces.flatMap(({ kind: { members }, min, extra }) =>
      Array.from({ length: min + Math.min(extra, choice % 3) }, (_, at) => members[(choice + at) % members.length]),
    );
    return 'x'.repeat(indent % 5 && indent) + chars.map((char, at) => (at === spoilt ? 'x' : char)).join('') + ending;
  });
  return bytesOf(rows.join('\n'));
}

test('rows of classes lose no match and invent none, at any place in a block', async (t) => {
  const pieces = fc.array(piece, { minLength: 1, maxLength: 5 });
  const lines = fc.array(line, { minLength: 8, maxLength: 16 });
  const rules = fc.record({ unicode: fc.boolean(), crlf: fc.boolean() });
  const property = fc.asyncProperty(edge, pieces, edge, lines, rules, async (before, chosen, after, rows, options) => {
    const items = chosen.map(({ kind, min, extra }) => repeat(char(kind.set), min, min + extra));
    const pattern = regexOf([concat([...before, ...items, ...after])], options);
    const search = await createSearch((kernel) => compileRegex(pattern, kernel));
    const text = textFor(chosen, rows);
    assert.deepEqual(search(text), naiveSearch(pattern, text));
  });
  await t.notThrowsAsync(fc.assert(property, seeded(200)));
});

test('lines are found while one filter after another rests, and when they are back', async (t) => {
  const pattern = regexOf([concat([assertion('line-start'), run('a-z', 1), literal(' '), run(CAPITALS, 2)])]);
  const count = await createSearch((kernel) => compileRegex(pattern, kernel), {}, 'count');
  t.is(count(Buffer.from(`${'-a BC and so on\n'.repeat(999)}a BC\n`.repeat(700))).count, 700);
});
