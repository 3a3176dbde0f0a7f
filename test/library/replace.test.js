import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { createSearcher, OptionError } from 'ugrep-ts';
import { makeTree, run } from '../support/run.js';
import { all } from './support.js';

const searcher = createSearcher();
test.after.always(() => searcher.close());

const read = (cwd, name, encoding = 'utf8') => fs.readFileSync(path.join(cwd, name), encoding);

async function rewritten(content, pattern, replacement, options) {
  const cwd = makeTree({ a: content });
  await all(searcher.replace(pattern, replacement, { cwd, write: true, ...options }));
  return read(cwd, 'a', Buffer.isBuffer(content) ? null : 'utf8');
}

test('without write it gives the diff that the command prints, and changes nothing', async (t) => {
  const cwd = makeTree({ 'sub/a': 'fig fig\nplum\n', b: 'plum\n' });
  const { stdout: diff } = run('ug', ['-r', '--diff', '--replace=pear', 'fig'], { cwd });
  t.deepEqual(await all(searcher.replace('fig', 'pear', { cwd })), [{ path: 'sub/a', count: 2, diff }]);
  t.is(read(cwd, 'sub/a'), 'fig fig\nplum\n');
});

test('a string is literal', async (t) => {
  t.is(await rewritten('a fig\n', '(f)ig', '%1 $1 $& \\1 %'), 'a %1 $1 $& \\1 %\n');
});

test('a function gets each match and its hit, and may be asynchronous', async (t) => {
  const swap = async ({ groups, captures }, { path, line }) => `${captures[1].text}=${groups.key.text}@${path}:${line}`;
  t.is(await rewritten('é a=1 b=2\n\nc=3', '(?<key>[a-z])=(\\d)', swap), 'é 1=a@a:1 2=b@a:1\n\n3=c@a:3');
});

test('a function sees matches that span lines, and obeys the limits', async (t) => {
  const upper = ({ text }) => text.toUpperCase();
  t.is(await rewritten('a\nb a\nb\nc\n', 'a\\nb|c', upper), 'A\nB A\nB\nC\n');
  t.is(await rewritten('a\na a\na\n', 'a', upper, { maxCount: 2 }), 'A\nA A\na\n');
});

test('a file keeps its encoding and its line ends', async (t) => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const replacement of ['é\n', () => 'é\n']) {
    t.deepEqual(await rewritten(utf16('a fig\r\nb\r\n'), 'fig', replacement), utf16('a é\r\n\r\nb\r\n'));
  }
});

test('a function works on lines that end in CR or in NUL', async (t) => {
  const numbered = ({ text }, { line }) => text + line;
  t.is(await rewritten('a\rb\ra\r', '^a', numbered), 'a1\rb\ra3\r');
  t.is(await rewritten('a\0b\0a\0', 'a', numbered, { nullData: true }), 'a1\0b\0a3\0');
});

test('maxTotal counts lines across files', async (t) => {
  const cwd = makeTree({ a: 'x\nx\n', b: 'x x\nx\n', c: 'x\n' });
  await all(searcher.replace('x', 'y', { cwd, write: true, maxTotal: 3 }));
  t.is(read(cwd, 'a') + read(cwd, 'b') + read(cwd, 'c'), 'y\ny\ny y\nx\nx\n');
});

test('a file that is binary, linked or changed meanwhile gets a warning and stays as it is', async (t) => {
  const cwd = makeTree({ binary: 'fig\0', edited: 'fig 1\n', linked: 'fig\n', plain: 'fig\n' });
  fs.linkSync(path.join(cwd, 'linked'), path.join(cwd, '.link'));
  const warnings = [];
  const edit = (_, hit) => (hit.path === 'edited' && fs.appendFileSync(path.join(cwd, 'edited'), 'more\n')) || 'pear';
  const options = { cwd, write: true, onWarning: ({ path, message }) => warnings.push(`${path} ${message}`) };
  t.like(await all(searcher.replace('fig', edit, options)), [{ path: 'plain' }]);
  t.deepEqual(warnings, [
    'binary not changed: it is binary',
    'edited not changed: it changed since it was read',
    'linked not changed: it has 2 hard links',
  ]);
  t.is(read(cwd, 'edited'), 'fig 1\nmore\n');
  t.deepEqual(fs.readdirSync(cwd).sort(), ['.link', 'binary', 'edited', 'linked', 'plain']);
});

test('no file is changed after a break, an abort or an error of the function', async (t) => {
  const stop = new AbortController();
  const failAtB = (_, hit) => (hit.path === 'b' ? undefined : 'y');
  for (const loop of [
    async (options) => {
      for await (const change of searcher.replace('x', 'y', options)) if (change) break;
    },
    (options) =>
      t.throwsAsync(async () => {
        for await (const change of searcher.replace('x', 'y', { ...options, signal: stop.signal })) {
          stop.abort(new Error(change.path));
        }
      }),
    (options) => t.throwsAsync(all(searcher.replace('x', failAtB, options)), { message: /must return a string/ }),
  ]) {
    const cwd = makeTree({ a: 'x', b: 'x', c: 'x' });
    await loop({ cwd, write: true });
    t.is(read(cwd, 'a') + read(cwd, 'b') + read(cwd, 'c'), 'yxx');
  }
});

test('files in memory give diffs', async (t) => {
  const files = [{ path: 'new/a', content: 'fig\n' }];
  t.deepEqual(await all(searcher.replace('fig', 'pear', { cwd: makeTree(), files })), [
    { path: 'new/a', count: 1, diff: '--- a/new/a\n+++ b/new/a\n@@ -1 +1 @@\n-fig\n+pear\n' },
  ]);
});

for (const [replacement, options, message] of [
  [undefined, {}, /must be a string or a function/],
  ['\ud83d', {}, /surrogate/],
  ['b', { write: 'yes' }, /write must be a boolean/],
  ['b', { write: true, files: [] }, /write cannot go with files/],
  ['b', { invertMatch: true }, /no option "invertMatch"/],
  ['b', { input: 'a' }, /no option "input"/],
]) {
  test(`it refuses: ${message.source}`, async (t) => {
    const changes = searcher.replace('a', replacement, { cwd: makeTree(), ...options });
    await t.throwsAsync(all(changes), { instanceOf: OptionError, message });
  });
}
