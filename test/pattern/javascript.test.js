// A JavaScript RegExp as the pattern. V8 is the reference.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { search } from 'ugrep-ts';
import { parsePattern } from '../../build/pattern/parse.js';
import { matchesOf, prepare, specOf } from '../support/patterns.js';
import { patternsOf, textsOf } from '../support/random-patterns.js';
import { seeded } from '../support/seeded.js';

const termOf = ({ source, flags }) => ({ text: source, flags, syntax: 'javascript' });

/** Each match as its start in bytes, its text and its groups. */
function askV8(regexp, subjects) {
  const everywhere = new RegExp(regexp, `${regexp.flags}g`);
  let offset = 0;
  return subjects.flatMap(([subject, ending]) => {
    const matches = [...subject.matchAll(everywhere)].filter(
      ({ index }) => !/[\ud800-\udbff]/.test(subject[index - 1]),
    );
    const found = matches.map((match) => [offset + Buffer.byteLength(subject.slice(0, match.index)), ...match]);
    offset += Buffer.byteLength(subject + ending);
    return found.filter(([start]) => start < offset);
  });
}

async function assertSame(source, flags, text) {
  const regexp = new RegExp(source, flags);
  const { pattern, matches } = await prepare(specOf(termOf(regexp), { captures: true }), text);
  const { spansLines, groupNames } = pattern.matcher;
  const groups = [...groupNames.keys()].slice(1);
  const found = Array.from(matches(), (match) => [match.span[0], match.text, ...groups.map(match.group)]);
  const lines = Array.from(`${text}\n`.matchAll(/([^\n]*?)(\r?\n)/g), ([, line, ending]) => [line, ending]);
  const expected = askV8(regexp, spansLines ? [[`${text}\n`, '']] : lines);
  assert.equal(JSON.stringify(found), JSON.stringify(expected));
}

function isValid(source, flags) {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

// A pattern, its flags, and a text.
const CASES = String.raw`
  (z)((a+)?(b+)?(c))*               -     zaacbbbcac
  (a*)*b|(|a)+c                     -     aab aac
  a*                                -     baac aa
  é|\b                              u     aé b
  (?<=(\d+)(\d+))$                  -     1053
  (?<=\1(a+))b                      -     aaaab ab
  (?<!^\w+ )\b\w+                   -     one two three
  \k<x>(?<x>a)\k<x>(b)?\2           -     aa aabb
  (?<\u0061>.)\k<a>                 i     xX éÉ
  \bk\w                             i     Ks ${'\u212a'}s kſ
  \bk\w                             iu    Ks ${'\u212a'}s kſ
  \8\08\101\cJ?\c1\x4\u{2}]{,}      -     8${'\0'}8A\c1x4uu]{,}
  \ud83d[\ude00-\ude4f]|🍐          -     😀 🍐 🍎
  [\u0080-\uffff]+                  -     aé😀
  \u{1f600}+\ud83d\ude00            u     😀😀😀
  [\p{L}--[a-z]]+                   v     abÉΩc
  [\q{ab|abc|\u{78}y|}c]d           v     abcd abd xyd cd d
  [\q{ab|cd}--\q{cd}]               v     abcd
  \P{Lu}                            iu    aA
  \w                                y     ab c
`;

for (const row of CASES.trim().split('\n')) {
  const [source, flags, text] = row.trim().split(/ {3,}/);
  test(`/${source}/${flags}`, (t) => t.notThrowsAsync(assertSame(source, flags.replace('-', ''), text)));
}

for (const [source, flags, message] of [
  ['😀+', '', /half of a surrogate pair/],
  ['[😀a]', '', /half of a surrogate pair/],
  ['\\p{RGI_Emoji}', 'v', /a property of strings/],
  ['a\\nb', 'y', /the flag y/],
  ['(?:a{2000}){2000}', '', /too large/],
  ['(', '', /Unterminated group/],
]) {
  test(`/${source}/${flags} is refused`, async (t) => {
    await t.throwsAsync(parsePattern(specOf(termOf({ source, flags }))), { name: 'PatternError', message });
  });
}

test('a RegExp and a string each keep their own words and lines', async (t) => {
  const patterns = [termOf(/\ba\s*/), String.raw`\bb|x\ny`];
  t.deepEqual(await matchesOf(specOf(patterns), 'éa éb b a\nx\ny'), ['a ', 'b', 'a', 'x\ny']);
  t.deepEqual(await matchesOf(specOf(termOf(/caf./), { extent: 'word' }), 'cafeé cafe'), ['cafe']);
});

test('a search keeps the empty match right after another', async (t) => {
  const found = [];
  for await (const { matches } of search(/a*/, { input: 'baac\n' })) found.push(...matches.map(({ text }) => text));
  t.deepEqual(found, 'baac'.match(/a*/g));
});

test('random patterns match as in V8', async (t) => {
  const source = patternsOf({
    atoms: String.raw`a a a a b b A k é . \w \W \s \S \d [ab] [^a] [^\n] [é-ü] \1 \1 \2 \k<n> \n`,
    places: String.raw`^ $ \b \B`,
    groups: '( ( ( ( (?: (?: (?<n> (?= (?! (?<= (?<= (?<!',
    repeats: '* + ? *? +? ?? {2} {1,2} {0,2}? {2,}',
  });
  const flags = fc.tuple(fc.subarray([...'ims']), fc.constantFrom('', '', 'u', 'v')).map((all) => all.flat().join(''));
  const text = textsOf('ab ', ['A', 'k', 'ſ', 'é', 'É', '1', '\n', '\n', '\r', '\r\n', '\u2028'], 14);
  const pattern = fc.tuple(source, flags).filter((given) => isValid(...given));
  const property = fc.asyncProperty(pattern, text, (given, subject) => assertSame(...given, subject));
  await t.notThrowsAsync(fc.assert(property, seeded(600)));
});
