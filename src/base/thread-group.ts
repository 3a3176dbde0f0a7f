// Every thread of the package is started here.
import type { Worker, WorkerOptions } from 'node:worker_threads';
import type ThreadPool from 'worker-threads-pool';
import { loadPackage, packageFile } from '../package-files.js';
import { describeError, errorCode, SearchError } from './errors.js';
import { delay, keepingAlive, loadThreads } from './event-loop.js';
import { IS_RESTRICTED } from './system.js';

const THREAD_MARK = 'a thread of ugrep-ts';

const THREAD_OPTIONS: WorkerOptions = {
  workerData: THREAD_MARK,
  // Otherwise Node opens the process's own streams, to pass a worker's output on.
  stdout: true,
  stderr: true,
  // The caller's flags, such as a loader, are not meant for our scripts. But only a thread that inherits them all has the
  // process's permissions, and no others.
  execArgv: IS_RESTRICTED ? undefined : [],
  // Little survives a file, so a larger young generation would only add to the resident memory.
  resourceLimits: { maxYoungGenerationSizeMb: 4 },
};

/** Whether a `ThreadGroup` started the calling thread. */
export function isOwnThread(): boolean {
  return loadThreads().workerData === THREAD_MARK;
}

/** The system has no resources for a thread, or the program may not start one. */
export class ThreadStartError extends SearchError {
  constructor(cause: unknown) {
    super(`cannot start a thread: ${describeError(cause)}`, { cause });
  }
}

/**
 * Threads that run one script. `worker-threads-pool` starts them and bounds their number, unless there is only one at a
 * time: it hands a thread over through `process.nextTick`, which a test runner may have replaced on the thread of the
 * library's caller. Its `destroy` is not used, since that calls `terminate` in a way that Node has dropped.
 */
export class ThreadGroup {
  readonly #script: string;
  readonly #options: WorkerOptions;
  readonly #most: number;
  readonly #threads = new Set<Promise<WorkerThread>>();
  /** Made for the first thread, since its package takes milliseconds to load. */
  #pool: ThreadPool | undefined;

  /** `script` is a path within the package. */
  constructor(script: string, most: number, options: WorkerOptions = {}) {
    this.#script = packageFile(script);
    this.#options = { ...THREAD_OPTIONS, env: loadThreads().SHARE_ENV, ...options };
    this.#most = most;
  }

  /**
   * If the pool is full, this waits until a thread has exited. `onDeath` is not called for a thread that was stopped. A
   * `ThreadStartError` may come either way: as the rejection, or a moment later through `onDeath`.
   */
  start(onDeath: (error: SearchError) => void): Promise<WorkerThread> {
    const starting = this.#acquire().then(
      (worker) => new WorkerThread(worker, onDeath),
      (error: unknown) => Promise.reject(new ThreadStartError(error)),
    );
    const forget = (): boolean => this.#threads.delete(starting);
    this.#threads.add(starting);
    starting.then((thread) => thread.exited).then(forget, forget);
    return starting;
  }

  /** Resolves when all have exited. */
  async stopAll(): Promise<void> {
    const stop = (thread: WorkerThread): Promise<void> => {
      thread.stop();
      return thread.exited;
    };
    await Promise.allSettled([...this.#threads].map((starting) => starting.then(stop)));
  }

  async #acquire(): Promise<Worker> {
    if (this.#most === 1) return new (loadThreads().Worker)(this.#script, this.#options);
    const pool = (this.#pool ??= new (loadPackage('worker-threads-pool') as typeof ThreadPool)({ max: this.#most }));
    return new Promise((resolve, reject) =>
      pool.acquire(this.#script, this.#options, (error, worker) => (error ? reject(error) : resolve(worker))),
    );
  }
}

/** A long-lived thread that answers each job with a message, and does not keep the process alive. */
export class WorkerThread {
  /** False once it has died or been told to stop. */
  isAlive = true;
  /** How many jobs it has not answered yet. */
  jobs = 0;
  /** Resolves when it has answered all its jobs, or has exited. */
  idle = Promise.resolve();
  readonly exited: Promise<void>;
  readonly #worker: Worker;
  readonly #started: Promise<unknown>;
  #onIdle: (() => void) | undefined;

  constructor(worker: Worker, onDeath: (error: SearchError) => void) {
    const die = (cause: unknown): void => {
      const wasAlive = this.isAlive;
      this.isAlive = false;
      if (wasAlive) onDeath(deathBy(cause));
      this.#onIdle?.();
    };
    this.#worker = worker;
    worker.on('message', () => --this.jobs === 0 && this.#onIdle?.());
    worker.on('error', die);
    worker.on('exit', (status) => die(`it ended with status ${status}`));
    this.exited = new Promise((resolve) => worker.once('exit', () => resolve()));
    // Deno's `online` may be over by now.
    this.#started = new Promise((resolve) => worker.once('online', resolve).once('message', resolve));
    worker.unref();
  }

  assign(...message: Parameters<Worker['postMessage']>): void {
    this.#worker.postMessage(...message);
    if (this.jobs++ === 0) this.idle = new Promise((resolve) => (this.#onIdle = resolve));
  }

  /** Waits for it to leave jobs that have been cancelled. If it takes too long, as in a slow match, it is stopped. */
  async waitOrStop(graceMs: number): Promise<void> {
    if (!this.isAlive || this.jobs === 0) return;
    // The time that it takes to start does not count.
    const overdue = this.#started.then(() => delay(graceMs)).then(() => 'overdue');
    if ((await keepingAlive(Promise.race([this.idle, overdue]))) === 'overdue') this.stop();
  }

  /** It may run on for a moment, or until a system call returns. */
  stop(): void {
    this.isAlive = false;
    void this.#worker.terminate();
  }
}

function deathBy(cause: unknown): SearchError {
  if (errorCode(cause) === 'ERR_WORKER_INIT_FAILED') return new ThreadStartError(cause);
  return new SearchError(`a worker thread died: ${describeError(cause)}`, { cause });
}
