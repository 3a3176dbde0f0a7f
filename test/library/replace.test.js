import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { createSearcher, OptionError } from 'ugrep-ts';
import { makeTree, native, run } from '../support/run.js';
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
  t.deepEqual(await all(searcher.replace('fig', 'pear', { cwd })), [{ path: native('sub/a'), count: 2, diff }]);
  t.is(read(cwd, 'sub/a'), 'fig fig\nplum\n');
});

test('a string is literal, and what looks like a group gets a warning', async (t) => {
  const warnings = [];
  const onWarning = ({ message }) => warnings.push(message);
  t.is(await rewritten('a fig\n', '(f)ig', '%1 $1 $& \\1 %', { onWarning }), 'a %1 $1 $& \\1 %\n');
  t.regex(warnings.join('\n'), /^\$1 .*match\.captures.*$/);
});

test('a string with line breaks is one pattern, whatever ends the lines', async (t) => {
  for (const [inFile, inStrings] of [
    ['\n', '\n'],
    ['\r\n', '\n'],
    ['\r\n', '\r\n'],
    ['\n', '\r\n'],
  ]) {
    const edited = await rewritten(`a {${inFile}}${inFile}}${inFile}`, `{${inStrings}}`, `(${inStrings})`, {
      fixedStrings: true,
    });
    t.is(edited, `a (${inFile})${inFile}}${inFile}`);
  }
  t.is(await rewritten('a\r\nb\r\n', '\r\n', '\n'), 'a\nb\n');
  t.is(await rewritten('a\nc\nb\n', ['a', 'b'], 'x'), 'x\nc\nx\n');
});

test('ignored files and version control folders are left alone', async (t) => {
  const cwd = makeTree({ '.gitignore': 'b', a: 'x', b: 'x', '.git/c': 'x' });
  const pathsFor = async (options) =>
    (await all(searcher.replace('x', 'y', { cwd, hidden: true, ...options }))).map(({ path }) => path);
  t.deepEqual(await pathsFor(), ['a']);
  t.deepEqual(await pathsFor({ paths: 'b' }), ['b']);
  t.deepEqual(await pathsFor({ ignoreFiles: false }), ['a', 'b']);
});

test('a RegExp replaces what it does in JavaScript', async (t) => {
  for (const regExp of [/\d*/g, /\b/g, /é|/gu, /(a)?(\d)/g]) {
    const mark = (text, group) => `<${text}${regExp.source.includes('(') ? (group ?? '') : ''}>`;
    t.is(await rewritten('a1é2b', regExp, '-'), 'a1é2b'.replace(regExp, '-'));
    t.is(
      await rewritten('a1é2b', regExp, ({ text, captures }) => mark(text, captures?.[0]?.text)),
      'a1é2b'.replace(regExp, mark),
    );
  }
});

test('a function gets the matches of a large file in order, and the diff is whole', async (t) => {
  const text = 'é ab ab ab\nnone\n'.repeat(40_000);
  const cwd = makeTree({ a: text });
  let [ours, theirs] = [0, 0];
  const [{ diff }] = await all(searcher.replace('ab', () => `é${ours++}`, { cwd, write: true }));
  const expected = text.replaceAll('ab', () => `é${theirs++}`);
  t.true(read(cwd, 'a') === expected);
  t.true(diff.replace(/^(?:-|\+\+\+|@@).*\n|^[ +]/gm, '') === expected);
});

test('a function gets only the matches in code, also in a file of several pieces', async (t) => {
  const cwd = makeTree({ 'a.ts': 'port("port"); // port\n'.repeat(30_000) });
  await all(searcher.replace('port', ({ text }) => text.toUpperCase(), { cwd, write: true, in: 'code' }));
  t.true(read(cwd, 'a.ts') === 'PORT("port"); // port\n'.repeat(30_000));
});

test('keepCase spells a replacement as its match', async (t) => {
  for (const [pattern, replacement] of [
    ['userId', 'accountKey'],
    [/user_id/, () => 'account key'],
  ]) {
    t.is(await rewritten('getUserId(USER_ID)', pattern, replacement, { keepCase: true }), 'getAccountKey(ACCOUNT_KEY)');
  }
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
    { path: native('new/a'), count: 1, diff: '--- a/new/a\n+++ b/new/a\n@@ -1 +1 @@\n-fig\n+pear\n' },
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

test('a function gets the whole text of a group that a lookaround finds in another line', async (t) => {
  t.is(await rewritten('x\né\nb\n', /(?<=(é)\n)b/, ({ captures }) => captures[0].text), 'x\né\né\n');
  t.is(await rewritten('a\nb\n', /a(x)?(?=\n(?<next>b))/, ({ groups }) => groups.next.text), 'b\nb\n');
});

test('an empty pattern, which would replace every line, is refused', async (t) => {
  for (const pattern of ['', 'a\n'.split('\n')]) {
    await t.throwsAsync(rewritten('a\nb\n', pattern, 'x'), { instanceOf: OptionError, message: /empty pattern/ });
  }
});
