import test from 'ava';
import fc from 'fast-check';
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../../build/base/errors.js';
import { decodeDirectory, encodeDirectory } from '../../../build/index/format/layout.js';
import { createIndexTask } from '../../../build/index/build/task.js';
import { runInProcess, words } from '../../support/in-process.js';
import { cleanEnvironment, commandPath, makeTree, testWith } from '../../support/run.js';
import { seeded } from '../../support/seeded.js';

const FILES = { 'a.txt': 'plum\n', 'b.txt': 'cherry\n', 'sub/c.txt': 'quince\n' };
const indexer = (cwd, args = '') => runInProcess('ugrep-indexer', words(args), { cwd });
const search = (cwd, args) => runInProcess('ug', words(`--index ${args}`), { cwd });
const ownFiles = (cwd) => fs.readdirSync(cwd).filter((name) => name.startsWith('.ugrep-index'));

async function indexedTree(files = FILES) {
  const cwd = makeTree(files);
  await indexer(cwd);
  return { cwd, index: path.join(cwd, '.ugrep-index/filters') };
}

test('an update reads only what has changed, and keeps the rest', async (t) => {
  const { cwd } = await indexedTree();
  t.like(await indexer(cwd, '-c'), {
    status: 0,
    stdout: 'The index is up to date. Files: 0 new, 0 changed, 0 gone, 3 unchanged.\n',
  });
  fs.writeFileSync(path.join(cwd, 'a.txt'), 'lime\n');
  fs.renameSync(path.join(cwd, 'b.txt'), path.join(cwd, 'new.txt'));
  const changes = 'Files: 1 new, 1 changed, 1 gone, 1 unchanged.\n';
  t.like(await indexer(cwd, '-c'), { status: 1, stdout: `The index is out of date. ${changes}` });
  t.true((await indexer(cwd, '-v')).stdout.startsWith(`a.txt\nnew.txt\n${changes}Indexed 2 files (12 bytes)`));
  t.regex((await search(cwd, '--stats quince')).stdout, /^sub.c.txt:quince\n[^]*skipped 2 files/);
  t.regex((await indexer(cwd)).stdout, /Indexed 0 files/);
  t.regex((await indexer(cwd, '-f')).stdout, /Indexed 3 files/);
  t.regex((await indexer(cwd, '-9')).stdout, /Indexed 3 files/);
});

testWith('symlinks')('options choose the files', async (t) => {
  const cwd = makeTree({ '.gitignore': 'out', in: '', out: '', link: { link: 'in' } });
  const chosen = async (args) => (await indexer(cwd, `-fv ${args}`)).stdout.split('\nFiles')[0].split('\n');
  t.deepEqual(await chosen(''), ['in', 'out']);
  t.deepEqual(await chosen('-. -S --ignore-files'), ['.gitignore', 'in', 'link']);
  t.deepEqual(await chosen('-X'), ['in']);
});

testWith('linux')('-v escapes the control characters of a name, also as stray bytes', async (t) => {
  const cwd = makeTree({ 'a\x9b': '', 'b\u202e': '' });
  fs.writeFileSync(Buffer.from(`${cwd}/c\x9b`, 'latin1'), '');
  t.true((await indexer(cwd, '-v')).stdout.startsWith('a\\x9b\nb\\u202e\nc\\x9b\n'));
});

test('-d deletes the indexes below PATH too, and nothing else', async (t) => {
  const { cwd } = await indexedTree({ ...FILES, '.ugrep-index.notes': '' });
  await indexer(cwd, 'sub');
  t.is((await indexer(cwd, '-d')).stdout, 'Deleted 2 index folders.\n');
  t.deepEqual([ownFiles(cwd), ownFiles(path.join(cwd, 'sub'))], [['.ugrep-index.notes'], []]);
  t.like(await indexer(cwd, '-qc'), { status: 1, stdout: '' });
});

testWith('git')('the index stays out of git status, also where it was a single file', async (t) => {
  const cwd = makeTree({ 'a.txt': 'plum\n', 'sub/.ugrep-index': '' });
  const git = (...args) => execFileSync('git', args, { cwd, env: cleanEnvironment(), encoding: 'utf8' });
  git('init', '-q');
  for (const args of ['', '-. sub']) await indexer(cwd, args);
  t.is(git('status', '--short', '--untracked-files'), '?? a.txt\n');
  t.is((await search(cwd, '-a --hidden --exclude-dir=.git -l a.txt')).stdout, '');
});

testWith('symlinks')('a link in place of the index is replaced, and nothing is written through it', async (t) => {
  const { cwd } = await indexedTree({ ...FILES, '.ugrep-index': { link: 'sub' } });
  t.deepEqual(fs.readdirSync(path.join(cwd, 'sub')), ['c.txt']);
  t.like(await indexer(cwd, '-c'), { status: 0 });
});

test('mistakes are named', async (t) => {
  const cwd = makeTree(FILES);
  t.like(await indexer(cwd, 'a.txt'), { status: 2, stderr: 'ugrep-indexer: a.txt: no such directory\n' });
  t.regex((await indexer(cwd, '-12')).stderr, /--accuracy: expected/);
  t.regex((await indexer(cwd, '. sub')).stderr, /only one PATH/);
  t.regex((await indexer(cwd, '--help')).stdout, /--accuracy=NUM/);
});

test('a damaged archive is left out, so that a search still reports it', async (t) => {
  const cwd = makeTree({ 'bad.gz': Buffer.from('1f8b08000000000000034b', 'hex') });
  t.like(await indexer(cwd, '-zsq'), { status: 2, stderr: '' });
  t.like(await search(cwd, '-z plum'), { status: 2 });
});

test('damage anywhere gives one warning and a full search', async (t) => {
  const { cwd, index } = await indexedTree();
  const sound = fs.readFileSync(index);
  const flipped = (at) => sound.map((byte, i) => (i === at ? byte ^ 0x10 : byte));
  const places = [...sound.keys()].filter((at) => at % 5 === 0);
  for (const bytes of [
    ...places.map(flipped),
    sound.subarray(0, -1),
    sound.subarray(0, 9),
    Buffer.concat([sound, sound]),
    '',
  ]) {
    fs.writeFileSync(index, bytes);
    const { stdout, stderr, status } = await search(cwd, 'plum');
    t.deepEqual([stdout, status], ['a.txt:plum\n', 0]);
    t.regex(stderr, /^ug: .*\.ugrep-index: the index (is damaged|has version \d+).*\n$/);
  }
  t.like(await indexer(cwd, '-q'), { status: 0 });
  t.is((await search(cwd, 'plum')).stderr, '');
});

test('a newer index is called so', async (t) => {
  const { cwd, index } = await indexedTree();
  fs.writeFileSync(index, fs.readFileSync(index).fill(2, 8, 9));
  t.regex((await search(cwd, 'plum')).stderr, /has version 2, and this program reads version 1/);
});

test('a directory with a right checksum and any numbers is read or refused', (t) => {
  const number = fc.oneof(fc.constantFrom(0, 1, 2, 32, 64), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
  const block = fc.record({
    filterBytes: number,
    count: number,
    checksums: fc.constantFrom(0, 4, 4, 7).map(Buffer.alloc),
  });
  let accepted = 0;
  const isHandled = (blocks, records, dataBytes) => {
    const indexOptions = { accuracy: 5, archiveDepth: 0, omitsBinary: false };
    const { header, directory } = encodeDirectory({ indexOptions, blocks, records: Buffer.alloc(44 * records) });
    const file = Buffer.concat([header, Buffer.alloc(dataBytes), directory]);
    try {
      const read = decodeDirectory((at, length) => file.subarray(at, at + length), file.length);
      accepted++;
      return read.blocks.reduce((sum, { count, filterBytes }) => sum + count * filterBytes, 0) === dataBytes;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  const property = fc.property(fc.array(block, { maxLength: 2 }), fc.nat(2), fc.constantFrom(0, 32, 64), isHandled);
  fc.assert(property, seeded(2000));
  t.true(accepted > 0);
});

test('a file that is written while the indexer runs gets no filter', async (t) => {
  const cwd = makeTree({ large: 'plum\n'.repeat(100_000) });
  const file = path.join(cwd, 'large');
  const input = {
    cwd,
    detection: 'guess',
    binaryRule: 'content',
    magic: { include: [], exclude: [] },
    archiveDepth: 0,
    filters: [],
  };
  const isIndexed = async (sinceChange, betweenChunks) => {
    const { dev, ctimeMs } = fs.statSync(file);
    const spec = {
      indexOptions: { accuracy: 5 },
      input,
      prefixLength: 0,
      mappedInodes: new Set(),
      start: { device: dev, time: ctimeMs + sinceChange },
    };
    let hasWritten = false;
    const context = {
      open() {},
      endSource() {},
      write: () => (hasWritten = true),
      checkpoint: () => betweenChunks?.(),
      isCancelled: () => false,
    };
    await (await createIndexTask(spec, context)).process({ path: 'large', kind: 'disk' });
    return hasWritten;
  };
  t.true(await isIndexed(1));
  t.false(await isIndexed(0));
  t.false(await isIndexed(1, () => fs.appendFileSync(file, 'fig\n')));
});

test('two indexers at once leave a usable index', async (t) => {
  const cwd = makeTree(FILES);
  const start = (accuracy) => promisify(execFile)(process.execPath, [commandPath('ugrep-indexer'), accuracy], { cwd });
  await Promise.all([start('-1'), start('-9')]);
  t.deepEqual(ownFiles(cwd), ['.ugrep-index']);
  t.regex((await search(cwd, '--stats cherry')).stdout, /skipped 2 files/);
});

testWith('posix')('a killed indexer leaves the old index, and the next one clears up', async (t) => {
  // The list of -v is longer than a pipe holds, so an indexer whose output is not read stops midway.
  const { cwd } = await indexedTree();
  const deep = path.join(cwd, ...Array(4).fill('d'.repeat(200)));
  fs.mkdirSync(deep, { recursive: true });
  for (let n = 0; n < 1000; n++) fs.writeFileSync(path.join(deep, String(n)), '');
  const child = spawn(process.execPath, [commandPath('ugrep-indexer'), '-v', '-J1'], { cwd });
  await once(child.stdout, 'readable');
  child.kill('SIGKILL');
  await once(child, 'exit');
  t.is(ownFiles(cwd).length, 2);
  t.regex((await search(cwd, '--stats -1 cherry')).stdout, /^b.txt:cherry\n[^]*skipped 1 file /);
  await indexer(cwd, '-J1');
  t.deepEqual(ownFiles(cwd), ['.ugrep-index']);
});
