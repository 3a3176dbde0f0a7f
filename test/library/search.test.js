import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import * as library from 'ugrep-ts';
import { fixture } from '../input/support.js';
import { makeTree, native, ROOT, testWith } from '../support/run.js';
import { all } from './support.js';

const searcher = library.createSearcher();
test.after.always(() => searcher.close());

const cwd = makeTree({
  '.ugrep': 'ignore-case\n',
  'a.txt': 'one\n😀 é fig, fig\r\nthree\nFIG\n',
  'bin/b': 'fig\0',
  'lib/c.js': 'fig',
  'z.zip': fixture('archives/deflate.zip'),
});

test('the surface is what was promised', (t) => {
  const names = Object.keys(library).filter((name) => name !== 'default' && name !== 'module.exports');
  t.is(
    names.join(' '),
    'LimitError OptionError PatternError SearchError buildIndex count createSearcher listFiles replace rgPath search searchFiles spawnRg',
  );
});

test('a hit has its place, its text, indexes into that, and its context', async (t) => {
  t.deepEqual(await all(library.search('fig', { cwd, paths: 'a.txt', context: 1 })), [
    {
      path: 'a.txt',
      line: 2,
      offset: 4,
      text: '😀 é fig, fig',
      matches: [5, 10].map((start) => ({ start, end: start + 3, text: 'fig' })),
      before: [{ line: 1, offset: 0, text: 'one' }],
      after: [{ line: 3, offset: 22, text: 'three' }],
    },
  ]);
});

test('captures come by number and by name', async (t) => {
  const [{ matches }] = await all(searcher.search('(?<word>f)(x)?', { input: 'a fig' }));
  const word = { start: 2, end: 3, text: 'f' };
  t.deepEqual(matches, [{ ...word, captures: [word, null], groups: { word } }]);
});

test('a RegExp has its JavaScript meaning, wherever a pattern can stand', async (t) => {
  const texts = async (pattern, options) =>
    (await all(searcher.search(pattern, { input: 'abé\nAB c\n', ...options }))).flatMap(({ matches }) =>
      matches.map(({ text }) => text),
    );
  t.deepEqual(await texts(/a|ab/i), ['a', 'A']);
  t.deepEqual(await texts(/(?<=a)\w+/, { fixedStrings: true }), ['b']);
  t.deepEqual(await texts([/B/, 'c']), ['B', 'c']);
  t.deepEqual(await texts(/b/i, { andnot: /C/i }), ['b']);
});

testWith('posix')('rgPath names a program', (t) => {
  t.is(spawnSync(library.rgPath, ['-c', 'fig', 'lib/c.js'], { cwd, encoding: 'utf8' }).stdout, '1\n');
});

test('a match that spans lines is one hit', async (t) => {
  t.like(await all(searcher.search('b\\nc', { input: 'a\nb\nc d\ne\n' })), [{ line: 2, text: 'b\nc d' }]);
});

test('files come in order, a binary one without text', async (t) => {
  const hits = await all(searcher.search('fig', { cwd, glob: '!*.zip' }));
  t.deepEqual(
    hits.map(({ path, binary }) => `${path} ${binary}`),
    ['a.txt undefined', 'bin/b true', 'lib/c.js undefined'].map(native),
  );
});

test('a hit in an archive names its member', async (t) => {
  const [hit] = await all(searcher.search('.', { cwd, paths: 'z.zip', decompress: true, maxCount: 1 }));
  t.is(hit.path, 'z.zip');
  t.regex(hit.member, /\w/);
});

test('searchFiles, count and listFiles', async (t) => {
  t.deepEqual(await all(searcher.searchFiles(['FIG', 'none'], { cwd })), ['a.txt']);
  t.deepEqual(await all(searcher.searchFiles('FIG', { cwd, fileType: 'js', filesWithoutMatch: true })), [
    native('lib/c.js'),
  ]);
  t.deepEqual(await all(searcher.count('fig', { cwd, paths: 'a.txt', onlyMatching: true })), [
    { path: 'a.txt', count: 2 },
  ]);
  t.deepEqual(await all(searcher.listFiles({ cwd, recursive: false, hidden: true })), ['.ugrep', 'a.txt', 'z.zip']);
  t.deepEqual(await all(searcher.listFiles({ cwd, paths: [] })), []);
});

test('bytes and streams are searched, wherever their chunks are cut', async (t) => {
  const bytes = Buffer.from('a\nun café\n');
  for (const input of [bytes, Readable.from([...bytes].map((byte) => Buffer.of(byte)))]) {
    t.like(await all(searcher.search('é', { input, label: 'in' })), [{ path: 'in', line: 2, text: 'un café' }]);
  }
});

test('an unreadable file is a warning, and the search goes on', async (t) => {
  const warnings = [];
  const options = { cwd, paths: ['gone', 'lib'], onWarning: (warning) => warnings.push(warning) };
  t.deepEqual(await all(searcher.searchFiles('fig', options)), [native('lib/c.js')]);
  t.deepEqual(warnings, [{ path: 'gone', message: 'No such file or directory' }]);
});

for (const [pattern, options, kind, message] of [
  ['a(', {}, 'PatternError', /never closed/],
  ['a', { ignorecase: true }, 'OptionError', /no option "ignorecase"/],
  ['a', { maxCount: 'many' }, 'OptionError', /maxCount/],
  ['a', { fileType: 'nothing' }, 'OptionError', /nothing/],
  [1, {}, 'OptionError', /the pattern must be a string/],
  [/a/, { ascii: true }, 'PatternError', /./],
  ['a', { cwd: 'no/such' }, 'OptionError', /^cwd: there is no folder no\/such$/],
  ['a', { maxColumns: 0 }, 'OptionError', /maxColumns must be a whole number/],
]) {
  test(`${pattern} with ${JSON.stringify(options)} throws ${kind}`, async (t) => {
    await t.throwsAsync(all(searcher.search(pattern, { cwd, ...options })), { instanceOf: library[kind], message });
  });
}

/** An input without end, which counts the chunks that were taken from it. */
function endless() {
  const state = { taken: 0, isClosed: false };
  async function* chunks() {
    try {
      for (; ; state.taken++) yield 'fig\n'.repeat(10_000);
    } finally {
      state.isClosed = true;
    }
  }
  return { state, input: chunks() };
}

test('a search waits for its consumer, and break ends it', async (t) => {
  const { state, input } = endless();
  for await (const hit of searcher.search('fig', { input })) {
    t.is(hit.line, 1);
    await setTimeout(500);
    t.true(state.taken < 20, `${state.taken} chunks`);
    break;
  }
  while (!state.isClosed) await setTimeout(5);
});

test('a signal ends a search with its reason, and the searcher stays usable', async (t) => {
  const signal = AbortSignal.timeout(200);
  await t.throwsAsync(all(searcher.count('fig', { input: endless().input, signal })), {
    any: true,
    name: 'TimeoutError',
  });
  t.is((await all(searcher.search('a', { input: 'a' }))).length, 1);
});

test('a closed searcher refuses', async (t) => {
  const closed = library.createSearcher();
  closed[Symbol.dispose]();
  await t.throwsAsync(all(closed.search('a', { input: 'a' })), { message: 'the searcher is closed' });
});

test('a searcher that is left open, even in mid-search, prints nothing and lets the process end', (t) => {
  const script = `const searcher = require(${JSON.stringify(ROOT)}).createSearcher();
    searcher.search('x', { input: 'x\\n'.repeat(1e6) }).next().then(({ value }) => console.log(value.line));`;
  t.like(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' }), { stdout: '1\n', stderr: '', status: 0 });
});

testWith('symlinks')('the types compile for a strict consumer of either kind of module', (t) => {
  const source = `import { buildIndex, replace, search, spawnRg, createSearcher, type Hit } from 'ugrep-ts';
    replace(/a/, ({ text }, { line }) => text + line, { files: [{ path: 'a', content: '' }] });
    export const size: Promise<number> = buildIndex('.', { accuracy: 1 }).then(({ size }) => size);
    export const hits: AsyncIterable<Hit> = search('a', { paths: ['src'], fileType: ['ts'] });
    createSearcher({ watch: undefined, hidden: undefined }).count('a', { cwd: undefined, maxCount: undefined });
    spawnRg(['a'], { cwd: undefined });
    // @ts-expect-error There is no such option.
    search('a', { colour: true });`;
  const project = makeTree({ 'a.mts': source, 'b.cts': source, 'node_modules/ugrep-ts': { link: ROOT } });
  const compiler = fs.realpathSync(path.join(ROOT, 'node_modules/typescript/bin/tsc'));
  const args = [
    compiler,
    '--strict',
    '--exactOptionalPropertyTypes',
    '--noEmit',
    '--module',
    'nodenext',
    '--skipDefaultLibCheck',
    'a.mts',
    'b.cts',
  ];
  t.like(spawnSync(process.execPath, args, { cwd: project, encoding: 'utf8' }), { stdout: '', status: 0 });
});

test('with documents, an office file is searched as its text', async (t) => {
  const options = { cwd: makeTree({ 'a.docx': fixture('documents/text.docx') }) };
  const [plain] = await all(searcher.search('.', options));
  const [hit] = await all(searcher.search('.', { ...options, documents: true }));
  t.true(plain.binary);
  t.regex(hit.text, /^\p{L}+/u);
  await t.throwsAsync(all(searcher.search('.', { ...options, documents: 'yes' })), { message: /must be a boolean/ });
});
