import test from 'ava';
import fc from 'fast-check';
import { GlobSet } from '../../build/glob/glob-set.js';
import { Glob } from '../../build/glob/glob.js';
import { seeded } from '../support/seeded.js';

const matches = (glob, path, syntax = {}) => new Glob(glob, syntax).matches(path);
const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength });

// A glob, paths that it matches, paths that it does not, and its syntax.
const CASES = [
  ['*.c', 'a.c .c', 'a.cc a.C a.c/b d/a.c'],
  ['a?c', 'abc a😀c', 'ac a/c'],
  ['[a-c]x', 'bx', 'dx Bx'],
  ['[^a-c]', 'd', 'b'],
  ['[!]a]', 'b', '] a'],
  ['[a-]', 'a -', 'b'],
  ['[[:digit:]_]', '7 _', 'd'],
  ['[\\]x]', '] x', '\\'],
  ['[ab', '[ab', 'a'],
  ['\\*\\?', '*?', 'a?'],
  ['a\\', 'a\\', 'a'],
  ['a/*', 'a/b', 'a/b/c d/a/b'],
  ['**/a', 'a d/e/a', 'ba a/b'],
  ['a/**/b', 'a/b a/x/y/b', 'a/xb b'],
  ['a/**', 'a/b a/b/c', 'a ab/c'],
  ['a**b', 'ab axb', 'a/b'],
  ['*??', '😀😀', '😀'],
  ['a[!x]b', 'a-b', 'a/b'],
  ['{a,b}(c|d)', '{a,b}(c|d)', 'ac'],
  ['É[a-c]*.TXT', 'éB.txt', 'éd.txt', { caseless: true }],
  ['[^b-c]', 'D', 'B', { caseless: true }],
  ['ΟΣ*', 'ΟΣΑ ος', 'ο', { caseless: true }],
  ['??', 'ab é', 'a éé', { bytes: true }],
  ['*.{c,h{,pp}}', 'a.c a.hpp', 'a.cpp', { braces: true }],
  ['+(a|bc)?(.d)', 'a abca bc.d', 'b .d', { groups: true }],
  ['!(a*|b)', 'c bb', 'b ab c/d', { groups: true }],
  ['(a|b)(c)', 'a(c)', 'ac', { groups: true }],
  ['a[!\\]b', 'a/b', 'a\\b', { ripgrepRules: true }],
  ['a*?c', 'a/b/c', 'ac', { crossesSlashes: true }],
];

for (const [glob, hits, misses, syntax] of CASES) {
  test(`the glob ${glob}`, (t) => {
    for (const path of hits.split(' ')) t.true(matches(glob, path, syntax), path);
    for (const path of misses.split(' ')) t.false(matches(glob, path, syntax), path);
  });
}

test('many wildcards do not take exponential time', (t) => {
  t.false(matches(`${'*a'.repeat(100)}[b]`, 'a'.repeat(250)));
  t.false(matches(`${'**/a/'.repeat(100)}[b]`, `${'a/'.repeat(500)}a`));
});

test('globs agree with their translation to regexes', (t) => {
  const REGEX_OF = {
    a: 'a',
    b: 'b',
    '?': '[^/]',
    'a*': 'a[^/]*',
    '*b': '[^/]*b',
    '[^a]': '[^a/]',
    'a/': 'a/',
    'b/**/': 'b/(.+/)?',
  };
  const pieces = fc.array(fc.constantFrom(...Object.keys(REGEX_OF)), { maxLength: 5 });
  const paths = fc.array(textOf('ab', 3), { minLength: 1, maxLength: 4 }).map((names) => names.join('/'));
  const agrees = (glob, path) => {
    const regex = new RegExp(`^${glob.map((piece) => REGEX_OF[piece]).join('')}[ab]$`);
    return matches(`${glob.join('')}[ab]`, path) === regex.test(path);
  };
  t.notThrows(() => fc.assert(fc.property(pieces, paths, agrees), seeded(3000)));
});

test('any text is a glob, and a set finds the last one that matches', (t) => {
  const text = textOf([...'aAb.**?[]!^-\\/', '[:alpha:]', '@(a|b.)', '😀', '\udcff'], 5);
  const rules = fc.array(fc.record({ text, caseless: fc.boolean(), start: fc.constantFrom('', '**/', '**/') }), {
    minLength: 1,
    maxLength: 4,
  });
  const agrees = (written, name, bytes) => {
    const list = written.map(({ start, text, caseless }) => ({
      glob: new Glob(start + text, { caseless, bytes, groups: true }),
    }));
    const confirm = ({ glob }) => glob.matches(`a/${name}`);
    return new GlobSet(list, confirm).lastMatch(`a/${name}`, name) === list.findLast(confirm);
  };
  t.notThrows(() => fc.assert(fc.property(rules, textOf([...'aAb.[', '😀'], 3), fc.boolean(), agrees), seeded(5000)));
});
