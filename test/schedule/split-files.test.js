// A split file is opened once: all its parts come from that one file, and it is closed however the search ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { zipOf } from '../input/writers.js';
import { runInProcess } from '../support/in-process.js';
import { commandPath, makeTree, testWith } from '../support/run.js';

const megabyte = (word) => `${`${'.'.repeat(999)}\n`.repeat(1000)}${word} needle\n`;
const text = (word, megabytes = 40) => megabyte(word).repeat(megabytes);
const archive = (word) => zipOf(Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`m${n}`, megabyte(word)])));

for (const [kind, content, flags] of [
  ['text file', text, []],
  ['zip file', archive, ['-z']],
]) {
  for (const [fate, change] of [
    ['replaced', (cwd) => fs.renameSync(path.join(cwd, 'other'), path.join(cwd, 'large'))],
    ['deleted', (cwd) => fs.rmSync(path.join(cwd, 'large'))],
  ]) {
    testWith('posix')(`a large ${kind} that is ${fate} during the search is read to its end`, async (t) => {
      const cwd = makeTree({ large: content('old'), other: content('new') });
      // All lines are printed, so the search waits at the full pipe.
      const child = spawn(process.execPath, [commandPath('ugrep'), '-J2', ...flags, '[.e]$', 'large'], { cwd });
      await once(child.stdout, 'readable');
      change(cwd);
      t.deepEqual((await textOf(child.stdout)).match(/\w+ needle/g), Array(40).fill('old needle'));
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

const many = makeTree(Object.fromEntries(Array.from({ length: 6 }, (_, n) => [n, text('old', 7)])));

testWith('linux')('no split file stays open, however the search ends', async (t) => {
  for (const flag of ['-c', '-l', '-q', '--max-files=2']) {
    await runInProcess('ugrep', ['-rJ3', flag, 'needle'], { cwd: many });
    // Workers leave a job that ended early in the background.
    for (let tries = 0; tries < 2000 && openFilesIn(many).length > 0; tries++) await setTimeout(10);
    t.deepEqual(openFilesIn(many), []);
  }
});
