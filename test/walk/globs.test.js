import test from 'ava';
import fc from 'fast-check';
import { Glob } from '../../build/glob/glob.js';
import { NameFilter } from '../../build/walk/name-filter.js';
import { globRules } from '../support/walk.js';
import { seeded } from '../support/seeded.js';

const matches = (glob, path, caseless) => new Glob(glob, caseless).matches(path, path.split('/').at(-1));
const textOf = (pieces, maxLength) => fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength });

// A glob, paths that it matches, and paths that it does not.
const CASES = [
  ['*.c', 'a.c d/a.c .c', 'a.cc a.C a.c/b'],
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
  ['/a', 'a ./a', 'd/a'],
  ['./a/*', 'a/b', 'a/b/c d/a/b'],
  ['**/a', 'a d/e/a', 'ba a/b'],
  ['a/**/b', 'a/b a/x/y/b', 'a/xb b'],
  ['a/**', 'a/b a/b/c', 'a ab/c'],
  ['a**b', 'ab axb', 'a/b'],
];

for (const [glob, hits, misses] of CASES) {
  test(`the glob ${glob}`, (t) => {
    for (const path of hits.split(' ')) t.true(matches(glob, path), path);
    for (const path of misses.split(' ')) t.false(matches(glob, path), path);
  });
}

test('caseless globs fold letters and ranges', (t) => {
  t.true(matches('É[a-c]*.TXT', 'éB.txt', true));
  t.false(matches('[^a-c]', 'B', true));
});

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
    return matches(`/${glob.join('')}[ab]`, path) === regex.test(path);
  };
  t.notThrows(() => fc.assert(fc.property(pieces, paths, agrees), seeded(3000)));
});

test('any text is a glob, and a glob set loses none of its matches', (t) => {
  const globs = fc.array(textOf([...'aAb.**?[]!^-\\/', '[:alpha:]', '😀', '\udcff'], 5), {
    minLength: 1,
    maxLength: 4,
  });
  const agrees = (texts, name, caseless) => {
    const rules = texts.map((glob, i) => ({
      glob,
      action: 'include',
      target: 'files',
      caseless,
      negated: i % 2 === 1,
    }));
    const last = rules.findLast(({ glob }) => matches(glob, `a/${name}`, caseless));
    return new NameFilter({ globs: rules }).selectFile(`a/${name}`, name) === (last?.negated === false ? 'yes' : 'no');
  };
  const names = textOf([...'aAb.[', '😀'], 3).filter((name) => name !== '.');
  const property = fc.property(globs, names, fc.boolean(), agrees);
  t.notThrows(() => fc.assert(property, seeded(5000)));
});

test('members of archives are selected by their own names', (t) => {
  const filter = new NameFilter({ globs: globRules('*.c,^old*'), opensArchives: true });
  const members = ['src/a.c', 'src/.a.c', 'old.c', 'a.h', 'inner.zip'];
  t.deepEqual(
    members.map((name) => filter.selectMember(name)),
    ['yes', 'no', 'no', 'no', 'yes'],
  );
});

test('extensions alone select what their globs do', (t) => {
  const filter = new NameFilter({ globs: globRules('*.c,*.ts') });
  const names = ['a.c', '.c', 'a.b.ts', 'a.cc', 'ac', 'a.c.o', 'a.C', 'a.c\n', 'a.mts'];
  const selected = names.filter((name) => filter.selectFile(name, name) === 'yes');
  t.deepEqual(selected, ['a.c', '.c', 'a.b.ts']);
});
