// An index that a release has written stays in use. `fixtures/index-1/index` is from `ugrep-indexer -z` in that folder.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { crc32 } from '../../build/input/codecs/checksums.js';
import { makeTree, ROOT, run } from '../support/run.js';

/** A copy of the fixture, whose records are given the inodes and times of the copies, as docs/index.md lays them out. */
function indexedCopy() {
  const folder = path.join(ROOT, 'fixtures/index-1');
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

for (const [word, file] of [
  ['quinces', 'fruit.txt'],
  ['Дыня', 'melons.txt'],
  ['hazelnuts', 'nuts.gz'],
  ['rosemary', 'herbs.txt'],
]) {
  test(`an index of version 1 leads to ${file} alone`, (t) => {
    const { stdout, stderr } = run('ugrep', ['--index', '--stats', '-rzl', word], { cwd: indexedCopy() });
    t.is(stderr, '');
    t.true(stdout.startsWith(`${file}\n`));
    t.regex(stdout, /[Ss]kipped 3 /);
  });
}

test('an index of version 1 needs no update', (t) => {
  t.regex(run('ugrep-indexer', ['-z'], { cwd: indexedCopy() }).stdout, /4 unchanged/);
});
