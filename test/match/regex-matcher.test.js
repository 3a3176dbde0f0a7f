import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { bytesOf } from '../../build/base/os-string.js';
import { ANYTHING, fromRanges } from '../../build/pattern/char-set.js';
import { assertion, char, concat, literal, repeat } from '../../build/pattern/tree.js';
import { regexOf } from '../support/naive-matcher.js';
import { naiveSearch } from '../support/naive-search.js';
import { regex, text, word } from '../support/random-regex.js';
import { compileRegex, createSearch } from '../support/search.js';
import { seeded } from '../support/seeded.js';

async function agreesWithNaive(pattern, inputs) {
  const search = await createSearch((kernel) => compileRegex(pattern, kernel));
  for (const bytes of inputs) assert.deepEqual(search(bytes), naiveSearch(pattern, bytes));
}

const texts = (maxLength) => fc.array(text(maxLength), { minLength: 1, maxLength: 3 });
const withoutNewlines = (bytes) => Buffer.from(bytes.filter((byte) => byte !== 10));

const PROPERTIES = {
  'in short lines': [200, regex(false), texts(200)],
  'in long lines': [50, regex(false), texts(400).map((inputs) => inputs.map(withoutNewlines))],
  'across lines': [100, regex(true), texts(300)],
};

for (const [title, [runs, ...arbitraries]] of Object.entries(PROPERTIES)) {
  test(`a regex finds what the naive matcher finds ${title}`, async (t) => {
    await t.notThrowsAsync(fc.assert(fc.asyncProperty(...arbitraries, agreesWithNaive), seeded(runs)));
  });
}

test('across lines, a needle that comes after a long way loses no match that began before it', async (t) => {
  const property = fc.asyncProperty(
    regex(true),
    fc.array(text(400), { minLength: 2, maxLength: 3 }),
    (before, gaps) => {
      const branches = before.branches.map((branch) => ({
        ...branch,
        tree: concat([repeat(branch.tree, 0, Infinity), literal('QZ')]),
      }));
      return agreesWithNaive({ ...before, branches }, [Buffer.concat(gaps.flatMap((gap) => [gap, Buffer.from('QZ')]))]);
    },
  );
  await t.notThrowsAsync(fc.assert(property, seeded(30)));
});

test('a list of any length finds what the naive matcher finds', async (t) => {
  const words = fc.nat(6).chain((least) => fc.array(word(least + 1, 9), { maxLength: 90, size: 'max' }));
  const property = fc.asyncProperty(
    words,
    fc.boolean(),
    fc.array(text(60), { minLength: 8 }),
    (list, caseless, gaps) => {
      const planted = gaps.flatMap((gap, index) => [gap, bytesOf((list[index] ?? '').replace('b', 'B'))]);
      return agreesWithNaive(regexOf(list.map((entry) => literal(entry, caseless))), [Buffer.concat(planted)]);
    },
  );
  await t.notThrowsAsync(fc.assert(property, seeded(30)));
});

test('a DFA that outgrows its cache again and again stays right', async (t) => {
  const bit = char(fromRanges('01'));
  const pattern = regexOf([concat([literal('1'), repeat(bit, 22, 22), char(fromRanges('u-z'))])]);
  let state = 1;
  const randomBit = () => (state = (state * 48271) % 0x7fffffff) & 1;
  const lines = Array.from({ length: 6000 }, () => `${Array.from({ length: 80 }, randomBit).join('')}x`);
  const search = await createSearch((kernel) => compileRegex(pattern, kernel));
  const expected = lines.flatMap((line, index) => (line.at(-24) === '1' ? [[82 * index + 57, 82 * index + 81]] : []));
  t.deepEqual(
    search(Buffer.from(lines.join('\n'))).events.flatMap((line) => line.matches ?? []),
    expected,
  );
});

test('a match that is known only at the end of a long line is not waited for again and again', async (t) => {
  const pattern = regexOf([
    literal('a'),
    concat([literal('a'), repeat(char(fromRanges('aé')), 0, Infinity), literal('b')]),
  ]);
  const count = await createSearch((kernel) => compileRegex(pattern, kernel), { unit: 'matches' }, 'count');
  const run = 'aé'.repeat(100_000);
  t.is(count(Buffer.from(`${run} ${run}b ${run}\n${run}b`)).count, 200_002);
});

/** The first and last characters of each length, what only looks like one, and the pieces of one. */
const ODD_BYTES = `7f c280 dfbf e0a080 ed9fbf ee8080 efbfbf f0908080 f48fbfbf c080 c1bf e09fbf eda080 eda082 edb280
  f08fbfbf f4908080 f5808080 80 bf c2 e0a0 e1 e1808a f09080 ff 0d 61 20`.split(/\s+/);

test('text that is mostly beyond ASCII is cut into the characters that the naive matcher sees', async (t) => {
  const lines = ODD_BYTES.flatMap((first) => ODD_BYTES.map((second) => `d180${first}${second}0a`));
  const input = Buffer.from(lines.join(''), 'hex');
  const sets = [ANYTHING, ...['\0-\u07ff', '\u0800-\ud7ff', '\udc80-\udcff', '\ue000-\u{10ffff}'].map(fromRanges)];
  for (const set of sets) {
    for (const count of [2, 3, 4, 5]) {
      const row = [assertion('line-start'), char(ANYTHING), repeat(char(set), count, count), assertion('line-end')];
      // With two branches there is no row of classes to look for, and the second search finds every step in the table.
      const pattern = regexOf([concat(row), concat(row)], { crlf: count % 2 === 0 });
      await t.notThrowsAsync(agreesWithNaive(pattern, [input, input]));
    }
  }
});
