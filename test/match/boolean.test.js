import test from 'ava';
import fc from 'fast-check';
import { parsePattern } from '../../build/pattern/parse.js';
import { runInProcess } from '../support/in-process.js';
import { clauseOf, linesOf, matchesOf, prepare, specOf } from '../support/patterns.js';
import { seeded } from '../support/seeded.js';

const query = (text, options) => specOf(text, { boolean: true, ...options });
const TEXT = ['a', 'b', 'c', 'a b', 'a c', 'b c', 'OR -a', 'f(x) a.', 'a|b "q"'].join('\n');

/** Query, the selected lines, options. */
const QUERIES = [
  ['b c', ['b c']],
  ['  b  AND  c ', ['b c']],
  ['a|b c', ['a c', 'b c']],
  ['a OR b AND c', ['a c', 'b c']],
  ['(a c)|^b$', ['b', 'a c']],
  ['( a c ) || ( b c )', ['a c', 'b c']],
  ['c -a', ['c', 'b c']],
  ['c AND NOT (a OR b)', ['c']],
  ['-a -b', ['c']],
  ['c NOT -a', ['a c']],
  ['-(a|b)|OR', ['c', 'OR -a']],
  ['"OR" "-a"', ['OR -a']],
  ['"a b"', ['a b']],
  ['"a c', ['a c']],
  ['"|"b "\\"q"', ['a|b "q"']],
  ['^(a b|b c)$', ['a b', 'b c']],
  ['a[ ]c', ['a c']],
  ['(?i:C) b', ['b c']],
  ['f(x) a.', ['f(x) a.'], { syntax: 'fixed' }],
  ['\\(x\\|q\\) (a -b)', ['f(x) a.'], { syntax: 'bre' }],
  ['(?<=a.)[bc] -q', ['a b', 'a c'], { syntax: 'perl' }],
  ['or AND a', ['OR -a'], { caseMode: 'smart' }],
];

for (const [text, expected, options] of QUERIES) {
  test(`the query ${text}`, async (t) => t.deepEqual(await linesOf(query(text, options), TEXT), expected));
}

test('clauses all hold, each by one of its terms', async (t) => {
  const select = (...clauses) =>
    linesOf(specOf([], { clauses: clauses.map((terms) => clauseOf(terms)) }), 'a\nb\nab\nc');
  t.deepEqual(await select(['a', 'c'], ['b']), ['ab']);
  t.deepEqual(await select(['a', { text: 'b', role: 'not' }]), ['a', 'ab', 'c']);
  t.deepEqual(await select(['a'], ['b', { text: 'ab', role: 'negative' }]), []);
  t.deepEqual(await select(['a'], []), []);
});

test('a line of a pattern file is no query', async (t) => {
  t.deepEqual(await linesOf(query({ text: 'a b', origin: 'list:1' }), 'b a\na b'), ['a b']);
});

test('the matches shown are those of the terms that are not negated', async (t) => {
  t.deepEqual(await matchesOf(query('a (b|-c)'), 'c b a'), ['b', 'a']);
});

test('a match that spans lines is judged by the lines that it touches', async (t) => {
  t.deepEqual(await matchesOf(query('a\\nb -x'), 'a\nb x\n1a\nb\nx'), ['a\nb']);
  t.deepEqual(await matchesOf(query('a -a\\nb'), 'a\nb\naa\nc'), ['a', 'a']);
});

test('a query that spans lines ends at the last terminator', async (t) => {
  t.deepEqual(await matchesOf(query(String.raw`^ \W{2}\n?`), 'a\nb'), []);
});

test('a file is judged as soon as its terms allow', async (t) => {
  const { fileQuery } = (await prepare(query('a -b', { scope: 'files' }), '')).pattern;
  t.is(fileQuery.verdict([true, undefined]), undefined);
  t.is(fileQuery.verdict([true, false]), true);
  t.is(fileQuery.verdict([undefined, true]), false);
  t.deepEqual(await linesOf(query('-b', { scope: 'files' }), 'a\n'), []);
});

for (const [text, expected] of [
  ['one two', 'both'],
  ['one -two', 'one'],
  ['-one', 'none two'],
  ['two|-one', 'both none two'],
  ['(one -two)|(two -one)', 'one two'],
]) {
  test(`no file that satisfies ${text} is skipped`, async (t) => {
    const files = { both: 'one\ntwo\n', none: 'x\n', one: 'one\n', two: 'two\n' };
    const { stdout } = await runInProcess('ugrep', ['-l', '-%%', '-e', text, ...Object.keys(files)], { files });
    t.is(stdout.trim().replaceAll('\n', ' '), expected);
  });
}

test('a query that would explode in a normal form stays small', async (t) => {
  const pairs = Array.from({ length: 60 }, (_, index) => `(a${index}, b${index},)`);
  t.deepEqual(await linesOf(query(pairs.join('|')), 'a7, b8,\na59, b59,'), ['a59, b59,']);
  const nested = `${'(a (b|'.repeat(499)}c${'))'.repeat(499)}`;
  t.deepEqual(await linesOf(query(nested), 'a\nac\nc'), ['ac']);
});

test('a faulty or oversized query is refused', async (t) => {
  const refuses = (text, message) => t.throwsAsync(parsePattern(query(text)), { message });
  await refuses('a |', /lacks a pattern/);
  await refuses('(a b', /never closed/);
  await refuses(`${'('.repeat(5000)}a${')'.repeat(5000)}`, /nests more than 1000/);
  await refuses(Array.from({ length: 1001 }, (_, index) => `w${index}`).join(' '), /at most 1000/);
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...'abcd').map((word) => ({ text: word, holds: (line) => line.includes(word) })),
    tie('formula').map(({ text, holds }) => ({ text: `-${text}`, holds: (line) => !holds(line) })),
    fc.tuple(tie('formula'), tie('formula'), fc.boolean()).map(([left, right, both]) => ({
      text: `(${left.text}${both ? ' ' : '|'}${right.text})`,
      holds: (line) => (both ? left.holds(line) && right.holds(line) : left.holds(line) || right.holds(line)),
    })),
  ),
}));

test('any query selects the lines that it describes, be they dense or sparse', async (t) => {
  const subsets = Array.from({ length: 16 }, (_, bits) => [...'abcd'].filter((_, bit) => (bits >> bit) & 1).join(''));
  const texts = [Array(600).fill(subsets).flat(), subsets.flatMap((line) => [line, '.'.repeat(2000)])];
  const property = fc.asyncProperty(formula, fc.nat(1), async ({ text, holds }, choice) => {
    const lines = texts[choice];
    t.is((await linesOf(query(text), lines.join('\n'))).join(), lines.filter(holds).join(), text);
  });
  await fc.assert(property, seeded(60));
});
