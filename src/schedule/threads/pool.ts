import type { Worker, WorkerOptions } from 'node:worker_threads';
import ThreadPool from 'worker-threads-pool';
import { errorCode, type SearchError } from '../../base/errors.js';
import { packageFile } from '../../package-files.js';
import { Board } from './board.js';
import { affordableThreads } from './descriptors.js';
import { Ring } from './ring.js';
import type { Assignment } from './serve.js';
import { Thread, THREAD_OPTIONS } from './thread.js';

/** No number of threads that a user asks for starts more than this. */
const MOST_THREADS = 64;

/** The shared memory of one job. The main thread is thread 0. */
export interface Shift {
  readonly board: Board;
  readonly rings: readonly Ring[];
}

/**
 * Long-lived workers that run one script, for one job at a time. The memory that they share is used again as well:
 * the garbage collector does not count it, and would let it pile up.
 */
export class Pool {
  /** Set when a worker of the current job has died. */
  failure: SearchError | undefined;
  readonly #script: string;
  readonly #options: WorkerOptions;
  readonly #starter = new ThreadPool({ max: MOST_THREADS });
  #board = Board.allocate();
  #rings: SharedArrayBuffer[] = [];
  readonly #workers: (Thread | undefined)[] = [];
  #recalled: Promise<unknown> | undefined;

  /**
   * `script` is a path within the package. Node notes every descriptor that a worker opens, to close it if the worker
   * is stopped. That costs time, and is of no use where the process ends with the job.
   */
  constructor(script: string, { endsWithProcess = false } = {}) {
    this.#options = { ...THREAD_OPTIONS, trackUnmanagedFds: !endsWithProcess };
    this.#script = packageFile(script);
  }

  async begin(makeSpec: () => Promise<unknown>, wantedThreads: number): Promise<Shift> {
    await this.#recalled;
    this.failure = undefined;
    // A worker that was stopped may not have let go of the memory yet.
    if (this.#workers.some((worker) => worker?.isAlive === false)) [this.#board, this.#rings] = [Board.allocate(), []];
    const board = new Board(this.#board);
    const threads = affordableThreads(Math.min(wantedThreads, MOST_THREADS), this.#script);
    board.clear(threads);
    while (this.#rings.length < threads) this.#rings.push(Ring.allocate(ringBytes(threads)));
    const rings = this.#rings.slice(0, threads);
    for (const ring of rings) Ring.clear(ring);
    for (let thread = 1; thread < threads; thread++) {
      if (!this.#workers[thread]?.isAlive) this.#workers[thread] = await this.#start();
    }
    const spec = await makeSpec();
    rings.forEach((ring, thread) =>
      this.#workers[thread]?.assign({ spec, thread, board: this.#board, ring } satisfies Assignment),
    );
    return { board, rings: rings.map((ring) => new Ring(ring)) };
  }

  /** Ends the job, and keeps the workers for the next. */
  end(): void {
    new Board(this.#board).close();
    this.#recalled = Promise.all(this.#workers.map(async (worker) => worker?.recall()));
  }

  close(): void {
    new Board(this.#board).close();
    for (const worker of this.#workers.splice(0)) worker?.stop();
  }

  /** A worker that the system has no room for is done without: the others claim its share. */
  async #start(): Promise<Thread | undefined> {
    try {
      const worker = await new Promise<Worker>((resolve, reject) => {
        this.#starter.acquire(this.#script, this.#options, (error, made) => (error ? reject(error) : resolve(made)));
      });
      return new Thread(worker, (error) => {
        if (!isStartFault(error.cause)) this.failure ??= error;
      });
    } catch (error) {
      if (isStartFault(error)) return undefined;
      throw error;
    }
  }
}

/** How much output a thread may hold while it waits its turn. */
function ringBytes(threads: number): number {
  if (threads <= 4) return 8 << 20;
  return threads <= 8 ? 4 << 20 : 2 << 20;
}

function isStartFault(error: unknown): boolean {
  return errorCode(error) === 'ERR_WORKER_INIT_FAILED';
}
