// Ignore rules and tracked files, compared with the installed git.
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, makeTree, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { chosenBy } from '../support/walk.js';

const testWithGit = testWith('git');
const ENVIRONMENT = { GIT_CONFIG_NOSYSTEM: '1' };

/** The NUL-separated words that git prints. */
function git(cwd, args, { input, env } = {}) {
  const options = { cwd, input, env: cleanEnvironment({ ...ENVIRONMENT, ...env }), encoding: 'utf8' };
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  const { stdout, stderr, status } = spawnSync('git', [...identity, ...args.split(' ')], options);
  if (status > 1) throw new Error(stderr);
  return stdout.split('\0').filter(Boolean);
}

async function walked(cwd, env = {}, options = '') {
  const { paths, messages } = await chosenBy(`ugrep ${options} --ignore-files`, cwd, env);
  return [...paths.sort(), ...messages];
}

const NAMES = ['a', 'A', 'ab', 'aB', 'é', 'É', 'aé', '中', '😀', 'a\r', 'a ', '{a,b}', 'a.c'];
const FOLDERS = ['', 'd/', 'd/d/', 'd/É.d/', 'd/d/d/d/', 'D2/'];
const FILES = FOLDERS.flatMap((folder) => NAMES.map((name) => folder + name)).sort();
const PIECES = [...'aaAbBdDéÉ中**????\r ', '[é]', '[!a]', '[a-é]', '{a,b}', '.c', '.d', '\\ '];

for (const ignoreCase of [false, true]) {
  // The names differ only in case, and hold characters that Windows forbids.
  testWith('git', 'linux')(
    `random rules and tracked files agree with git check-ignore, ignoreCase=${ignoreCase}`,
    async (t) => {
      const root = makeTree(Object.fromEntries(FILES.map((file) => [file, ''])));
      const name = fc.string({ unit: fc.constantFrom(...PIECES), minLength: 1, maxLength: 3 });
      // Against its own manual, git lets the stars of `a**/` cross folders.
      const segment = fc.oneof(
        name.filter((text) => !text.includes('**')),
        fc.constantFrom('**', '**', 'd', '*'),
      );
      const body = fc.oneof(
        name,
        fc.array(segment, { minLength: 1, maxLength: 7 }).map((parts) => parts.join('/')),
      );
      const rule = fc.tuple(fc.constantFrom('', '', '!', '/'), body, fc.constantFrom('', '', '/', '\r'));
      const rules = fc.array(
        rule.map((parts) => parts.join('')),
        { maxLength: 4 },
      );
      const samples = fc.sample(fc.tuple(rules, rules, rules), seeded(120));
      git(root, 'init');
      const tracked = fc.sample(fc.constantFrom(...FILES), { ...seeded(1), numRuns: 6 });
      git(root, 'update-index --add -z --stdin', { input: tracked.join('\0') });
      git(root, `config core.ignoreCase ${ignoreCase}`);
      // Unlike `git status`, `check-ignore` looks a name up in the index in its exact case.
      const isTrackedInAnyCase = (file) => tracked.some((path) => path.toLowerCase() === file.toLowerCase());
      for (const lists of samples) {
        ['.git/info/exclude', '.gitignore', 'd/.gitignore'].forEach((file, i) =>
          fs.writeFileSync(path.join(root, file), lists[i].join('\n')),
        );
        const ignored = new Set(git(root, 'check-ignore -z --stdin', { input: FILES.join('\0') }));
        t.deepEqual(
          await walked(root),
          FILES.filter((file) => !ignored.has(file) || (ignoreCase && isTrackedInAnyCase(file))),
          JSON.stringify(lists),
        );
      }
    },
  );
}

const MANY = Array.from({ length: 300 }, (_, i) => `many/${'n'.repeat(i % 7 === 0 ? 150 : 1)}${i}.o`);
const TRACKED = ['a.o', 'build/deep/kept', 'build.o', 'src/é.o', ...MANY];

for (const [title, init, ...steps] of [
  ['version 2', 'init'],
  ['version 3', 'init', 'add -f -N later.o'],
  ['version 4', 'init', 'add -f -N later.o', 'update-index --index-version 4'],
  ['SHA-256', 'init --object-format=sha256'],
  ...[2, 4].map((version) => [
    `a split index of version ${version}`,
    'init',
    'config splitIndex.maxPercentChange 100',
    `update-index --index-version ${version} --split-index`,
    'rm -q --cached a.o many/n1* many/n2*',
    'update-index --chmod=+x build.o',
    'add -f later.o',
  ]),
  [
    'a split index with a long run of deletions',
    'init',
    'config splitIndex.maxPercentChange 100',
    'update-index --split-index',
    'rm -qr --cached many',
  ],
  ['a sparse index', 'init', 'commit -m first', 'sparse-checkout set --cone --sparse-index build src'],
]) {
  testWithGit(`tracked files are not ignored: ${title}`, async (t) => {
    const files = [...TRACKED, 'b.o', 'later.o', 'build/new', 'build/deep/new', 'build/other/new', 'src/new'];
    const root = makeTree({ ...Object.fromEntries(files.map((file) => [file, ''])), '.gitignore': '*.o\nbuild' });
    git(root, init);
    git(root, 'update-index --add -z --stdin', { input: TRACKED.join('\0') });
    for (const step of steps) git(root, step);
    for (const folder of [root, path.join(root, 'src')]) {
      const listed = git(folder, 'ls-files -z --cached --others --exclude-standard');
      const present = listed.filter((file) => file !== '.gitignore' && fs.existsSync(path.join(folder, file)));
      t.deepEqual(await walked(folder), present.sort());
    }
  });
}

testWithGit('other ignore files, and --no-ignore-parent, do hide a tracked file', async (t) => {
  const root = makeTree({ '.gitignore': 'a\nb', '.rules': 'b', a: '', b: '', c: '' });
  git(root, 'init');
  git(root, 'add -f a b');
  t.deepEqual(await walked(root, {}, '--ignore-files=.rules'), ['a', 'c']);
  t.deepEqual(await walked(root, {}, '--no-ignore-parent'), ['c']);
});

testWithGit('a damaged index gives a warning, and the walk goes on', async (t) => {
  const root = makeTree({ '.gitignore': 'a', a: '', b: '' });
  git(root, 'init');
  git(root, 'add -f a b');
  for (const version of [2, 4]) {
    const file = path.join(root, '.git/index');
    git(root, `update-index --index-version ${version}`);
    const whole = fs.readFileSync(file);
    for (let length = 0; length < whole.length; length += 5) {
      fs.writeFileSync(file, whole.subarray(0, length));
      t.regex((await walked(root)).join(' '), /^b \S+index: cannot read git's index/);
    }
    fs.writeFileSync(file, whole);
  }
});

testWithGit('GIT_DIR, GIT_WORK_TREE and core.worktree say where the repository is', async (t) => {
  const home = makeTree({ 'work/.gitignore': '*.o', 'work/sub/a.o': '', 'work/sub/b.x': '', 'work/sub/c': '' });
  const [work, sub] = [path.join(home, 'work'), path.join(home, 'work/sub')];
  git(home, 'init store');
  fs.writeFileSync(path.join(home, 'store/.git/info/exclude'), '/sub/*.x');
  t.deepEqual(await walked(work, { GIT_DIR: '../store/.git' }), ['sub/c']);
  t.deepEqual(await walked(sub, { GIT_DIR: '../../store/.git' }), ['a.o', 'b.x', 'c']);
  t.deepEqual(await walked(sub, { GIT_DIR: '../../store/.git', GIT_WORK_TREE: '..' }), ['c']);
  git(home, '-C store config core.worktree ../../work');
  t.deepEqual(await walked(sub, { GIT_DIR: '../../store/.git' }), ['c']);
});

testWithGit('core.ignoreCase can be a bare name, or come from the environment', async (t) => {
  const root = makeTree({ '.gitignore': '*.log', 'A.LOG': '' });
  git(root, 'init');
  const setting = { GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.ignoreCase', GIT_CONFIG_VALUE_0: 'no' };
  fs.appendFileSync(path.join(root, '.git/config'), '[core]\n\tignoreCase\n');
  t.deepEqual(await walked(root), []);
  t.deepEqual(await walked(root, setting), ['A.LOG']);
  t.deepEqual(await walked(root, { GIT_CONFIG_PARAMETERS: "'core.ignorecase'='false'" }), ['A.LOG']);
});

testWithGit('under core.ignoreCase, a tracked file is not hidden after a change of case', async (t) => {
  const root = makeTree({ '.gitignore': 'build\n*.log', 'build/kept': '', 'build/other': '', 'a.log': '' });
  for (const command of ['init', 'config core.ignoreCase true', 'add -f build/kept a.log']) git(root, command);
  fs.renameSync(path.join(root, 'build'), path.join(root, 'Build'));
  fs.renameSync(path.join(root, 'a.log'), path.join(root, 'A.log'));
  t.deepEqual(await walked(root), ['A.log', 'Build/kept']);
});

testWithGit('core.worktree and GIT_INDEX_FILE hold without GIT_DIR', async (t) => {
  const root = makeTree({ 'site/a.o': '', 'site/b.o': '', 'site/c': '' });
  const site = path.join(root, 'site');
  git(root, 'init');
  git(root, 'config core.worktree ../site');
  fs.writeFileSync(path.join(root, '.git/info/exclude'), '/*.o');
  const env = { GIT_INDEX_FILE: path.join(root, 'other-index') };
  git(site, 'add -f a.o', { env });
  t.deepEqual(await walked(site), ['c']);
  t.deepEqual(await walked(site, env), ['a.o', 'c']);
  t.deepEqual(await walked(root, env, '--changed site'), ['site/a.o', 'site/c']);
});

testWith('git', 'symlinks')('a condition on a folder holds below a home that is a link', async (t) => {
  const top = makeTree({
    'home/.gitconfig': '[includeIf "gitdir:~/work/"]\npath = ~/more',
    'home/more': '[core]\nexcludesFile = ~/list',
    'home/list': '*.o',
    'home/work/a.o': '',
    'home/work/b': '',
    link: { link: 'home' },
  });
  git(top, 'init home/work');
  t.deepEqual(await walked(path.join(top, 'link/work'), { HOME: path.join(top, 'link') }), ['b']);
});

testWith('git', 'symlinks')('a condition on a folder holds for the link by which the shell entered it', async (t) => {
  const home = makeTree({
    '.gitconfig': '[includeIf "gitdir:~/work/"]\npath = ~/more',
    more: '[core]\nexcludesFile = ~/list',
    list: '*.o',
    'disk/p/a.o': '',
    'disk/p/b': '',
    work: { link: 'disk' },
  });
  git(home, 'init disk/p');
  const PWD = path.join(home, 'work/p');
  t.deepEqual(await walked(PWD, { HOME: home, PWD }), ['b']);
});

testWithGit("in a sparse index's folder, only the files that git has count as tracked", async (t) => {
  const root = makeTree({ '.gitignore': '*.o', 'out/deep/a.o': '', 'in/a': '' });
  for (const step of ['init', 'add -f .', 'commit -m first', 'sparse-checkout set --cone --sparse-index in'])
    git(root, step);
  fs.mkdirSync(path.join(root, 'out/deep'), { recursive: true });
  for (const name of ['a.o', 'b.o', 'c']) fs.writeFileSync(path.join(root, 'out/deep', name), '');
  t.deepEqual(await walked(root), ['in/a', 'out/deep/a.o', 'out/deep/c']);
  t.deepEqual(await walked(root, {}, '--tracked'), ['.gitignore', 'in/a', 'out/deep/a.o']);
});
