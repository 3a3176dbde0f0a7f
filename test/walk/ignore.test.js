import test from 'ava';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, IS_WINDOWS, makeTree, native, run, testWith } from '../support/run.js';
import { chosen, chosenBy, emptyFiles, gitFolder } from '../support/walk.js';
import { seeded } from '../support/seeded.js';

const testWithGit = testWith('git');
const NAMES = ['a', 'b', 'ab', 'C', 'a.c', 'a b', '!a', '#a', '[a]', ...(IS_WINDOWS ? [] : ['a '])];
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
  const { paths } = await chosenBy('ugrep --ignore-files --hidden', cwd, { HOME: home });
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
  'a condition on the settings': {
    '.gitconfig':
      '[remote "r"]\nurl = https://example.com/p\n[includeIf "hasconfig:remote.*.url:https://example.com/**"]\npath = yes',
    yes: '[core]\nexcludesfile=~/list',
    list: '*.g',
  },
  'a condition on the branch': {
    '.gitconfig': '[init]\ndefaultBranch = topic/a\n[includeIf "onbranch:topic/"]\npath = yes',
    yes: '[core]\nexcludesfile=~/list',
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
  ...gitFolder('.git'),
  ...gitFolder('inner/.git'),
  ...emptyFiles(['build/a.c', 'inner/a.c', 'inner/a.o', 'src/a.c', 'src/a.o', 'src/a.x']),
  '.git/info/exclude': '*.x',
  '.gitignore': '*.o\nbuild/\n[a.c\na.c\\',
  '.rules': 'a.c',
  'inner/.git/info/exclude': '*.c',
});

for (const [title, options, expected] of [
  ['a work tree inside another has its own rules', '--ignore-files', 'inner/a.o src/a.c'],
  ['named paths are never ignored', '--ignore-files src/a.o build', 'src/a.o build/a.c'],
  ['parents can be left out', '--ignore-files --no-ignore-parent src', 'src/a.c src/a.o src/a.x'],
  ['another name', '--ignore-files=.rules src', 'src/a.o src/a.x'],
  ['a file given by its path holds everywhere', '--ignore-files=./.rules', 'inner/a.o src/a.o src/a.x'],
]) {
  test(title, async (t) => t.is(await chosen(`ugrep ${options}`, tree), expected));
}

test('rules can come from standard input, which is then not searched', (t) => {
  const { stdout } = run('ugrep', ['-L', '--ignore-files=-', 'x'], { cwd: tree, input: '\ufeff*.c\r\nsrc/\r\n' });
  t.is(stdout, native('inner/a.o\n'));
});

for (const [title, files, expected] of [
  ['an empty .git is no repository', { 'sub/.git/': '' }, 'a.c'],
  ['a .git without HEAD is none', { 'sub/.git/objects/': '', 'sub/.git/refs/': '' }, 'a.c'],
  ['a .git that points nowhere is none', { 'sub/.git': 'gitdir: gone' }, 'a.c'],
  ['a .git that points to a repository is one', { 'sub/.git': 'gitdir: ../store', ...gitFolder('store') }, 'a.c a.o'],
  ['a .jj marks a top', { 'sub/.jj/': '' }, 'a.c a.o'],
]) {
  test(title, async (t) => {
    const root = makeTree({ ...gitFolder('.git'), '.gitignore': '*.o\nstore', 'sub/a.c': '', 'sub/a.o': '', ...files });
    t.is(await chosen('ugrep --ignore-files', path.join(root, 'sub')), expected);
    t.is((await chosen('ugrep --ignore-files', root)).replaceAll('sub/', ''), expected);
  });
}

test('the rules above the working directory hold up to a .jj, whose own files are skipped', async (t) => {
  const root = makeTree({ '.jj/repo/x': '', '.gitignore': '*.o', 'sub/a.c': '', 'sub/a.o': '' });
  t.is(await chosen('ugrep --ignore-files', path.join(root, 'sub')), 'a.c');
  t.is(await chosen('ugrep --ignore-files --hidden', root), '.gitignore sub/a.c');
});

test('a rule with a folder in it holds however the root is written', async (t) => {
  const root = makeTree({ rules: 'a/x', 'a/x': '', 'a/y': '' });
  t.is(await chosen('ugrep --ignore-files=./rules a ./a a/.', root), 'a/y ./a/y a/./y');
});

test('rules with many wildcards do not take exponential time', async (t) => {
  const file = `${'a/'.repeat(60)}${'a'.repeat(200)}`;
  const chosenUnder = (rule) => chosen('ugrep --ignore-files', makeTree({ '.gitignore': rule, [file]: '' }));
  for (const rule of ['*a', '**/a/', '*[a]']) t.is(await chosenUnder(`${rule.repeat(40)}[b]`), file);
  for (const rule of [`${'*a'.repeat(40)}*`, `${'**/a/'.repeat(40)}a?*`]) t.is(await chosenUnder(rule), '');
});
