import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { linesOf, matchesOf, prepare, specOf } from '../support/patterns.js';
import { seeded } from '../support/seeded.js';

const r = String.raw;

for (const [pattern, text, expected, options] of [
  [r`\s+$`, 'clean\r\ndirty \r\n', [' ']],
  ['=.*', 'a=1\r2\r\n', ['=1\r2']],
  ['[^x]+', 'axb\r\n', ['a', 'b']],
  [r`a\s`, 'a\r\na\rb', ['a\r'], { unicode: false }],
  [r`a\nb`, 'a\r\nb', ['a\r\nb']],
  [r`a\nb`, 'a\r\nb', [], { unicode: false }],
  [r`\s\R`, 'a\r\nb \r\nc', [' \r\n']],
  [r`a\r$`, 'a\r\na\n', ['a\r']],
  [r`[ \r]+$`, 'a \r\n', [' \r']],
  [r`[^\r]\n`, 'a\r\nb\nc\r', ['b\n']],
  [[r`\s+$`, r`b\r`], 'a\r\nb\r\n', ['b\r']],
]) {
  for (const syntax of ['ere', 'perl']) {
    test(`${syntax} ${pattern} in ${JSON.stringify(text)} ${JSON.stringify(options ?? {})}`, async (t) => {
      t.deepEqual(await matchesOf(specOf(pattern, { syntax, ...options }), text), expected);
    });
  }
}

test('a row of classes does not end in the CR of a line end', async (t) => {
  t.deepEqual(await linesOf(specOf('[0-9]{4}[^a-z]'), '1234\r\n1234\r5\r\n'), ['1234\r5\r']);
});

const ATOMS = r`a b \x20 . \s \S \W [^a] \n [\s\n] (?s:.) \R (a|\s) (\n|b)`.split(' ');
const TESTS = r`^ $ \b \B (?=\s) (?=\n)`.split(' ');
const PERL_TESTS = r`(?<!a) (?<=\n) (?!.) (?<=\s)`.split(' ');

function patterns(tests) {
  const repeated = fc.tuple(fc.constantFrom(...ATOMS), fc.constantFrom('', '', '', '*', '+', '?', '*?', '{2}'));
  const item = fc.oneof({ weight: 3, arbitrary: repeated.map((parts) => parts.join('')) }, fc.constantFrom(...tests));
  return fc.string({ unit: item, minLength: 1, maxLength: 4 });
}

async function resultsWithoutCr(spec, text) {
  const search = await prepare(spec, text);
  const lines = search.pattern.matcher.spansLines ? [] : search.lines().map((line) => line.replace(/\r$/, ''));
  return { lines, matches: Array.from(search.matches(), (match) => match.text.replaceAll('\r\n', '\n')) };
}

const WITHIN_LINES = (pattern) => !/\\[nR]|\(\?[s=]/.test(pattern);

for (const [title, options, arbitrary] of [
  ['an ERE', {}, patterns(TESTS)],
  ['a Perl pattern', { syntax: 'perl' }, patterns([...TESTS, ...PERL_TESTS])],
  ['a query', { boolean: true }, fc.tuple(patterns(TESTS), patterns(TESTS)).map((words) => words.join(' '))],
  [
    'a fuzzy pattern',
    { fuzzy: { maxErrors: 1, insertions: true, deletions: true, substitutions: true } },
    patterns(TESTS).filter(WITHIN_LINES),
  ],
]) {
  test(`${title} finds the same in CR LF text as in LF text`, async (t) => {
    const texts = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '\n'), maxLength: 30, size: 'max' });
    const property = fc.asyncProperty(arbitrary, texts, fc.boolean(), async (pattern, text, emptyMatches) => {
      const spec = specOf(pattern, { ...options, emptyMatches });
      const withCr = await resultsWithoutCr(spec, `${text.replaceAll('\n', '\r\n')}\r`);
      assert.deepEqual(withCr, await resultsWithoutCr(spec, text));
    });
    await t.notThrowsAsync(fc.assert(property, seeded(100)));
  });
}
