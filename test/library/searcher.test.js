// A searcher in a program that runs all day.
import test from 'ava';
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { createSearcher } from 'ugrep-ts';
import { makeTree, testWith } from '../support/run.js';
import { all, runProgram } from './support.js';

const LINES = 60_000;
const linesOf = (count) => Array.from({ length: count }, (_, line) => `fig ${line + 1} ${'-'.repeat(70)}\n`).join('');
const [FILES, LINES_PER_FILE] = [600, 50];
const cwd = makeTree({
  large: linesOf(LINES),
  'large.gz': gzipSync(linesOf(LINES)),
  late: Buffer.from(linesOf(LINES).replace('fig 30000 -', 'fig 30000 café crème '), 'latin1'),
  small: 'fig\n',
  ...Object.fromEntries(Array.from({ length: FILES }, (_, file) => [`tree/${1000 + file}`, linesOf(LINES_PER_FILE)])),
});

function searcherFor(t, options) {
  const searcher = createSearcher({ cwd, ...options });
  t.teardown(searcher.close);
  return searcher;
}

test('a call takes the defaults that it knows, unless it has a value of its own', async (t) => {
  const searcher = searcherFor(t, { ignoreCase: true, maxCount: 2, context: 1 });
  const countWith = async (options) => (await all(searcher.count('FIG', { paths: 'large', ...options })))[0].count;
  t.is(await countWith({ maxCount: undefined }), 2);
  t.is(await countWith({ maxCount: 3 }), 3);
  t.is(await countWith({ ignoreCase: false }), 0);
  t.deepEqual(await all(searcher.listFiles({ glob: 'small' })), ['small']);
});

test('an option of a call outranks the default that sets the same thing', async (t) => {
  const searcher = searcherFor(t, { perlRegexp: true, ignoreCase: true, beforeContext: 2, afterContext: 2 });
  const hitsWith = (pattern, options) => all(searcher.search(pattern, { input: 'a\nb\nf.g\nfig\nFIG\n', ...options }));
  t.like(await hitsWith('f.g', { fixedStrings: true, context: 0 }), [{ line: 3, before: [], after: [] }, undefined]);
  t.like(await hitsWith('FIG', { smartCase: true }), [{ line: 5 }, undefined]);
});

for (const [options, message] of [
  [{ ignorefiles: true }, /^createSearcher has no option "ignorefiles"$/],
  [{ write: true }, /no option "write"/],
  [{ threads: 0 }, /^threads must be/],
  [{ cwd: 'no/such' }, /there is no folder/],
]) {
  test(`createSearcher refuses ${JSON.stringify(options)}`, (t) => {
    t.throws(() => createSearcher(options), { name: 'OptionError', message });
  });
}

test('onSummary comes last, and says what was left out', async (t) => {
  const summaries = [];
  const searcher = searcherFor(t, { onSummary: (summary) => summaries.push(summary) });
  await all(searcher.search('fig', { paths: 'large', maxTotal: 2 }));
  await all(searcher.search('plum', { recursive: false }));
  await all(searcher.listFiles({ maxFiles: 2 }));
  t.like(summaries, [
    { filesSearched: 1, filesMatched: 1, stoppedEarly: true },
    { filesSearched: 4, filesMatched: 0, stoppedEarly: false, leftOut: { subfolders: 1 } },
    { filesSearched: 2, stoppedEarly: true },
  ]);
});

for (const [paths, threads, expected] of [
  ['tree', 3, FILES * LINES_PER_FILE],
  ['large', 3, LINES],
  ['late', 3, LINES],
  ['large.gz', 1, LINES],
]) {
  test.serial(`searches of ${paths} that are parked again and again give every hit once, in order`, async (t) => {
    const searcher = searcherFor(t, { threads, jobs: threads, decompress: paths.endsWith('.gz') });
    const page = async (pauseEvery) => {
      const places = [];
      for await (const { path, line, text } of searcher.search('fig', { paths })) {
        if (places.push(`${path}:${line}:${text.split(' ')[1]}`) % pauseEvery === 1) await setTimeout(60);
      }
      return places.join();
    };
    const straight = await page(1);
    t.is(new Set(straight.split(',')).size, expected);
    for (const paged of [await page(7000), ...(await Promise.all([page(5000), page(9000)]))])
      t.true(paged === straight);
  });
}

test.serial('many searches that are paused inside gzip data each give every hit', async (t) => {
  const searcher = searcherFor(t, { threads: 1, decompress: true });
  const paused = Array.from({ length: 7 }, () => searcher.search('fig \\d*0 ', { paths: 'large.gz' }));
  for (const hits of paused) await hits.next();
  for (const hits of paused) t.is((await all(hits)).length, LINES / 10 - 1);
});

test.serial('a small search waits neither for an endless one, nor for a slow input', async (t) => {
  const searcher = searcherFor(t, { threads: 1 });
  const stop = new AbortController();
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }) };
  const others = [{ paths: Array(100_000).fill('large') }, { input: silent }].map((options) =>
    all(searcher.search('\\d{9}', { ...options, signal: stop.signal })),
  );
  for (let round = 0; round < 3; round++) t.is((await all(searcher.search('fig', { paths: 'small' }))).length, 1);
  stop.abort();
  await Promise.all(others.map((other) => t.throwsAsync(other, { any: true, name: 'AbortError' })));
});

test.serial('a match that takes minutes holds up no later search, even beside a paused one', async (t) => {
  const searcher = searcherFor(t);
  await searcher.search('fig', { paths: 'large' }).next();
  const stop = new AbortController();
  const progress = new EventEmitter();
  async function* input() {
    yield `${'a'.repeat(28)}!\n`.repeat(8000);
    progress.emit('read');
  }
  const slow = all(searcher.search(String.raw`(a+)+\1$`, { input: input(), perlRegexp: true, signal: stop.signal }));
  // A search that began before the slow match would have to wait for it.
  await once(progress, 'read');
  // Only the match keeps a processor busy, so this measures its progress where the clock would not.
  const before = process.cpuUsage();
  while (process.cpuUsage(before).user < 300_000) await setTimeout(50);
  for (let round = 0; round < 3; round++) t.is((await all(searcher.search('fig', { paths: 'small' }))).length, 1);
  stop.abort();
  await t.throwsAsync(slow, { any: true, name: 'AbortError' });
});

testWith('posix')('a file that is replaced under a paused search is a warning', async (t) => {
  const folder = makeTree({ f: linesOf(LINES), g: linesOf(LINES) });
  const warnings = [];
  const hits = searcherFor(t).search('fig', { cwd: folder, paths: 'f', onWarning: (one) => warnings.push(one) });
  await hits.next();
  await setTimeout(1000);
  fs.renameSync(path.join(folder, 'g'), path.join(folder, 'f'));
  const rest = await all(hits);
  // On a busy machine it may not have been parked yet, and then it reads the old file to its end.
  t.deepEqual(warnings, rest.length === LINES - 1 ? [] : [{ path: 'f', message: 'it was replaced during the search' }]);
});

/** For programs that look at their own process. */
const PROBES = `
  const fs = require('node:fs');
  const sleep = require('node:timers/promises').setTimeout;
  const threadIds = () => fs.readdirSync('/proc/self/task');
  const descriptors = () => fs.readdirSync('/proc/self/fd').flatMap((number) => {
    try { return fs.readlinkSync('/proc/self/fd/' + number); } catch { return []; }
  });
  const openFiles = () => descriptors().filter((file) => file.startsWith(process.cwd()));
  const until = async (isTrue) => { for (let tries = 0; tries < 400 && !isTrue(); tries++) await sleep(25); return isTrue(); };`;

testWith('linux')('paused searches hold no file, and a break or a bad pattern costs no thread', (t) => {
  const program = `
    const searcher = library.createSearcher({ threads: 2, decompress: true });
    for (const paths of ['large.gz', 'tree']) await all(searcher.count('fig', { paths }));
    const threads = threadIds().join();
    for (const paths of ['large', 'tree']) for await (const hit of searcher.search('fig', { paths })) break;
    await all(searcher.search('(', { paths: 'tree' })).catch(() => undefined);
    const paused = ['large', 'large.gz', 'tree'].flatMap((paths) => [1, 2, 3].map(() => searcher.search('fig', { paths })));
    for (const hits of paused) await hits.next();
    print(await until(() => openFiles().length === 0), threadIds().join() === threads, (await all(paused[0])).length);`;
  t.like(runProgram(cwd, program, { before: PROBES }), { stdout: `true true ${LINES - 1}\n`, stderr: '', status: 0 });
});

testWith('linux')('the threads of the top-level calls end when idle, also after a dropped search', (t) => {
  const program = `
    await fs.promises.stat('.');
    const before = threadIds().length;
    await (() => library.search('fig', { paths: 'large' }).next())();
    print(threadIds().length - before, await until(() => (gc(), threadIds().length === before)));
    print(await all(library.searchFiles('fig', { paths: 'small' })));`;
  t.is(runProgram(cwd, program, { before: PROBES, flags: ['--expose-gc'] }).stdout, '1 true\nsmall\n');
});

testWith('linux')(
  'overlapping, paused, dropped and aborted searches leave memory, threads and descriptors flat',
  (t) => {
    const program = `
    const searcher = library.createSearcher({ threads: 2, decompress: true });
    const uses = [
      (start) => all(start({ maxTotal: 500 })),
      async (start) => { for await (const hit of start()) break; },
      (start) => start().next(),
      async (start) => { const hits = start(); await hits.next(); await sleep(40); await hits.next(); await hits.return(); },
      (start) => all(start({ signal: AbortSignal.timeout(3) })).catch(() => undefined),
    ];
    async function measureAfter(rounds) {
      for (let round = 0; round < rounds; round++) {
        await Promise.all(['large', 'large.gz', 'tree'].flatMap((paths) =>
          uses.map((use) => use((options) => searcher.search('fig', { paths, ...options })))));
        gc();
      }
      // The same listing is counted, since a search that is not parked yet may open its next file.
      let open;
      await until(() => !(open = descriptors()).some((file) => file.startsWith(process.cwd())));
      return { megabytes: process.memoryUsage.rss() >> 20, threads: threadIds().length, descriptors: open.length };
    }
    await all(searcher.count('fig', { paths: 'tree', jobs: 2 }));
    print(JSON.stringify([await measureAfter(8), await measureAfter(${16 * (process.env.TEST_RUNS ?? 1)})]));`;
    const { stdout, stderr } = runProgram(cwd, program, { before: PROBES, flags: ['--expose-gc'] });
    t.is(stderr, '');
    const [early, { megabytes, ...late }] = JSON.parse(stdout);
    t.like(early, late);
    t.true(megabytes < Math.min(300, early.megabytes + 60), stdout);
    t.log(stdout);
  },
);
