import { createHash } from 'node:crypto';
import test from 'ava';
import fc from 'fast-check';
import { runJob } from '../../../build/schedule/threads/run-job.js';
import { WorkerPool } from '../../../build/schedule/threads/worker-pool.js';
import { createTask } from './scripted-task.js';
import { seeded } from '../../support/seeded.js';

const SCRIPT = 'test/schedule/threads/scripted-task.js';
const pool = new WorkerPool(SCRIPT);

/** Runs the steps, each `[size, manner]`, and returns a digest of all that the collector heard. */
async function run(steps, { threads, workers = pool, death, enough = Infinity }) {
  const hash = createHash('md5');
  let tallies = 0;
  const hear = (value) => collector.isDone || hash.update(value instanceof Uint8Array ? value : JSON.stringify(value));
  const collector = {
    get isDone() {
      return tallies >= enough;
    },
    open: hear,
    write: hear,
    note: hear,
    endSource: (summary) => hear(summary) && tallies++,
    checkpoint() {},
    beforeWait() {},
  };
  async function openFiles(warn) {
    const rest = steps.entries();
    return {
      next() {
        const [number, [size, manner] = []] = rest.next().value ?? [];
        if (manner === 'unlisted') warn({ path: String(number), message: 'from the walk' });
        const path = `${number}:${size}:${manner}`;
        return manner && { path, kind: manner === 'stream' ? 'stream' : 'disk', needsMagic: false };
      },
    };
  }
  const arrivals = threads > 1 ? new Int32Array(new SharedArrayBuffer(4)) : undefined;
  // The effort makes every file a batch.
  const job = {
    makeSpec: async () => ({ arrivals, death }),
    createTask,
    workers,
    threads,
    openFiles,
    effort: 64,
    eagerness: 'asked',
  };
  const used = await runJob(job, collector);
  return { digest: hash.digest('hex'), tallies: Math.min(tallies, enough), used };
}

const plain = (count, size = 10) => Array.from({ length: count }, () => [size, 'plain']);

async function checkAgainstOneThread(t, steps, options) {
  const { used, ...expected } = await run(steps, { ...options, threads: 1 });
  t.is(used, 1);
  t.deepEqual(await run(steps, options), { ...expected, used: options.threads });
}

test.serial('the collector hears the same from any number of threads', async (t) => {
  const manner = fc.constantFrom('plain', 'plain', 'async', 'warn', 'member', 'stream', 'unlisted', '\udce9');
  const steps = fc.array(fc.tuple(fc.nat(3000), manner), { minLength: 20, maxLength: 700, size: 'max' });
  const property = fc.asyncProperty(steps, fc.integer({ min: 2, max: 4 }), fc.nat(1400), (list, threads, enough) =>
    checkAgainstOneThread(t, list, { threads, enough: enough + 1 }),
  );
  await fc.assert(property, seeded(25));
});

test.serial('output larger than the rings waits behind slow files', (t) => {
  const round = [[1, 'slow'], [1, 'slow'], ...plain(3, 9_000_000)];
  return checkAgainstOneThread(t, [...plain(16), ...round, ...round], { threads: 3 });
});

test.serial('notes and names of any length cross threads', (t) => {
  const steps = [...plain(16), [1, 'slow'], ...Array(6).fill([400_000, 'warn']), [5, 'x'.repeat(20_000)], [1, 'plain']];
  return checkAgainstOneThread(t, steps, { threads: 2 });
});

test.serial('a little work starts no worker', async (t) => {
  const collector = { isDone: false, checkpoint() {} };
  const files = [{ path: 'a', kind: 'disk', needsMagic: false }];
  const openFiles = async () => ({ next: () => files.pop() });
  const job = {
    makeSpec: async () => undefined,
    createTask: async () => ({ process() {} }),
    workers: 'missing.js',
    threads: 8,
    openFiles,
  };
  t.is(await runJob(job, collector), 1);
});

for (const [death, message] of [
  ['throw', 'a worker thread died: a bug'],
  ['exit', 'a worker thread died: it ended with status 3'],
]) {
  test.serial(`a worker's death by ${death} is reported, and the pool recovers`, async (t) => {
    await t.throwsAsync(run(plain(5000, 1), { threads: 2, death }), { name: 'SearchError', message });
    await checkAgainstOneThread(t, plain(50), { threads: 2 });
  });
}

test.serial('a job can have workers of its own', (t) =>
  checkAgainstOneThread(t, plain(50), { threads: 2, workers: SCRIPT }),
);
