// A split file is opened once: all its parts come from that one file, and it is closed however the search ends.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { SEARCH_WORKER } from '../../build/schedule/job.js';
import { WorkerPool } from '../../build/schedule/threads/worker-pool.js';
import { zipOf } from '../input/writers.js';
import { makeTree } from '../support/run.js';
import { planFor, transcribe } from './support.js';

const pool = new WorkerPool(SEARCH_WORKER);
test.after.always(() => pool.close());

const megabyte = (word) => `${`${'.'.repeat(999)}\n`.repeat(1000)}${word} needle\n`;
const text = (word, megabytes = 40) => megabyte(word).repeat(megabytes);
const archive = (word) => zipOf(Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`m${n}`, megabyte(word)])));

for (const [kind, content, flags] of [
  ['text file', text, ''],
  ['zip file', archive, 'decompress'],
]) {
  for (const [fate, change] of [
    ['replaced', (cwd) => fs.renameSync(path.join(cwd, 'other'), path.join(cwd, 'large'))],
    ['deleted', (cwd) => fs.rmSync(path.join(cwd, 'large'))],
  ]) {
    test.serial(`a large ${kind} that is ${fate} during the search is read to its end`, async (t) => {
      const cwd = makeTree({ large: content('old'), other: content('new') });
      const changes = [change];
      const plan = await planFor(cwd, 'needle', ['large'], `jobs=2 ${flags}`);
      const result = await transcribe(plan, { pool, opened: () => changes.pop()?.(cwd) });
      t.deepEqual(result.text.match(/\w+ needle/g), Array(40).fill('old needle'));
      t.like(result, { warnings: 0, threads: 2 });
    });
  }
}

function openFilesIn(folder) {
  const targetOf = (descriptor) => {
    try {
      return fs.readlinkSync(`/proc/self/fd/${descriptor}`);
    } catch {
      return '';
    }
  };
  return fs.readdirSync('/proc/self/fd').filter((descriptor) => targetOf(descriptor).startsWith(folder));
}

const withProc = fs.existsSync('/proc/self/fd') ? test.serial : test.skip;
const many = makeTree(Object.fromEntries(Array.from({ length: 6 }, (_, n) => [n, text('old', 7)])));

for (const flags of ['count', 'files-with-matches', 'quiet', 'max-files=2']) {
  for (const [workers, hooks] of Object.entries({ 'its own workers': {}, 'a pool': { pool } })) {
    withProc(`no split file stays open after --${flags} with ${workers} (needs Linux)`, async (t) => {
      await transcribe(await planFor(many, 'needle', ['.'], `jobs=3 ${flags}`), hooks);
      // Workers leave a job that ended early in the background.
      for (let tries = 0; tries < 2000 && openFilesIn(many).length > 0; tries++) await setTimeout(10);
      t.deepEqual(openFilesIn(many), []);
    });
  }
}
