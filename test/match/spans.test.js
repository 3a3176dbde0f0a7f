// The kernel's lists of matches, held to the naive matcher and to one match at a time.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { ANYTHING, fromRanges } from '../../build/pattern/char-set.js';
import { alternation, char, concat, literal, repeat } from '../../build/pattern/tree.js';
import { regexOf } from '../support/naive-matcher.js';
import { naiveSearch } from '../support/naive-search.js';
import { regex, text, word } from '../support/random-regex.js';
import { compileRegex, createSearch, createSpanSearch } from '../support/search.js';
import { seeded } from '../support/seeded.js';

const matchesOf = ({ events }) => events.flatMap((line) => line.matches ?? []);
const chunkSize = fc.oneof(fc.integer({ min: 1, max: 60 }), fc.constant(1000));

async function agreesWithNaive(pattern, bytes, size) {
  const search = await createSpanSearch((kernel) => compileRegex(pattern, kernel));
  const expected = matchesOf(naiveSearch(pattern, bytes));
  // The second search finds the DFA's states in the table.
  assert.deepEqual([search(bytes, size), search(bytes, size)], [expected, expected]);
}

async function agreesWithSingleMatches(pattern, bytes, size) {
  const compile = (kernel) => compileRegex(pattern, kernel);
  const [single, listed] = [await createSearch(compile), await createSpanSearch(compile)];
  assert.deepEqual(listed(bytes, size), matchesOf(single(bytes)));
}

for (const spansLines of [false, true]) {
  const where = spansLines ? 'across lines' : 'within lines';
  test(`a list has the naive matcher's matches ${where}`, async (t) => {
    const property = fc.asyncProperty(regex(spansLines), text(300), chunkSize, agreesWithNaive);
    await t.notThrowsAsync(fc.assert(property, seeded(200)));
  });

  test(`a list has the first matches in Perl's order ${where}`, async (t) => {
    const ordered = regex(spansLines).map((pattern) => ({ ...pattern, preference: 'first' }));
    const property = fc.asyncProperty(ordered, text(100), chunkSize, agreesWithSingleMatches);
    await t.notThrowsAsync(fc.assert(property, seeded(80)));
  });

  test(`a long counted repeat finds the naive matcher's matches ${where}`, async (t) => {
    const gap = repeat(char(ANYTHING), 0, 101);
    const withRepeat = fc.tuple(regex(spansLines), word(1, 3), fc.nat(2)).map(([pattern, spelling, place]) => {
      const items = [pattern.branches[0].tree, literal(spelling.replace(/[^ -~]/gu, 'b'))].toSpliced(place, 0, gap);
      return { ...pattern, branches: [{ tree: concat(items), negative: false }] };
    });
    const longLines = text(400).map((bytes) => Buffer.from(bytes.filter((byte, at) => byte !== 10 || at % 8 === 0)));
    await t.notThrowsAsync(fc.assert(fc.asyncProperty(withRepeat, longLines, chunkSize, agreesWithNaive), seeded(15)));
  });
}

test('a list of words in either case is found from where each match starts', async (t) => {
  const words = fc.nat(5).chain((least) => fc.array(word(least + 1, 9), { minLength: 1, maxLength: 40, size: 'max' }));
  const property = fc.asyncProperty(words, fc.array(text(8), { minLength: 20 }), (list, gaps) => {
    const spelt = (index) => list[index % list.length].replace(/s$/, index % 2 ? 'ſ' : 'S');
    const bytes = Buffer.concat(gaps.flatMap((gap, index) => [gap, Buffer.from(spelt(index))]));
    return agreesWithNaive(regexOf(list.map((entry) => literal(entry, true))), bytes, 1000);
  });
  await t.notThrowsAsync(fc.assert(property, seeded(40)));
});

test('the matches stay the same when the lister turns to listing lines first, and back', async (t) => {
  const letter = char(fromRanges('a-z'));
  const pattern = regexOf([concat([repeat(letter, 1, Infinity), char(fromRanges('0-9A-Zé'))])]);
  const sparse = `${'some words without an end\n'.repeat(40)}an end1 and twoB\n`.repeat(100);
  const bytes = Buffer.from(`${sparse}${'a1 '.repeat(20_000)}\n${sparse.repeat(22)}`);
  await t.notThrowsAsync(agreesWithSingleMatches(pattern, bytes, 1 << 20));
});

test('a long counted repeat stays linear when its rivals read to the end of the line', async (t) => {
  const any = char(ANYTHING);
  const short = concat([literal('a'), repeat(char(fromRanges('x')), 0, 200), literal('b')]);
  const pattern = regexOf([alternation([short, concat([literal('b'), repeat(any, 0, Infinity), literal('c')])])]);
  const search = await createSpanSearch((kernel) => compileRegex(pattern, kernel));
  t.is(search(Buffer.from(`${'ab'.repeat(200_000)}c`)).length, 200_000);
});
