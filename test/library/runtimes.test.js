// The library where threads, timers, WebAssembly or its own files are not as usual.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { makeTree, ROOT } from '../support/run.js';
import { runProgram } from './support.js';

const FILES = { a: 'fig\n', 'b.gz': gzipSync('fig\n'), koi: Buffer.of(0xd1, 10), 'c.c': '// note\n' };

const EVERY_CALL = `
  const searcher = library.createSearcher({ watch: '.' });
  await searcher.ready();
  for await (const hit of searcher.search('x', { input: 'x\\n'.repeat(1e5) })) break;
  print(await all(searcher.searchFiles('fig', { decompress: true, jobs: 2 })));
  searcher.close();
  print(await all(library.searchFiles('я', { paths: 'ko*', encoding: 'KOI8-R' })));
  print(await all(library.searchFiles([], { paths: 'c.c', file: 'c/comments' })));
  print((await all(library.replace('fig', () => 'pear', { paths: 'a', write: true })))[0].count);
  print((await library.buildIndex({ force: true })).indexed);
  await all(library.search('a', { cwd: 'gone' })).catch((error) => print(error.name));`;
const RESULTS = 'a,b.gz\nkoi\nc.c\n1\n4\nOptionError\n';

const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission')
  ? '--permission'
  : '--experimental-permission';
const NO_THREADS = { flags: [PERMISSION, '--allow-fs-read=*', '--allow-fs-write=*'] };

/** Threads fail a moment after their start, as when the system has no resources for them. */
const FAILING_THREADS = `require('node:worker_threads').Worker = class extends require('node:events') {
  constructor() {
    super();
    setImmediate(() => this.emit('error', Object.assign(new Error('EMFILE'), { code: 'ERR_WORKER_INIT_FAILED' })));
  }
  unref() {}
  postMessage() {}
  async terminate() {}
};`;

const FAKE_TIMERS = `for (const name of ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask']) {
  globalThis[name] = require('node:timers')[name] = () => undefined;
}
process.nextTick = () => undefined;
Date.now = () => 0;`;

/** The only two files that a bundler finds. */
function embeddedOnly() {
  const copyOf = (name) => [name, fs.readFileSync(path.join(ROOT, 'dist', name))];
  return path.join(makeTree(Object.fromEntries(['index.cjs', 'embedded.cjs'].map(copyOf))), 'index.cjs');
}

for (const [title, options] of [
  ['where threads fail to start', { before: FAILING_THREADS }],
  ['under fake timers', { before: FAKE_TIMERS }],
  ['from the embedded copy', { entry: embeddedOnly() }],
  ['from the embedded copy, where threads fail to start', { entry: embeddedOnly(), before: FAILING_THREADS }],
]) {
  test.serial(`every call works ${title}`, (t) => {
    t.like(runProgram(makeTree(FILES), EVERY_CALL, options), { stdout: RESULTS, status: 0 });
  });
}

test.serial('under the permission model, a search gives the event loop turns and can be stopped', (t) => {
  const program = `
    const searcher = library.createSearcher({ watch: '.' });
    await searcher.ready();
    print(await all(searcher.searchFiles('plum', { paths: 'small' })));
    const stop = new AbortController();
    setTimeout(() => stop.abort(new Error('stopped')), 100);
    const paths = Array(1e5).fill('large');
    await all(searcher.search('plum', { paths, signal: stop.signal })).catch((error) => print(error.message));
    await searcher.search('fig', { paths }).next();`;
  const result = runProgram(makeTree({ small: 'plum', large: 'fig\n'.repeat(1e6) }), program, NO_THREADS);
  t.like(result, { stdout: 'small\nstopped\n', status: 0 });
  t.regex(result.stderr, /is not watching .* cannot start a thread/);
});

test.serial('threads may read only what the process may', (t) => {
  const cwd = fs.realpathSync(makeTree({ 'open/a': 'fig', 'closed/b': 'fig' }));
  const readable = [ROOT, fs.realpathSync(path.join(ROOT, 'node_modules')), path.join(cwd, 'open')];
  const flags = [
    PERMISSION,
    '--allow-worker',
    ...readable.map((folder) => `--allow-fs-read=${path.join(folder, '*')}`),
  ];
  const program = `
    const onWarning = ({ path }) => print('refused', path);
    print(await all(library.count('fig', { paths: ['open', 'closed'], onWarning })).then(({ length }) => length));`;
  t.like(runProgram(cwd, program, { flags }), { stdout: 'refused closed\n1\n', status: 0 });
});

test.serial('spawnRg works from the embedded copy, and without threads', (t) => {
  const program = `library.spawnRg(['-c', 'fig', 'a']).on('close', print).stdout.on('data', print);`;
  for (const options of [{ entry: embeddedOnly() }, NO_THREADS])
    t.like(runProgram(makeTree(FILES), program, options), { stdout: '1\n\n0 \n', status: 0 });
});

test.serial('in a bundle, rgPath says how to ship it', (t) => {
  const program = `({ ...library }); try { library.rgPath; } catch (error) { print(error.name, error.message); }`;
  t.regex(runProgram(ROOT, program, { entry: embeddedOnly() }).stdout, /^SearchError rgPath .* external/);
});

const FAILING_SEARCH = `await all(library.search('a', { input: 'a' })).catch((error) => print(error.name, error.message));`;

test.serial('without WebAssembly, the error says so', (t) => {
  t.regex(
    runProgram(ROOT, FAILING_SEARCH, { flags: ['--jitless'] }).stdout,
    /^SearchError WebAssembly is not available/,
  );
});

(process.arch === 'x64' ? test.serial : test.skip)('without SIMD, the error says so (needs x64)', (t) => {
  const { stdout } = runProgram(ROOT, FAILING_SEARCH, { flags: ['--no-enable-sse4-1', '--no-enable-ssse3'] });
  t.regex(stdout, /^SearchError WebAssembly SIMD is not available/);
});

test.serial('without onWarning, a search sums its warnings up in one', (t) => {
  const program = `
    process.on('warning', ({ message }) => print(message));
    await all(library.search('a', { paths: ['1', '2\\x1b', '3', '4', '5'] }));
    await all(library.search('a', { paths: '6', onWarning() {} }));`;
  t.regex(
    runProgram(makeTree(), program).stdout,
    /^ugrep-ts left out .* 1: No such .*; 2\ufffd: .*; 3: .*; and 2 more\n$/,
  );
});
