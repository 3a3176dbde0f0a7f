import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { LimitError } from '../../build/base/errors.js';
import { CHUNK_BYTES, LATER_CHUNK_BYTES, LATER_CHUNKS_FROM } from '../../build/input/descriptor.js';
import { makeTree } from '../support/run.js';
import { readFiles, record } from './support.js';

const onDisk = (name) => ({ path: name, kind: 'disk', needsMagic: false });

test('files of any size around a chunk arrive whole, without a promise', async (t) => {
  const ends = [1, CHUNK_BYTES, LATER_CHUNKS_FROM, LATER_CHUNKS_FROM + LATER_CHUNK_BYTES];
  const sizes = ends.flatMap((size) => [size - 1, size, size + 1]);
  const files = Object.fromEntries(sizes.map((size) => [size, 'x'.repeat(size)]));
  const { texts } = await record({ cwd: makeTree(files) }, (reader, receiver) => {
    for (const name of Object.keys(files)) t.is(reader.read(onDisk(name), receiver), undefined);
  });
  t.deepEqual(texts, files);
});

test('UTF-16 that grows the most in decoding arrives whole from the largest chunks', async (t) => {
  const text = '漢'.repeat(LATER_CHUNKS_FROM);
  t.true((await readFiles({ a: Buffer.from(`\ufeff${text}`, 'utf16le') })).texts.a === text);
});

test('a file that has vanished, or has become a folder, is a warning', async (t) => {
  const { texts, warnings } = await record({ cwd: makeTree({ 'folder/a': 'a' }) }, (reader, receiver) => {
    for (const name of ['gone', 'folder', 'folder/a']) reader.read(onDisk(name), receiver);
  });
  t.deepEqual(warnings, ['gone: No such file or directory', 'folder: Illegal operation on a directory']);
  t.deepEqual(texts, { 'folder/a': 'a' });
});

for (const [title, size] of [
  ['shrinks', 10],
  ['grows', 3 * CHUNK_BYTES],
]) {
  test(`a file that ${title} is read to its new end`, async (t) => {
    const cwd = makeTree({ a: 'x'.repeat(2 * CHUNK_BYTES) });
    const hooks = { checkpoint: () => fs.truncateSync(path.join(cwd, 'a'), size) };
    const { sources, warnings } = await record({ cwd, hooks }, (reader, receiver) =>
      reader.read(onDisk('a'), receiver),
    );
    t.deepEqual([sources[0].length, warnings], [Math.max(size, CHUNK_BYTES), []]);
  });
}

const withProc = fs.existsSync('/proc/self/smaps') ? test : test.skip;
withProc('a file of /proc, which comes a page at a time, is read to its end (needs Linux)', async (t) => {
  const file = { path: '/proc/self/smaps', kind: 'stream', needsMagic: false };
  const { texts } = await record({}, (reader, receiver) => reader.read(file, receiver));
  t.regex(texts[file.path], /\[stack\]/);
});

test('a limit that the search meets ends that file alone; a fault of the output ends everything', async (t) => {
  const failing = (error) =>
    record({ cwd: makeTree({ a: 'a', b: 'b' }) }, (reader, receiver) => {
      receiver.commit = () => {
        delete receiver.commit;
        throw error;
      };
      for (const name of ['a', 'b']) reader.read(onDisk(name), receiver);
    });
  t.like(await failing(new LimitError('too long')), { warnings: ['a: too long'], texts: { a: '', b: 'b' } });
  await t.throwsAsync(failing(Object.assign(new Error('full'), { code: 'ENOSPC', syscall: 'write' })), {
    message: 'full',
  });
});

const MAGIC_FILES = {
  script: '#!/bin/sh\n',
  late: 'a\n#!\n',
  inside: 'a#!',
  image: Buffer.from('89504e470d0a1a0a00', 'hex'),
  empty: '',
};
for (const [include, exclude, needsMagic, names] of [
  [['#!'], [], true, ['script']],
  [['#!'], [], false, Object.keys(MAGIC_FILES)],
  [['\\x89PNG\\r\\n\\x1a\\n', '#!.*sh'], [], true, ['script', 'image']],
  [['#!|a'], ['a#'], true, ['script', 'late']],
  [[], ['#!', '\\x89'], false, ['late', 'inside', 'empty']],
]) {
  test(`magic ${include} but not ${exclude}, ${needsMagic ? 'alone' : 'after a name'}, selects ${names}`, async (t) => {
    t.deepEqual(Object.keys((await readFiles(MAGIC_FILES, { magic: { include, exclude }, needsMagic })).texts), names);
  });
}

test('magic may be that of a compressed file or of its content', async (t) => {
  const files = { script: gzipSync('#!a\n'), other: gzipSync('b\n') };
  const read = async (magic) =>
    (await readFiles(files, { magic: { include: [magic], exclude: [] }, needsMagic: true, archiveDepth: 1 })).texts;
  t.deepEqual(await read('#!'), { script: '#!a\n' });
  t.deepEqual(await read('\\x1f\\x8b'), { script: '#!a\n', other: 'b\n' });
});

test('only text that is searched as stored has a plain head', async (t) => {
  const files = { text: 'a\n', marked: '\ufeffa\n', binary: 'some\0thing\n', packed: gzipSync('a\n') };
  const stages = async (options) => {
    let found;
    await record({ cwd: makeTree(files), ...options }, (reader) => {
      found = [...Object.keys(files), 'gone'].map((name) => reader.plainHead(onDisk(name), 10)?.stage ?? 'no').join();
    });
    return found;
  };
  t.is(await stages({}), 'ascii,no,no,no,no');
  t.is(await stages({ detection: 'mark', binaryRule: 'never', archiveDepth: 1 }), 'settled,no,settled,no,no');
  t.is(await stages({ encoding: 'CP1251' }), 'no,no,no,no,no');
});

(process.platform === 'win32' ? test.skip : test)(
  'a file from an untrusted listing is not read through a link',
  async (t) => {
    const cwd = makeTree({ a: 'text\n' });
    fs.symlinkSync('a', path.join(cwd, 'link'));
    const { texts, warnings } = await record({ cwd }, async (reader, receiver) => {
      for (const name of ['a', 'link']) await reader.read({ ...onDisk(name), noFollow: true }, receiver);
    });
    t.deepEqual(texts, { a: 'text\n' });
    t.regex(warnings.join(), /^link: /);
  },
);
