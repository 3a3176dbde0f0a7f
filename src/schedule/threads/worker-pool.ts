import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';
import { errorCode, type SearchError } from '../../base/errors.js';
import { ThreadGroup, ThreadStartError, type WorkerThread } from '../../base/thread-group.js';
import { MAX_THREADS_IN_ADDRESS_SPACE } from '../../kernel/address-space.js';
import { CANCEL_GRACE_MS, DESCRIPTORS_PER_THREAD, MAX_THREADS, ringBytes } from '../tuning.js';
import { BatchQueue } from './batch-queue.js';
import { RingBuffer } from './ring-buffer.js';
import type { Assignment } from './serve.js';

/** The shared memory of one job. */
export interface JobMemory {
  readonly queue: BatchQueue;
  /** By thread. The main thread is number 0. */
  readonly rings: readonly RingBuffer[];
}

/**
 * Long-lived workers that run one script, for one job at a time. Their shared memory is reused too, because the garbage
 * collector does not count it, and would let it pile up.
 */
export class WorkerPool {
  /** Set when a worker of the current job has died. */
  failure: SearchError | undefined;
  readonly #group: ThreadGroup;
  readonly #endsWithJob: boolean;
  #queue = BatchQueue.allocate();
  #rings: SharedArrayBuffer[] = [];
  /** By thread, so the first is always missing. */
  readonly #workers: (WorkerThread | undefined)[] = [];
  #lastJobLeft: Promise<unknown> | undefined;
  #isReserved = false;

  /**
   * `script` is a path within the package. Node tracks every descriptor that a worker opens, to close it if the worker is
   * stopped. That costs time, and is of no use where the process ends with the job.
   */
  constructor(script: string, { endsWithJob = false, mostWorkers = MAX_THREADS } = {}) {
    this.#endsWithJob = endsWithJob;
    this.#group = new ThreadGroup(script, mostWorkers, { trackUnmanagedFds: !endsWithJob });
  }

  /** For jobs that overlap. If it returns true, the pool is the caller's until it calls `endJob`. */
  tryReserve(): boolean {
    if (this.#isReserved) return false;
    return (this.#isReserved = true);
  }

  /** Starts the workers that are missing, and assigns the job to all of them. */
  async beginJob(makeSpec: () => Promise<unknown>, wantedThreads: number, omitsPaths: boolean): Promise<JobMemory> {
    await this.#lastJobLeft;
    this.failure = undefined;
    // A worker that was stopped may still be using the old memory.
    if (this.#workers.some((worker) => worker?.isAlive === false))
      [this.#queue, this.#rings] = [BatchQueue.allocate(), []];
    const queue = new BatchQueue(this.#queue);
    const threads = affordableThreads(Math.min(wantedThreads, MAX_THREADS, MAX_THREADS_IN_ADDRESS_SPACE));
    queue.clear(threads);
    while (this.#rings.length < threads) this.#rings.push(RingBuffer.allocate(ringBytes(threads)));
    const rings = this.#rings.slice(0, threads);
    for (const ring of rings) RingBuffer.clear(ring);
    for (let thread = 1; thread < threads; thread++) {
      if (!this.#workers[thread]?.isAlive) this.#workers[thread] = await this.#start();
    }
    const spec = await makeSpec();
    rings.forEach((ring, thread) =>
      this.#workers[thread]?.assign({ spec, thread, queue: this.#queue, ring, omitsPaths } satisfies Assignment),
    );
    return { queue, rings: rings.map((ring) => new RingBuffer(ring)) };
  }

  /** Resolves when no worker is running the job's code. */
  endJob(): Promise<unknown> {
    new BatchQueue(this.#queue).close();
    const workers = this.#workers.filter((worker) => worker !== undefined);
    // A thread that is stopped in the middle of a file may leave it open, so each first gets time to leave the job.
    this.#lastJobLeft = Promise.all(workers.map((worker) => worker.waitOrStop(CANCEL_GRACE_MS))).then(async () => {
      if (this.#endsWithJob) await this.#group.stopAll();
      this.#isReserved = false;
    });
    return Promise.all(workers.map(({ idle }) => idle));
  }

  /** A worker that cannot start is no error, since the other threads claim its share. */
  #start(): Promise<WorkerThread | undefined> {
    const onDeath = (error: SearchError): void => {
      if (!(error instanceof ThreadStartError)) this.failure ??= error;
    };
    return this.#group.start(onDeath).catch(() => undefined);
  }
}

/** How many of the wanted threads fit the limit on open files. Node cannot read that limit, so this tries it. */
function affordableThreads(wanted: number): number {
  const opened: number[] = [];
  try {
    while (opened.length < wanted * DESCRIPTORS_PER_THREAD) opened.push(openSync(devNull, 'r'));
  } catch (error) {
    // Any other error, as in a sandbox without the device, says nothing about the limit.
    if (errorCode(error) !== 'EMFILE' && errorCode(error) !== 'ENFILE') return wanted;
  } finally {
    opened.forEach(closeSync);
  }
  return Math.max(1, Math.floor(opened.length / DESCRIPTORS_PER_THREAD));
}
