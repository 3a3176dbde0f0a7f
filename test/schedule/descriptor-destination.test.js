import test from 'ava';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { DescriptorDestination } from '../../build/schedule/descriptor-destination.js';
import { makeTree, testWith } from '../support/run.js';

const { O_NONBLOCK, O_RDONLY, O_WRONLY } = fs.constants;

/** Both ends of a FIFO. The one for writing does not block. */
function makePipe() {
  const file = path.join(makeTree(), 'pipe');
  execFileSync('mkfifo', [file]);
  return { file, reading: fs.openSync(file, O_RDONLY | O_NONBLOCK), writing: fs.openSync(file, O_WRONLY | O_NONBLOCK) };
}

testWith(
  'posix',
  'mkfifo',
  'cat',
)('all arrives through a full pipe that does not block', async (t) => {
  const { file, reading, writing } = makePipe();
  const bytes = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index).join());
  const copy = fs.openSync(`${file}.copy`, 'w');
  const reader = spawn('cat', [file], { stdio: ['ignore', copy, 'ignore'] });
  new DescriptorDestination(writing).write(bytes);
  for (const descriptor of [reading, writing, copy]) fs.closeSync(descriptor);
  await once(reader, 'exit');
  t.true(fs.readFileSync(`${file}.copy`).equals(bytes));
});

testWith('posix', 'mkfifo')('a reader that has left is told apart from a fault', (t) => {
  const { reading, writing } = makePipe();
  fs.closeSync(reading);
  t.like(
    t.throws(() => new DescriptorDestination(writing).write(Buffer.from('x'))),
    { isClosed: true },
  );
});

const hasFullDevice = fs.existsSync('/dev/full');
(hasFullDevice ? test : test.skip)(
  `a full disk is a fault${hasFullDevice ? '' : ' (skipped: needs /dev/full)'}`,
  (t) => {
    const error = t.throws(() => new DescriptorDestination(fs.openSync('/dev/full', 'w')).write(Buffer.from('x')));
    t.like(error, { isClosed: false, message: 'write error: No space left on device' });
  },
);
