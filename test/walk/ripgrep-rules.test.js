// ripgrep's filters: a table of its rules, and random trees compared with the real program.
import test from 'ava';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { namesLookedFor } from '../../build/walk/ignore-names.js';
import { Overrides } from '../../build/walk/rules/ripgrep/overrides.js';
import { cleanEnvironment, makeTree } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { walk } from '../support/walk.js';

const RIPGREP = process.env.UGREP_TEST_RG;
const testWithRipgrep = RIPGREP
  ? test
  : (title, body) => test.skip(`${title} (skipped: UGREP_TEST_RG must name ripgrep 15)`, body);

const BEHAVIOR = {
  filtersRoots: false,
  reportsBrokenLinks: true,
  failsOnLoops: true,
  dotsPathsInMessages: true,
  searchesRootsOfAnySize: true,
  sortsAcrossFolders: true,
};
const RULES = {
  overrides: [],
  dotIgnore: true,
  vcsIgnore: true,
  gitExclude: true,
  globalExcludes: true,
  extraFiles: [],
  types: [],
  parents: true,
  requiresGit: true,
  caseless: false,
  reportsIgnoreErrors: true,
  sameFileSystem: false,
};

function walkRanked(cwd, rules = {}, changes = {}) {
  const spec = { trimDot: false, expandGlobs: false, behavior: BEHAVIOR, sort: { key: 'name', reversed: false } };
  return walk(cwd, { ...spec, ripgrepRules: { ...RULES, ...rules }, ...changes });
}

const globs = (...list) => ({ overrides: list.map((glob) => ({ glob, caseless: false })) });
const type = (glob, action = 'include') => ({ types: [{ glob, action }] });

for (const [title, ignoreFiles, rules, expected] of [
  ['.gitignore needs a repository', { '.gitignore': 'a*' }, {}, 'a.c b.h d/a.c'],
  ['.jj marks a repository', { '.gitignore': 'a*', '.jj/': '' }, {}, 'b.h'],
  ['no repository may be needed', { '.gitignore': '/a*' }, { requiresGit: false }, 'b.h d/a.c'],
  ['an inner repository has its own rules', { '.gitignore': 'a*', '.git/': '', 'd/.git/': '' }, {}, 'b.h d/a.c'],
  ['.ignore outranks a nearer .gitignore', { '.ignore': 'a*', '.git/': '', 'd/.gitignore': '!a*' }, {}, 'b.h'],
  ['.rgignore outranks .ignore', { '.ignore': '*.?', '.rgignore': '!b*' }, {}, 'b.h'],
  ['a named file is the weakest', { '.git/info/exclude': '!b*', '.x': '*.?' }, { extraFiles: ['.x'] }, 'b.h'],
  ['an ignore file can let a hidden name in', { '.ignore': '!.e\n*.{c,h}' }, {}, '.e'],
  ['a glob outranks ignore files', { '.ignore': 'a*' }, globs('*.c', '!d/*'), 'a.c'],
  ['a glob outranks types', {}, { ...globs('b*'), ...type('*.h', 'exclude') }, 'b.h'],
  ['a type excludes what an ignore file lets in', { '.ignore': '!*.h' }, type('*.c'), 'a.c d/a.c'],
  ['a type lets a hidden name in', {}, type('*e'), '.e'],
]) {
  test(title, async (t) => {
    const root = makeTree({ 'a.c': '', 'b.h': '', 'd/a.c': '', '.e': '', ...ignoreFiles });
    t.is((await walkRanked(root, rules)).paths.join(' '), expected);
  });
}

for (const [gitdir, commondir, expected] of [
  ['ROOT/store/trees/one', '../..', 'linked/b'],
  ['store/trees/one', '../..', 'linked/b'],
  ['store/trees/one', 'store', 'linked/b'],
  ['../store/trees/one', '../..', 'linked/a linked/b'],
]) {
  test(`a linked work tree with gitdir ${gitdir} and commondir ${commondir} shows ${expected}`, async (t) => {
    const store = { 'store/info/exclude': 'a', 'store/trees/one/commondir': commondir };
    const root = makeTree({ ...store, 'linked/a': '', 'linked/b': '' });
    fs.writeFileSync(path.join(root, 'linked/.git'), `gitdir: ${gitdir.replace('ROOT', root)}\n`);
    t.is((await walkRanked(root, {}, { roots: ['linked'] })).paths.join(' '), expected);
  });
}

test('a bad glob is an error in an option, and a notice in an ignore file', async (t) => {
  const root = makeTree({ '.ignore': '[z-a]\na\n', a: '', b: '' });
  await t.throwsAsync(walkRanked(root, globs('[a')), {
    message: /^error parsing glob '\[a': unclosed character class/,
  });
  const { paths, warnings, notices } = await walkRanked(root);
  t.deepEqual([paths, warnings], [['b'], []]);
  t.deepEqual(notices, ["./.ignore: line 1: error parsing glob '[z-a]': invalid range; 'z' > 'a'"]);
});

test('many wildcards do not make a glob slow', async (t) => {
  const root = makeTree({ ['a'.repeat(200)]: '' });
  t.deepEqual((await walkRanked(root, globs(`${'*{a,aa}'.repeat(40)}[b]`))).paths, []);
});

test('loops and broken links are errors, even if they are hidden', async (t) => {
  const root = makeTree({ '.broken': { link: 'nowhere' }, 'd/.up': { link: '..' } });
  t.deepEqual((await walkRanked(root, {}, { follow: 'all' })).warnings, [
    './.broken: No such file or directory',
    ': File system loop found: ./d/.up points to an ancestor ./',
  ]);
});

test('a time orders the files of all folders as one list', async (t) => {
  const root = makeTree({ a: '', 'd/b': '', 'd/c': '' });
  ['d/c', 'a', 'd/b'].forEach((file, at) => fs.utimesSync(path.join(root, file), at, at));
  t.deepEqual((await walkRanked(root, {}, { sort: { key: 'changed', reversed: false } })).paths, ['d/c', 'a', 'd/b']);
  t.deepEqual((await walkRanked(root, {}, { sort: { key: 'changed', reversed: true } })).paths, ['d/b', 'a', 'd/c']);
});

(fs.existsSync('/proc/sys/fs') ? test : test.skip)('a walk can stay on the file system of each root', async (t) => {
  const root = makeTree({ a: '', other: { link: '/proc/sys/fs' } });
  const staying = (roots) => walkRanked(root, { sameFileSystem: true }, { follow: 'all', roots });
  t.deepEqual((await staying([''])).paths, ['a']);
  t.true((await staying(['other'])).paths.length > 1);
});

test('overrides judge single paths too', (t) => {
  const root = makeTree();
  const overrides = new Overrides(globs('d/*.pdf', '!x*').overrides, root);
  const paths = ['d/a.pdf', './d/a.pdf', `${root}/d/a.pdf`, 'a.pdf', 'd/x.pdf'];
  t.deepEqual(
    paths.map((file) => overrides.selectsFile(file)),
    [true, true, true, false, false],
  );
});

test('a partial listing is told which names to keep', (t) => {
  t.deepEqual(namesLookedFor({ ripgrepRules: RULES }), ['.rgignore', '.ignore', '.gitignore', '.git', '.jj']);
  t.deepEqual(namesLookedFor({ ignoreFiles: ['.gitignore', 'a/b'] }), ['.git', '.gitignore']);
});

const FOLDERS = ['', 'd/', 'd/d/', 'd/.h/', 'd/d/É/', 'a/'];
const NAMES = ['b', 'B', 'ab', 'a.c', 'd+', 'é', '.b', 'b ', '[b'];
const PIECES = [
  ...'aabbBdd***?é/',
  '**',
  '**/',
  '/**',
  '.c',
  '.h',
  '.*',
  '[!a]',
  '[a-c]',
  '{a,b}',
  '{d/,*.}',
  '{**/b,}',
];
const RARE_PIECES = [...'{},[]\\ !#-', '\\ ', '[b-a]', '[]-b]', '[é]', '{d/**,B}'];

const rarely = (arbitrary, otherwise) => fc.oneof({ weight: 4, arbitrary: fc.constant(otherwise) }, arbitrary);
const piece = fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...PIECES) }, fc.constantFrom(...RARE_PIECES));
const glob = fc.string({ unit: piece, minLength: 1, maxLength: 4 });
const line = fc.tuple(fc.constantFrom('', '', '!'), glob).map((parts) => parts.join(''));
const ignoreFile = fc.array(line, { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n'));
const PLACES = [
  ...FOLDERS.slice(0, 3).flatMap((folder) =>
    ['.rgignore', '.ignore', '.gitignore', '.git/info/exclude', '.jj/x'].map((name) => `top/${folder}${name}`),
  ),
  ...['.gitignore', '.ignore', '.config/git/ignore', 'extra1', 'extra2'],
];
const SWITCHES = {
  '--no-ignore-dot': { dotIgnore: false },
  '--no-ignore-vcs': { vcsIgnore: false, gitExclude: false, globalExcludes: false },
  '--no-ignore-exclude': { gitExclude: false },
  '--no-ignore-global': { globalExcludes: false },
  '--no-ignore-parent': { parents: false },
  '--no-require-git': { requiresGit: false },
  '--ignore-file-case-insensitive': { caseless: true },
};
const search = fc.record({
  files: fc.dictionary(fc.constantFrom(...PLACES), ignoreFile, { minKeys: 3, maxKeys: 12, size: 'max' }),
  switches: fc.subarray(Object.keys(SWITCHES), { maxLength: 2 }),
  overrides: rarely(fc.array(fc.record({ glob: line, caseless: fc.boolean() }), { maxLength: 3 }), []),
  types: rarely(fc.array(fc.record({ glob, action: fc.constantFrom('include', 'exclude') }), { maxLength: 2 }), []),
  place: fc.constantFrom(
    ['', ''],
    ['', ''],
    ['', '.'],
    ['', 'd'],
    ['', './d/'],
    ['d', ''],
    ['d', '..'],
    ['d/d', ''],
    ['', '/d'],
    ['', 'd/.h'],
    ['', 'd/ab'],
  ),
  hidden: fc.boolean(),
  follows: rarely(fc.constant(true), false),
  reversed: fc.boolean(),
  maxDepth: rarely(fc.nat(3), Infinity),
  maxSize: rarely(fc.nat(3), Infinity),
});

function argumentsOf({ switches, hidden, follows, reversed, maxDepth, maxSize }, { overrides, types, extraFiles }) {
  return [
    ...switches,
    ...overrides.map(({ glob, caseless }) => `--${caseless ? 'iglob' : 'glob'}=${glob}`),
    ...types.flatMap(({ glob, action }, at) => [
      `--type-add=x${at}:${glob}`,
      `-${action === 'include' ? 't' : 'T'}x${at}`,
    ]),
    ...extraFiles.map((file) => `--ignore-file=${file}`),
    reversed ? '--sortr=path' : '--sort=path',
    hidden && '--hidden',
    follows && '--follow',
    maxDepth < Infinity && `--max-depth=${maxDepth}`,
    maxSize < Infinity && `--max-filesize=${maxSize}`,
  ].filter(Boolean);
}

testWithRipgrep('random trees and filters give the files that ripgrep lists, in its order', async (t) => {
  const tree = Object.fromEntries(FOLDERS.flatMap((folder) => NAMES.map((name) => [`top/${folder}${name}`, name])));
  const links = { 'top/a/link': { link: '../d/d' }, 'top/a/file': { link: 'ab' }, 'top/d/d/up': { link: '..' } };
  const property = fc.asyncProperty(search, async (given) => {
    const home = makeTree({ ...tree, ...links, ...given.files });
    const cwd = path.join(home, 'top', given.place[0]);
    const root = given.place[1].replace(/^\//, `${cwd}/`);
    const rules = Object.assign({ types: given.types }, ...given.switches.map((name) => SWITCHES[name]));
    rules.overrides = given.overrides.toSorted((a, b) => a.caseless - b.caseless);
    rules.extraFiles = ['extra1', 'extra2'].filter((name) => name in given.files).map((name) => path.join(home, name));
    const args = ['--files', ...argumentsOf(given, rules), ...(root ? [root] : [])];
    const { stdout, stderr } = spawnSync(RIPGREP, args, {
      cwd,
      env: cleanEnvironment({ HOME: home }),
      encoding: 'utf8',
    });
    const { hidden, maxDepth, maxSize, reversed } = given;
    const changes = { roots: [root], hidden, maxDepth, maxSize, gitEnvironment: { HOME: home } };
    Object.assign(changes, { follow: given.follows ? 'all' : 'roots', sort: { key: 'name', reversed } });
    const ours = await walkRanked(cwd, rules, changes).then(
      ({ paths }) => paths.map((file) => `${file}\n`).join(''),
      (error) => `rg: ${error.message}\n`,
    );
    fs.rmSync(home, { recursive: true });
    const theirs = stderr.startsWith('rg: error parsing glob') ? stderr : stdout;
    if (ours !== theirs) throw new Error(`rg ${args.join(' ')}\nours:\n${ours}theirs:\n${theirs}`);
  });
  await t.notThrowsAsync(fc.assert(property, seeded(150)));
});
