import test from 'ava';
import fc from 'fast-check';
import { parsePattern } from '../../build/pattern/parse.js';
import { naiveSearch } from '../support/naive-search.js';
import { matchesOf, specOf } from '../support/patterns.js';
import { compileRegex, createSearch } from '../support/search.js';
import { seeded } from '../support/seeded.js';

const sides = fc.constantFrom('', '', '', 'b', 'a*', 'b.*', '(b|aab)', 'c?', '\\b', '|bb');
const items = fc.constantFrom('a', '.', '[ab]', '(..)', '(a|ab)', '(a+b?)', '([ab]{1,3})', '(b|[ac]{9})');
const counts = fc.constantFrom('{9}', '{10,}', '{9,12}', '{9,120}', '{33}', '{33,}');
const patterns = fc.tuple(sides, items, counts, sides).map((parts) => parts.join(''));
const texts = fc.string({ unit: fc.constantFrom(...'aaaaaaaaaaaabbbbc'), maxLength: 70, size: 'max' });

test('a long count finds the longest matches', async (t) => {
  const property = fc.asyncProperty(patterns, texts, async (pattern, text) => {
    const { regex } = await parsePattern(specOf(pattern));
    const search = await createSearch((kernel) => compileRegex(regex, kernel));
    t.deepEqual(search(Buffer.from(text)), naiveSearch(regex, Buffer.from(text)), `${pattern} in ${text}`);
  });
  await fc.assert(property, seeded(100));
});

test('a long count finds the first matches', async (t) => {
  // JavaScript's own matcher would take exponential time on the others.
  const simple = patterns.filter((pattern) => !/\+|\{1,3/.test(pattern));
  const property = fc.asyncProperty(simple, fc.constantFrom('', '?'), texts, async (greedy, lazy, text) => {
    const pattern = greedy.replace(/\}(?!\))/, `}${lazy}`);
    const expected = (text.match(new RegExp(pattern, 'g')) ?? []).filter(Boolean);
    t.deepEqual(
      await matchesOf(specOf(pattern, { syntax: 'perl', emptyMatches: true }), text),
      expected,
      `${pattern} in ${text}`,
    );
  });
  await fc.assert(property, seeded(100));
});

for (const [pattern, lengths] of [
  ['.{32767}', [32767, 32767]],
  ['[a-z]{30000,}', [70001]],
  ['(.{4}){5000,}y', [70001]],
  ['.{2500}y', [2501]],
]) {
  test(`${pattern} on a long line`, async (t) => {
    const matches = await matchesOf(specOf(pattern), `${'x'.repeat(70_000)}y`);
    t.deepEqual(
      matches.map(({ length }) => length),
      lengths,
    );
  });
}
