import test from 'ava';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { search } from '../../dist/index.cjs';
import { makeTree, ROOT, testWith } from '../support/run.js';
import { command, fixture, readFiles } from './support.js';
import { tarOf, zipOf } from './writers.js';

test('files of any size around the end of a chunk arrive whole', async (t) => {
  const sizes = [1 << 16, 1 << 18, 4 << 20, 5 << 20].flatMap((size) => [size - 1, size, size + 1]);
  const files = Object.fromEntries(sizes.map((size) => [size, `${'x'.repeat(size - 1)}y`]));
  t.is((await command('ug -hob --sort=size y', files)).stdout, sizes.map((size) => `${size - 1}:y\n`).join(''));
});

testWith('linux')('a file of /proc, which comes a page at a time, is read to its end', async (t) => {
  t.is((await command('ug -cF [stack] /proc/self/smaps')).stdout, '1\n');
});

test('a list beyond the limit is refused', async (t) => {
  const cwd = makeTree({ list: '' });
  fs.truncateSync(path.join(cwd, 'list'), 2 ** 27 + 1);
  t.regex((await command('ug --from=list x', {}, { cwd })).stderr, /list: larger than 128 MiB/);
});

const MAGIC_FILES = {
  script: '#!/bin/sh\n',
  late: 'a\n#!\n',
  inside: 'a#!',
  image: Buffer.from('89504e470d0a1a0a00', 'hex'),
  packed: gzipSync('#!a\n'),
};
for (const [flags, names] of [
  ['-M#!', 'script'],
  [String.raw`-M\x89PNG\r\n\x1a\n -M#!.*sh`, 'image script'],
  ['-M#!|a -M!a#', 'late script'],
  [String.raw`-M!#! -M!\x89`, 'inside late packed'],
  ['-z -M#!', 'packed script'],
  [String.raw`-z -M\x1f\x8b`, 'packed'],
]) {
  test(`${flags} selects ${names}`, async (t) => {
    t.is((await command(`ug -l ${flags} ''`, MAGIC_FILES)).stdout, `${names.replaceAll(' ', '\n')}\n`);
  });
}

const LOGS = {
  'a.log': 'denied\n',
  'a.log.1': gzipSync('denied\ndenied\n'.repeat(50)),
  'b.tgz': gzipSync(tarOf({ m: 'denied\n' })),
};
for (const [line, stdout] of [
  ['ug -c denied a.log a.log.1 b.tgz', 'a.log:1\na.log.1:100\nb.tgz{m}:1\n'],
  ["ug+ -c denied 'a.log*'", 'a.log:1\na.log.1:100\n'],
  ['ug -c -g m denied a.log b.tgz', 'b.tgz{m}:1\n'],
  ['ug -rl denied', 'a.log\n'],
  ...['ugrep', 'grep', 'ug -a', 'ug -U', 'ug -X', 'ug --no-decompress'].map((start) => [
    `${start} -c ^denied$ a.log.1`,
    '0\n',
  ]),
]) {
  test(`only ug reads a compressed file, if it is named and its bytes are not asked for: ${line}`, async (t) => {
    t.is((await command(line, LOGS)).stdout, stdout);
  });
}

const UNREAD = {
  'a.zip': zipOf({ a: 'x' }),
  'b.bz2': fixture('archives/text.bz2'),
  'c.docx': fixture('documents/text.docx'),
  'd.pdf': Buffer.from('%PDF-1.4\n%\xe2\xe3\n', 'latin1'),
  e: 'some\0bytes',
  f: Buffer.from('un caf\xe9\n', 'latin1'),
};
test('what was not read as text is counted by its reason', async (t) => {
  let leftOut;
  const onSummary = (summary) => ({ leftOut } = summary);
  await search('thé', { cwd: makeTree(UNREAD), ignoreBinary: true, onSummary }).next();
  t.like(leftOut, { archives: 2, documents: 2, binary: 1, guessedEncoding: 1 });
});

test('an archive beyond --zmax is counted apart', async (t) => {
  let leftOut;
  const cwd = makeTree({ 'outer.zip': zipOf({ 'inner.zip': UNREAD['a.zip'] }) });
  await search('absent', { cwd, decompress: true, onSummary: (summary) => ({ leftOut } = summary) }).next();
  t.like(leftOut, { archives: 0, nestedArchives: 1 });
});

function makePipe() {
  const pipe = path.join(makeTree(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  return pipe;
}

testWith('posix', 'mkfifo')('the library waits for the writer of a named pipe', async (t) => {
  const pipe = makePipe();
  const reading = readFiles({}, { paths: pipe, devices: 'read' });
  await setTimeout(200);
  await fs.promises.writeFile(pipe, 'late\n');
  t.deepEqual(await reading, { texts: { [pipe]: 'late\n' }, warnings: [] });
});

testWith('posix', 'mkfifo')('a named pipe without a writer blocks neither an abort nor the exit', (t) => {
  const script = `const read = (signal) => require(process.argv[1]).search('x', { paths: process.argv[2], devices: 'read', signal }).next();
    read();
    read(AbortSignal.timeout(500)).catch(() => process.exit(7));`;
  t.is(spawnSync(process.execPath, ['-e', script, ROOT, makePipe()], { timeout: 60_000 }).status, 7);
});
