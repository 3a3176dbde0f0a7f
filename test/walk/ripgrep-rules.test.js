// ripgrep's filters: a table of its rules, and random trees compared with the real program.
import test from 'ava';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, makeTree, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { chosen, chosenBy } from '../support/walk.js';

const RIPGREP = process.env.UGREP_TEST_RG;
const testWithRipgrep = RIPGREP
  ? testWith('linux')
  : (title, body) => test.skip(`${title} (skipped: UGREP_TEST_RG must name ripgrep 15)`, body);

const rg = (options, cwd, env) => chosen(`rg --sort=path ${options}`, cwd, env);

for (const [title, ignoreFiles, options, expected] of [
  ['.gitignore needs a repository', { '.gitignore': 'a*' }, '', 'a.c b.h d/a.c'],
  ['.jj marks a repository', { '.gitignore': 'a*', '.jj/': '' }, '', 'b.h'],
  ['no repository may be needed', { '.gitignore': '/a*' }, '--no-require-git', 'b.h d/a.c'],
  ['an inner repository has its own rules', { '.gitignore': 'a*', '.git/': '', 'd/.git/': '' }, '', 'b.h d/a.c'],
  ['.ignore outranks a nearer .gitignore', { '.ignore': 'a*', '.git/': '', 'd/.gitignore': '!a*' }, '', 'b.h'],
  ['.rgignore outranks .ignore', { '.ignore': '*.?', '.rgignore': '!b*' }, '', 'b.h'],
  ['a named file is the weakest', { '.git/info/exclude': '!b*', '.x': '*.?' }, '--ignore-file=.x', 'b.h'],
  ['an ignore file can let a hidden name in', { '.ignore': '!.e\n*.{c,h}' }, '', '.e'],
  ['a glob outranks ignore files', { '.ignore': 'a*' }, '-g *.c -g !d/*', 'a.c'],
  ['a glob outranks types', {}, '-g b* -Th', 'b.h'],
  ['a type excludes what an ignore file lets in', { '.ignore': '!*.h' }, '--type-add=x:*.c -tx', 'a.c d/a.c'],
  ['a type lets a hidden name in', {}, '--type-add=x:*e -tx', '.e'],
  ['the types of ripgrep 15.2', { Containerfile: '', 'x.hurl': '' }, '-tcontainer -thurl', 'Containerfile x.hurl'],
]) {
  test(title, async (t) => {
    t.is(await rg(options, makeTree({ 'a.c': '', 'b.h': '', 'd/a.c': '', '.e': '', ...ignoreFiles })), expected);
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
    t.is(await rg('linked', root), expected);
  });
}

test('GIT_CONFIG_GLOBAL names the config that has the global excludes', async (t) => {
  const HOME = makeTree({ config: '[core]\nexcludesFile = ~/list', list: 'a' });
  const env = { HOME, GIT_CONFIG_GLOBAL: path.join(HOME, 'config') };
  t.is(await rg('', makeTree({ '.git/': '', a: '', b: '' }), env), 'b');
});

test("a config without that setting leaves it to the user's, and then to the system's", async (t) => {
  const HOME = makeTree({ '.gitconfig': 'excludesFile = ~/a', system: 'excludesFile = ~/b', a: 'a', b: 'b', none: '' });
  const env = { HOME, GIT_CONFIG_GLOBAL: path.join(HOME, 'none'), GIT_CONFIG_SYSTEM: path.join(HOME, 'system') };
  const root = makeTree({ '.git/': '', a: '', b: '' });
  t.is(await rg('', root, env), 'b');
  fs.rmSync(path.join(HOME, '.gitconfig'));
  t.is(await rg('', root, env), 'a');
});

test('a bad glob is an error in an option, and a notice in an ignore file', async (t) => {
  const root = makeTree({ '.ignore': '[z-a]\na\n', a: '', b: '' });
  t.regex(await rg('-g [a', root), /^error parsing glob '\[a': unclosed character class/);
  t.is(await rg('', root), "b ./.ignore: line 1: error parsing glob '[z-a]': invalid range; 'z' > 'a'");
});

test('many wildcards do not make a glob slow', async (t) => {
  t.is(await rg(`-g ${'*{a,aa}'.repeat(40)}[b]`, makeTree({ ['a'.repeat(200)]: '' })), '');
});

testWith('symlinks')('loops and broken links are errors, even if they are hidden', async (t) => {
  const root = makeTree({ '.broken': { link: 'nowhere' }, 'd/.up': { link: '..' } });
  t.regex(
    await rg('--follow', root),
    /^..\.broken: No such file.* File system loop found: ..d..up points to an ancestor ..$/,
  );
});

test('a time orders the files of all folders as one list', async (t) => {
  const root = makeTree({ a: '', 'd/b': '', 'd/c': '' });
  ['d/c', 'a', 'd/b'].forEach((file, at) => fs.utimesSync(path.join(root, file), at, at));
  t.is(await rg('--sort=modified', root), 'd/c a d/b');
  t.is(await rg('--sortr=modified', root), 'd/b a d/c');
});

testWith('linux')('a walk can stay on the file system of each root', async (t) => {
  const root = makeTree({ a: '', other: { link: '/proc/sys/fs' } });
  t.is(await rg('--one-file-system --follow', root), 'a');
  t.regex(await rg('--one-file-system --follow other', root), /^other\//);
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
const SWITCHES = [
  ...['dot', 'vcs', 'exclude', 'global', 'parent'].map((rules) => `--no-ignore-${rules}`),
  '--no-require-git',
  '--ignore-file-case-insensitive',
];
const search = fc.record({
  files: fc.dictionary(fc.constantFrom(...PLACES), ignoreFile, { minKeys: 3, maxKeys: 12, size: 'max' }),
  switches: fc.subarray(SWITCHES, { maxLength: 2 }),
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

function argumentsOf({ switches, hidden, follows, reversed, maxDepth, maxSize, overrides, types }, extraFiles) {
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
    const extraFiles = ['extra1', 'extra2'].filter((name) => name in given.files).map((name) => path.join(home, name));
    const args = [...argumentsOf(given, extraFiles), ...(root ? [root] : [])];
    const { stdout, stderr } = spawnSync(RIPGREP, ['--files', ...args], {
      cwd,
      env: cleanEnvironment({ HOME: home }),
      encoding: 'utf8',
    });
    const { paths, messages } = await chosenBy(['rg', ...args], cwd, { HOME: home });
    const ours = messages[0]?.startsWith('error parsing glob')
      ? `rg: ${messages[0]}\n`
      : paths.map((file) => `${file}\n`).join('');
    fs.rmSync(home, { recursive: true });
    const theirs = stderr.startsWith('rg: error parsing glob') ? stderr : stdout;
    if (ours !== theirs) throw new Error(`rg ${args.join(' ')}\nours:\n${ours}theirs:\n${theirs}`);
  });
  await t.notThrowsAsync(fc.assert(property, seeded(150)));
});
