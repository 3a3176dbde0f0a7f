// What can go wrong around a search: the files, the descriptors, the reader of the output.
import test from 'ava';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { planFor, searchInto, transcribe } from '../schedule/support.js';
import { runExample } from '../support/examples.js';
import { commandPath, makeTree, native, ROOT, run, testWith } from '../support/run.js';

const unprivileged = process.getuid?.() === 0 ? 'setpriv --bounding-set=-dac_override,-dac_read_search' : '';
const manyFiles = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n % 40}/${n}`, 'fig\n']));

test('a bad pattern gets a mark under the place, and no stack trace', (t) => {
  t.like(run('ugrep', ['漢[a', '-']), {
    stderr: 'ugrep: this [ is never closed; to find the text as it stands, use -F\n    漢[a\n      ^\n',
    status: 2,
  });
});

/** Searches `a` and `b`, and calls `meddle` at the first output. */
async function searchWhile(meddle, flags) {
  // Two threads can hold 16 MiB of output, so neither reaches the end of `a` before then.
  const cwd = makeTree({ a: `fig\n${`${'fig '.repeat(250)}\n`.repeat(24_000)}`, b: 'fig in b\n' });
  let text = '';
  const take = (bytes) => {
    if (text === '') meddle(path.join(cwd, 'a'), path.join(cwd, 'b'));
    text = (text + Buffer.from(bytes)).slice(-200);
  };
  await searchInto(take, await planFor(cwd, 'fig', ['a', 'b'], flags));
  return text;
}

for (const flags of ['jobs=1', 'jobs=2']) {
  test(`a file that grows is read to its new end, with ${flags}`, async (t) => {
    t.regex(await searchWhile((a) => fs.appendFileSync(a, 'late fig\n'), flags), /a:late fig\nb:fig in b\n$/);
  });

  test(`a file that shrinks does not end the search, with ${flags}`, async (t) => {
    t.regex(await searchWhile((a) => fs.truncateSync(a, 10), flags), /\nb:fig in b\n$/);
  });
}

test('a file that vanishes before its turn is named', async (t) => {
  t.regex(await searchWhile((_, b) => fs.rmSync(b), 'jobs=1'), /\[b: No such file or directory\]\n$/);
});

testWith('linux', 'setpriv')('a file or folder without permission is named, and the search goes on', (t) => {
  const cwd = makeTree({ a: 'fig\n', b: 'fig\n', 'c/d': 'fig\n' });
  t.is(
    runExample(`chmod 0 a c; ${unprivileged} ug -r fig . >../out; echo $?; chmod 700 c; cat ../out`, cwd),
    'ug: a: Permission denied\nug: c: Permission denied\n2\nb:fig\n',
  );
});

testWith('linux', 'setpriv')('a folder that a quoted glob cannot look into is named', (t) => {
  const cwd = makeTree({ 'a/x': 'fig\n', 'b/x': 'fig\n' });
  t.is(
    runExample(`chmod 0 a; ${unprivileged} ug fig '*/x' >../out; echo $?; chmod 700 a; cat ../out`, cwd),
    'ug: a: Permission denied\n2\nb/x:fig\n',
  );
});

test('where a read may stop short, as on FUSE, a file is still read to its end', (t) => {
  const files = { 'd/small': `${'x\n'.repeat(3000)}fig\n`, large: `${'x\n'.repeat(300_000)}fig\n` };
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(path.join(ROOT, 'test/cli/short-reads.cjs'))}` };
  t.is(run('ug', ['-rn', 'fig'], { files, env }).stdout, native('large:300001:fig\nd/small:3001:fig\n'));
});

testWith('linux', 'wc')('64 descriptors are enough for any number of threads', (t) => {
  t.is(runExample('ulimit -n 64; ug -J16 -l fig . -r | wc -l', makeTree(manyFiles(800))), '800\n');
});

testWith('linux')('folders may be 1,000 deep', (t) => {
  t.like(run('ug', ['-rh', 'fig'], { files: { [`${'d/'.repeat(1000)}f`]: 'fig\n' } }), { stdout: 'fig\n', status: 0 });
});

testWith('posix')('the output file is not searched', (t) => {
  const cwd = makeTree({ a: 'fig\n'.repeat(50_000) });
  t.is(runExample('ug -r fig >z; echo $?; ug -c fig z', cwd), '0\n50000\n');
});

test('line numbers and offsets are right beyond 4 GiB', async (t) => {
  const input = [...Array(4200).fill(Buffer.from(`${'.'.repeat(2 ** 16 - 1)}\n`.repeat(16))), Buffer.from('fig\n')];
  const { text } = await transcribe(await planFor('.', 'fig', ['-'], 'line-number byte-offset'), { input });
  t.is(text, `${4200 * 16 + 1}:${4200 * 2 ** 20}:fig\n`);
});

testWith('linux')('a reader that stalls holds the search up, and CTRL-C ends it', async (t) => {
  const cwd = makeTree({ big: 'a fig on a line\n'.repeat(4_000_000) });
  const child = spawn(process.execPath, [commandPath('ug'), '-J2', '-n', 'fig', ...Array(20).fill('big')], { cwd });
  await once(child.stdout, 'readable');
  await setTimeout(1500);
  const [, bytesRead] = /rchar: (\d+)/.exec(fs.readFileSync(`/proc/${child.pid}/io`, 'utf8'));
  t.true(Number(bytesRead) < 64e6, `${bytesRead} bytes were read`);
  child.kill('SIGINT');
  t.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
});

test('a worker that dies is reported, with status 2', (t) => {
  // The main thread holds its first file until the worker has taken one.
  const fault = `const threads = require('worker_threads');
    const fs = require('fs');
    const { openSync } = fs;
    const taken = threads.workerData?.taken ?? new Int32Array(new SharedArrayBuffer(4));
    fs.openSync = (file, ...rest) => {
      if (/^\\d/.test(file) && threads.isMainThread) Atomics.wait(taken, 0, 0);
      else if (/^\\d/.test(file)) taken.fill(1), Atomics.notify(taken, 0), process.exit(7);
      return openSync(file, ...rest);
    };
    threads.Worker = class extends threads.Worker {
      constructor(script, options) {
        super(script, { ...options, execArgv: ['-r', __filename], workerData: { taken } });
      }
    };`;
  const cwd = makeTree({ 'fault.cjs': fault, ...manyFiles(400) });
  const args = ['-r', './fault.cjs', commandPath('ug'), '-J2', '-rl', 'fig'];
  const { stderr, status } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  t.deepEqual([stderr, status], ['ug: a worker thread died: it ended with status 7\n', 2]);
});
