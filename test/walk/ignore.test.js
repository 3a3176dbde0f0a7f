import test from 'ava';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, makeTree, testWith } from '../support/run.js';
import { walk } from '../support/walk.js';
import { seeded } from '../support/seeded.js';

const testWithGit = testWith('git');
const OBEYING = { ignoreFiles: ['.gitignore'] };
const NAMES = ['a', 'b', 'ab', 'A', 'a.c', 'a b', 'a ', '!a', '#a', '[a]'];
const PIECES = [
  'a',
  'b',
  'a',
  '*',
  '*',
  '**',
  '/',
  '/',
  '?',
  '[ab]',
  '[!a]',
  '[[:upper:]]',
  '.c',
  ' ',
  '\\ ',
  '\\!',
  '\\#',
  '\\[a]',
];

function git(cwd, home, ...args) {
  const env = cleanEnvironment({ HOME: home, GIT_CONFIG_NOSYSTEM: '1' });
  return execFileSync('git', args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

/** The files that git would offer to add, and those that the walk finds. */
async function bothViews(cwd, home = makeTree()) {
  const listed = git(cwd, home, 'ls-files', '-z', '--others', '--exclude-standard').split('\0').filter(Boolean);
  const { paths } = await walk(cwd, {
    ...OBEYING,
    hidden: true,
    gitEnvironment: { HOME: home, GIT_CONFIG_NOSYSTEM: '1' },
  });
  return [paths.sort(), listed.sort()];
}

testWithGit('random rules select what git selects', async (t) => {
  const folders = ['', 'aa/', 'bb/', 'aa/bb/', 'aa/bb/aa/', 'b.c/'];
  const root = makeTree(Object.fromEntries(folders.flatMap((folder) => NAMES.map((name) => [folder + name, '']))));
  git(root, root, 'init');
  const body = fc.string({ unit: fc.constantFrom(...PIECES, 'aa', 'bb'), minLength: 1, maxLength: 5 });
  // Against its own manual, git lets the stars of `a**/` cross folders.
  const documented = body.filter((text) => !/[^/*]\*\*+\//.test(text));
  const rule = fc.tuple(fc.constantFrom('', '', '!'), documented).map((parts) => parts.join(''));
  const lists = fc.array(fc.array(rule, { maxLength: 4 }), { minLength: 3, maxLength: 3 });
  for (const rules of fc.sample(lists, seeded(100))) {
    ['.git/info/exclude', '.gitignore', 'aa/.gitignore'].forEach((file, i) =>
      fs.writeFileSync(path.join(root, file), rules[i].join('\n')),
    );
    t.deepEqual(...(await bothViews(root, root)), JSON.stringify(rules));
  }
});

const GLOBAL_EXCLUDES = {
  'the default place': { '.config/git/ignore': '*.g' },
  'a quoted setting': { '.gitconfig': '[CORE] excludesFile = "~/my "li\\\nst # note', 'my list': '*.g' },
  'an include': { '.gitconfig': '[include]\npath = more', more: '[core]\nexcludesfile=~/list', list: '*.g' },
  'a conditional include': {
    '.gitconfig': '[includeIf "gitdir:work/"]\npath = yes\n[includeIf "gitdir:play/"]\npath = no',
    yes: '[core]\nexcludesfile=~/list',
    no: '[core]\nexcludesfile=~/other',
    list: '*.g',
  },
};

for (const [title, files] of Object.entries(GLOBAL_EXCLUDES)) {
  testWithGit(`parents, info/exclude and global excludes from ${title}`, async (t) => {
    const inside = ['a.g', 'keep.g', 'a.x', 'a.top', 'here', 'not-here'].map((name) => [`work/p/q/${name}`, '']);
    const home = makeTree({
      ...files,
      ...Object.fromEntries(inside),
      '.gitignore': '*',
      'work/.gitignore': '\ufeff*.top\r\n!keep.g\r\n/not-here',
      'work/p/.gitignore': '/q/here',
    });
    git(home, home, 'init', 'work');
    fs.writeFileSync(path.join(home, 'work/.git/info/exclude'), 'p/*/*.x');
    const expected = ['keep.g', 'not-here'];
    t.deepEqual(await bothViews(path.join(home, 'work/p/q'), home), [expected, expected]);
  });
}

testWithGit('a linked work tree shares info/exclude', async (t) => {
  const home = makeTree({ '.gitconfig': '[user]\nname = test\nemail = test@example.com' });
  git(home, home, 'init', 'main');
  git(home, home, '-C', 'main', 'commit', '--allow-empty', '-m', 'first');
  git(home, home, '-C', 'main', 'worktree', 'add', '../linked');
  fs.writeFileSync(path.join(home, 'main/.git/info/exclude'), 'out');
  for (const name of ['in', 'out']) fs.writeFileSync(path.join(home, 'linked', name), '');
  t.deepEqual(await bothViews(path.join(home, 'linked'), home), [['in'], ['in']]);
});

const tree = makeTree({
  '.git/info/exclude': '*.x',
  '.gitignore': '*.o\nbuild/',
  '.rules': 'a.c',
  'build/a.c': '',
  'inner/.git/info/exclude': '*.c',
  'inner/a.c': '',
  'inner/a.o': '',
  'src/a.c': '',
  'src/a.o': '',
  'src/a.x': '',
});

const CASES = [
  ['a work tree inside another has its own rules', {}, 'inner/a.o src/a.c'],
  ['named paths are never ignored', { roots: ['src/a.o', 'build'] }, 'src/a.o build/a.c'],
  ['parents can be left out', { roots: ['src'], ignoreParents: false }, 'src/a.c src/a.o src/a.x'],
  ['another name', { roots: ['src'], ignoreFiles: ['.rules'] }, 'src/a.o src/a.x'],
  ['a file given by its path holds everywhere', { ignoreFiles: ['./.rules'] }, 'inner/a.o src/a.o src/a.x'],
];

for (const [title, changes, expected] of CASES) {
  test(title, async (t) => t.is((await walk(tree, { ...OBEYING, ...changes })).paths.join(' '), expected));
}

test('a rule with a folder in it holds however the root is spelled', async (t) => {
  const root = makeTree({ rules: 'a/x', 'a/x': '', 'a/y': '' });
  const { paths } = await walk(root, { ...OBEYING, ignoreFiles: ['./rules'], roots: ['a', './a', 'a/.'] });
  t.deepEqual(paths, ['a/y', './a/y', 'a/./y']);
});

test('rules with many wildcards do not take exponential time', async (t) => {
  const file = `${'a/'.repeat(60)}${'a'.repeat(200)}`;
  const root = makeTree({
    '.gitignore': `${'*a'.repeat(40)}[b]\n${'**/a/'.repeat(30)}[b]\n${'*[a]'.repeat(40)}[b]`,
    [file]: '',
  });
  t.deepEqual((await walk(root, OBEYING)).paths, [file]);
});

test('rules with many wildcards match without taking exponential time', async (t) => {
  for (const rule of [`${'*a'.repeat(40)}*`, `${'**/a/'.repeat(40)}a?*`]) {
    const root = makeTree({ '.gitignore': rule, [`${'a/'.repeat(60)}${'a'.repeat(200)}`]: '' });
    t.deepEqual((await walk(root, OBEYING)).paths, []);
  }
});
