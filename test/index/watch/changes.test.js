// A search that starts after a change sees that change.
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { hasProgram, makeTree } from '../../support/run.js';
import { seeded } from '../../support/seeded.js';
import {
  assertSame,
  search,
  searchInTime,
  startWatcher,
  testOnLinux,
  until,
  untilAnswering,
  watcherLine,
} from './support.js';

const WORDS = ['plum', 'Cherry', 'quince', 'RED_CURRANT', 'café', 'nothing'];
const FOLDERS = ['a', 'b', 'a/a', 'a/deep', 'b/c', '.hidden', 'b/.git'];
const NAMES = ['x.txt', 'y.c', 'z', '.dot', 'ü\n\u{1f600}', '-'];
const FILES = ['', ...FOLDERS].flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
const LONG_AGO = 1e9;
const PATTERNS = [
  'plum',
  'Cherry|quince',
  '-i cherry',
  'RED_CURRANT',
  '-i red_currant',
  'café',
  "-% 'plum -quince'",
  'p.u',
  '-Z1 plun',
];
// prettier-ignore
const OPTIONS = [
  '-c', '-L', '-l', '-q', '-v', '-n -C1', '-o', '-I', '-a', '-W', '-X', '-z', '--hidden', '--hidden', '--ignore-files',
  '--ignore-files', '-Oc', '-g!a/', '--json', '--max-files=2', '-2', '--min-depth=2', '-S', '-R', '--sort=rsize',
  '--sort=rname', '--max-size=9', '--tree -l', '--files',
];

const STORAGES = [
  (text) => text,
  (text) => text,
  (text) => `\0${text}`,
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  gzipSync,
];
const content = fc
  .tuple(fc.subarray(WORDS, { maxLength: 2 }), fc.constantFrom(...STORAGES))
  .map(([words, store]) => store(`${words.join('\n')}\n`));

function write(file, bytes) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, bytes);
  fs.utimesSync(file, LONG_AGO, LONG_AGO);
}

const remove = (target) => fs.rmSync(target, { recursive: true, force: true });

const CHANGES = {
  write: ({ file, bytes }) => write(file, bytes),
  append: ({ file }) => fs.appendFileSync(file, 'plum\n'),
  keepSizeAndTime: ({ file }) => write(file, Buffer.alloc(fs.statSync(file).size, 'plum ')),
  remove: ({ file }) => remove(file),
  renameOver: ({ file, otherFile }) => fs.renameSync(file, otherFile),
  replaceFromOutside({ file, outside, bytes }) {
    write(`${outside}/new`, bytes);
    fs.renameSync(`${outside}/new`, file);
  },
  linkAndWrite({ file, otherFile }) {
    // A link in a folder that is not watched is like one outside the tree.
    if (file === otherFile || /\/(\.hidden|\.git|deep)\//.test(otherFile)) return;
    remove(otherFile);
    fs.linkSync(file, otherFile);
    fs.appendFileSync(otherFile, 'quince\n');
  },
  symlink({ file, otherFolder }) {
    remove(file);
    fs.symlinkSync(otherFolder, file);
  },
  removeFolder: ({ folder }) => remove(folder),
  remakeFolder({ folder, bytes }) {
    remove(folder);
    write(`${folder}/new/x.txt`, bytes);
    write(`${folder}/z`, bytes);
  },
  renameFolder: ({ folder, otherFolder }) => fs.renameSync(folder, otherFolder),
  moveFolderOutAndBack({ folder, otherFolder, outside, bytes }) {
    remove(`${outside}/moved`);
    fs.renameSync(folder, `${outside}/moved`);
    write(`${outside}/moved/y.c`, bytes);
    remove(otherFolder);
    fs.renameSync(`${outside}/moved`, otherFolder);
  },
  folderToFile({ folder, bytes }) {
    remove(folder);
    write(folder, bytes);
  },
  ignoreRules: ({ folder, rules }) => write(`${path.dirname(folder)}/.gitignore`, rules.join('\n')),
};

const change = fc.record({
  kind: fc.constantFrom(...Object.keys(CHANGES)),
  files: fc.tuple(fc.constantFrom(...FILES), fc.constantFrom(...FILES)),
  folders: fc.tuple(fc.constantFrom(...FOLDERS), fc.constantFrom(...FOLDERS)),
  bytes: content,
  rules: fc.subarray(['*.c', 'a/', 'z', '!y.c', 'deep']),
});
const round = fc.record({
  change,
  pattern: fc.constantFrom(...PATTERNS),
  options: fc.subarray(OPTIONS, { maxLength: 2 }),
  ripgrepOption: fc.constantFrom(
    '',
    '--hidden',
    '-c',
    '-L',
    '-uuu',
    '--sort=path',
    '-g*.c',
    '--files-without-match',
    '-z',
  ),
  operands: fc.constantFrom('', '', '.', 'a', 'b/ a/deep', './a/../b', 'a x.txt'),
});

function apply(root, outside, { kind, files, folders, ...rest }) {
  const [file, otherFile, folder, otherFolder] = [...files, ...folders].map((name) => path.join(root, name));
  try {
    CHANGES[kind]({ file, otherFile, folder, otherFolder, outside, ...rest });
  } catch (error) {
    // A random change often names what is not there, and then does less.
    if (error.syscall === undefined) throw error;
  }
}

[[], ['--hidden'], ['--ignore-files'], ['-z', '-I']].forEach((flags, variant) => {
  testOnLinux(`random changes, with ugrep-indexer --watch ${flags.join(' ')}`, async (t) => {
    const settings = { ...seeded(3), seed: seeded(3).seed + 100 * variant };
    const runs = fc.tuple(
      fc.array(content, { minLength: FILES.length }),
      fc.array(round, { minLength: 25, maxLength: 25 }),
    );
    let answered = 0;
    for (const [contents, rounds] of fc.sample(runs, settings)) {
      const [root, outside] = [makeTree({ '.gitignore': 'deep\n' }), makeTree()];
      FILES.forEach((name, at) => write(path.join(root, name), contents[at]));
      await startWatcher(t, root, flags);
      const history = [];
      for (const { change, pattern, options, operands, ripgrepOption } of rounds) {
        apply(root, outside, change);
        history.push(`${change.kind} ${change.files} ${change.folders}`);
        await assertSame(t, root, `${options.join(' ')} ${pattern} ${operands}`, history.join('\n'));
        await assertSame(t, root, '--hidden -a plum|quince', history.join('\n'));
        const ripgrep = (UGREP_INDEX) =>
          search(root, `-j1 --no-require-git ${ripgrepOption} quince`, 'rg', { UGREP_INDEX });
        t.deepEqual(await ripgrep('1'), await ripgrep('0'), `${history.join('\n')} rg ${ripgrepOption}`);
      }
      if ((await watcherLine(root)) === 'The watcher answered') answered++;
    }
    t.true(answered > 0);
  });
});

const FRUIT = { a: 'plum\n', b: 'cherry\n', 'sub/c': 'quince\n', 'sub/deep/d': 'lime\n' };

testOnLinux('only the files that may match are read, from anywhere in the tree', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  const { stdout } = await searchInTime(path.join(cwd, 'sub'), '--index quince');
  t.regex(
    stdout,
    /^c:quince\n\nSearched 1 file in 1 directory [^]*skipped 1 file and gave 0 false hits\nThe watcher answered\n/,
  );
  t.is(await watcherLine(cwd, '-v plum'), 'The watcher answered');
  t.regex((await searchInTime(cwd, '--index -c plum')).stdout, /^a:1\nb:0\n[^]*skipped 3 files/);
});

testOnLinux('a changed file gets a new filter, which the next change drops', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  fs.writeFileSync(path.join(cwd, 'b'), 'damson\n');
  await until(async () => /Searched 1 file /.test((await search(cwd, '--index --stats plum')).stdout));
  t.is(await assertSame(t, cwd, 'damson'), 'b:damson\n');
  fs.writeFileSync(path.join(cwd, 'b'), 'a plum\n');
  t.is(await assertSame(t, cwd, 'plum'), 'a:plum\nb:a plum\n');
});

testOnLinux(
  'a write through a link outside the tree is seen at once, and through a new one after a while',
  async (t) => {
    const [cwd, outside] = [makeTree(FRUIT), makeTree()];
    fs.linkSync(path.join(cwd, 'b'), path.join(outside, 'old'));
    await startWatcher(t, cwd);
    fs.appendFileSync(path.join(outside, 'old'), 'fig\n');
    t.is(await assertSame(t, cwd, 'fig'), 'b:fig\n');
    fs.linkSync(path.join(cwd, 'a'), path.join(outside, 'new'));
    fs.appendFileSync(path.join(outside, 'new'), 'fig\n');
    await until(async () => (await search(cwd, '--index fig')).stdout === 'a:fig\nb:fig\n');
  },
);

testOnLinux('a change is seen that comes after more events than the kernel queues', async (t) => {
  const cwd = makeTree({ ...FRUIT, 'noise/1': '', 'noise/2': '' });
  const watcher = await startWatcher(t, cwd);
  const queueLength = Number(fs.readFileSync('/proc/sys/fs/inotify/max_queued_events', 'utf8'));
  for (const [word, isAskedWhileFrozen] of [
    ['damson', false],
    ['greengage', true],
  ]) {
    watcher.kill('SIGSTOP');
    for (let n = 0; n < queueLength + 1000; n++) fs.utimesSync(path.join(cwd, `noise/${1 + (n % 2)}`), n, n);
    remove(path.join(cwd, 'sub'));
    write(path.join(cwd, 'sub/c'), `${word}\n`);
    const early = isAskedWhileFrozen && search(cwd, `--index ${word}`);
    watcher.kill('SIGCONT');
    t.is((await (early || search(cwd, `--index ${word}`))).stdout, `sub/c:${word}\n`);
    await untilAnswering(cwd);
    fs.writeFileSync(path.join(cwd, 'sub/c'), `${word} again\n`);
    t.is(await assertSame(t, cwd, 'again'), `sub/c:${word} again\n`);
  }
});

testOnLinux('a write through a link that has been removed again is seen', async (t) => {
  const cwd = makeTree(FRUIT);
  const watcher = await startWatcher(t, cwd);
  watcher.kill('SIGSTOP');
  fs.linkSync(path.join(cwd, 'b'), path.join(cwd, 'brief'));
  fs.appendFileSync(path.join(cwd, 'brief'), 'fig\n');
  fs.rmSync(path.join(cwd, 'brief'));
  watcher.kill('SIGCONT');
  t.is(await assertSame(t, cwd, 'fig'), 'b:fig\n');
});

testOnLinux('a link that a glob operand names is followed', async (t) => {
  const cwd = makeTree({ ...FRUIT, link: { link: 'a' } });
  await startWatcher(t, cwd);
  t.is(await assertSame(t, cwd, 'plum . l*k'), 'a:plum\nlink:plum\n');
});

testOnLinux('names that are not UTF-8 are followed', async (t) => {
  const cwd = makeTree(FRUIT);
  const folder = Buffer.from(`${cwd}/\xff\xfe`, 'latin1');
  const file = Buffer.concat([folder, Buffer.from('/\xe9', 'latin1')]);
  fs.mkdirSync(folder);
  fs.writeFileSync(file, 'lime\n');
  await startWatcher(t, cwd);
  fs.writeFileSync(file, 'damson\n');
  t.is(await assertSame(t, cwd, 'damson'), '\xff\xfe/\xe9:damson\n');
});

(hasProgram('git') ? testOnLinux : test.skip)('git checkout is seen (needs git)', async (t) => {
  const cwd = makeTree(FRUIT);
  const git = (line) => execFileSync('sh', ['-ec', line], { cwd, env: { PATH: process.env.PATH }, stdio: 'ignore' });
  const commit = 'git add -A; git -c user.name=test -c user.email=test@example.org commit -m change';
  git(
    `git init -b one; ${commit}; git checkout -b two; rm -r sub b; mkdir b; echo fig > b/e; echo figs > a; ${commit}`,
  );
  await startWatcher(t, cwd);
  for (const [branch, found] of [
    ['one', 'sub/deep/d:lime\n'],
    ['two', 'a:figs\nb/e:fig\n'],
    ['one', 'sub/deep/d:lime\n'],
  ]) {
    git(`git checkout ${branch}`);
    t.is(await assertSame(t, cwd, '--ignore-files fig|lime'), found);
    for (const option of ['--tracked', '--changed=one', '--changed=two', '--rev=one', '--rev=two -c', '--newer=1d']) {
      await assertSame(t, cwd, `${option} fig|lime`);
    }
  }
});

function canLimitWatches() {
  try {
    execFileSync('unshare', ['-Ur', 'sh', '-c', 'echo 2 > /proc/sys/user/max_inotify_watches'], { stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}

(canLimitWatches() ? testOnLinux : test.skip)(
  'folders that get no watch are checked by stat (needs user namespaces)',
  async (t) => {
    const cwd = makeTree(FRUIT);
    // The limit holds only inside the watcher's own namespace.
    const limit = ['unshare', '-Ur', 'sh', '-c', 'echo 2 > /proc/sys/user/max_inotify_watches; exec "$@"', 'sh'];
    const watcher = await startWatcher(t, cwd, [], limit);
    t.regex(watcher.output, /no events from \d more/);
    fs.writeFileSync(path.join(cwd, 'sub/deep/d'), 'plum\n');
    write(path.join(cwd, 'sub/deep/new/e'), 'plum\n');
    t.is(await assertSame(t, cwd, 'plum'), 'a:plum\nsub/deep/d:plum\nsub/deep/new/e:plum\n');
    t.is(await watcherLine(cwd), 'The watcher answered');
    t.regex((await searchInTime(cwd, '--index plum')).stdout, /skipped 2 files/);
  },
);
