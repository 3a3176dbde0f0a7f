// An index that a release has written stays in use. Each `fixtures/index-1*/index` is from a released `ugrep-indexer -z`.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from '../../../build/input/codecs/checksums.js';
import { makeTree, ROOT, run } from '../../support/run.js';

/** A copy of the fixture, whose records are given the inodes and times of the copies, as docs/index.md lays them out. */
function indexedCopy(fixture = 'index-1') {
  const folder = path.join(ROOT, 'fixtures', fixture);
  const { index, ...files } = Object.fromEntries(
    fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name))]),
  );
  const cwd = makeTree(files);
  const copies = Object.keys(files).map((name) => fs.statSync(path.join(cwd, name)));
  const directory = index.subarray(-index.readUInt32LE(32));
  for (let at = 0; at < 44 * index.readUInt32LE(24); at += 44) {
    const { ino, mtimeMs, ctimeMs } = copies.find(({ size }) => size === directory.readDoubleLE(at + 8));
    directory.writeDoubleLE(ino, at);
    directory.writeDoubleLE(mtimeMs, at + 16);
    directory.writeDoubleLE(ctimeMs, at + 24);
  }
  index.writeUInt32LE(crc32(directory, crc32(index.subarray(0, 36))), 36);
  fs.writeFileSync(path.join(cwd, '.ugrep-index'), index);
  return cwd;
}

// A word, its file, and how many of the other three the old filters still rule out: those of plain text, by ASCII.
for (const [flags, word, file, skipped] of [
  ['-rl', 'quinces', 'fruit.txt', 1],
  ['-rl', 'rosemary', 'herbs.txt', 2],
  ['-rl', 'Дыня', 'melons.txt', 0],
  ['-rzl', 'hazelnuts', 'nuts.gz', 2],
]) {
  test(`an index of version 1 leads to ${file}`, (t) => {
    const { stdout, stderr } = run('ugrep', ['--index', '--stats', flags, word], { cwd: indexedCopy() });
    t.is(stderr, '');
    t.true(stdout.startsWith(`${file}\n\n`));
    t.regex(stdout, new RegExp(`skipped ${skipped} `));
  });
}

test('the decoded files of another generation count as changed, and its plain files stay in use', (t) => {
  const cwd = indexedCopy('index-1-generation-3');
  const search = (word) => run('ugrep', ['--index', '--stats', '-rzl', word], { cwd }).stdout;
  t.regex(search('quinces'), /^fruit.txt\n[^]*skipped 1 /);
  t.regex(search('hazelnuts'), /^nuts.gz\n[^]*skipped 2 /);
  t.regex(search('Дыня'), /^melons.txt\n/);
  t.regex(run('ugrep-indexer', ['-z'], { cwd }).stdout, /^Files: 0 new, 2 changed, 0 gone, 2 unchanged/);
  t.regex(search('quinces'), /^fruit.txt\n[^]*skipped 3 /);
});

for (const [word, file] of [
  ['予定の一覧', 'shift-jis.txt'],
  ['予定の一覧です', 'iso-2022-jp.txt'],
  ['walnuts', 'utf-32.txt'],
  ['chestnuts', 'nuts.lz'],
]) {
  test(`an index of the first release does not hide ${file}`, (t) => {
    const { stdout } = run('ugrep', ['--index', '-rzl', word], { cwd: indexedCopy('index-1-legacy') });
    t.true(stdout.split('\n').includes(file));
  });
}

test('an index does not hide a file whose encoding its release took for another', (t) => {
  const cwd = indexedCopy('index-1-detected');
  t.regex(run('ugrep', ['--index', '--stats', '-rl', 'sœur'], { cwd }).stdout, /^latin-9.txt\n/);
  t.regex(run('ugrep-indexer', ['-z'], { cwd }).stdout, /1 unchanged/);
});
