import test from 'ava';
import fc from 'fast-check';
import { search } from 'ugrep-ts';
import { excerptOf } from '../../build/output/records/excerpt.js';
import { seeded } from '../support/seeded.js';
import { all } from './support.js';

test('maxColumns keeps the text around the matches of a long line', async (t) => {
  const filler = '.'.repeat(1e6);
  const input = `${filler}\n${filler}k=1${filler}k=2${filler}\nk=3\n`;
  const [long, short] = await all(search('(?<key>k)=\\d', { input, maxColumns: 39, beforeContext: 1 }));
  t.like(long, { text: '........k=1........…........k=2........', truncated: true });
  t.like(long.matches[1], { start: 28, end: 31, column: 2e6 + 3, groups: { key: { start: 28, end: 29, text: 'k' } } });
  t.deepEqual(long.before, [{ line: 1, offset: 0, text: '.'.repeat(39), truncated: true }]);
  t.like(short, { text: 'k=3', truncated: undefined });
});

test('the matches that do not fit are counted', async (t) => {
  const [hit] = await all(search('a', { input: 'a '.repeat(2e6), maxColumns: 100 }));
  t.true(JSON.stringify(hit).length < 5000);
  t.is(hit.matches.length + hit.omittedMatches, 2e6);
});

test('an excerpt is within its bound, has whole characters, and its matches point at their text', (t) => {
  const texts = fc.string({ unit: fc.constantFrom('x', '.', '.', '😀', '-'.repeat(20)), maxLength: 60, size: 'max' });
  const property = fc.property(texts, fc.integer({ min: 1, max: 120 }), (text, columns) => {
    const found = [...text.matchAll(/x[x😀]*/gu)];
    const matches = found.map(({ 0: match, index }) => ({ start: index, end: index + match.length, text: match }));
    const excerpt = excerptOf(text, matches, matches.length, columns);
    t.true(excerpt.text.length <= columns && excerpt.text.isWellFormed());
    t.is(excerpt.matches.length + (excerpt.omittedMatches ?? 0), matches.length);
    for (const [index, { start, end, column = start }] of excerpt.matches.entries()) {
      const whole = matches[index];
      t.is(column, whole.start);
      if (whole.text.length <= columns) t.is(excerpt.text.slice(start, end), whole.text);
    }
  });
  fc.assert(property, seeded(500));
});
