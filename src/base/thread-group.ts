// Every thread of the package is started here, through `worker-threads-pool`.
import { SHARE_ENV, type Worker, workerData, type WorkerOptions } from 'node:worker_threads';
import type ThreadPool from 'worker-threads-pool';
import { loadPackage, packageFile } from '../package-files.js';
import { describeError, errorCode, SearchError } from './errors.js';
import { delay, keepingAlive, nextTurn } from './event-loop.js';
import { IS_RESTRICTED, withoutNextTick } from './system.js';

const THREAD_MARK = 'a thread of ugrep-ts';

const THREAD_OPTIONS: WorkerOptions = {
  workerData: THREAD_MARK,
  // Otherwise Node opens the process's own streams, to pass a worker's output on.
  stdout: true,
  stderr: true,
  env: SHARE_ENV,
  // The caller's flags, such as a loader, are not meant for our scripts. But only a thread that inherits them all has the
  // process's permissions, and no others.
  execArgv: IS_RESTRICTED ? undefined : [],
  // Little survives a file, so a larger young generation would only add to the resident memory.
  resourceLimits: { maxYoungGenerationSizeMb: 4 },
};

/** Whether a `ThreadGroup` started the calling thread. */
export const IS_OWN_THREAD = workerData === THREAD_MARK;

/** The system has no resources for a thread, or the program may not start one. */
export class ThreadStartError extends SearchError {
  constructor(cause: unknown) {
    super(`cannot start a thread: ${describeError(cause)}`, { cause });
  }
}

/** Makes a pool that has no need for `process.nextTick`, and passes every failure to the callback. */
function createPool(max: number): ThreadPool {
  class Pool extends (loadPackage('worker-threads-pool') as typeof ThreadPool) {
    override acquire(script: string, ...rest: unknown[]): void {
      const [options, callback] = rest as [WorkerOptions, (error: Error | null) => void];
      try {
        withoutNextTick(() => super.acquire(script, options, callback));
      } catch (error) {
        callback(new ThreadStartError(error));
      }
    }

    override destroy(onDestroyed: () => void): void {
      withoutNextTick(() => super.destroy(onDestroyed));
    }
  }

  return new Pool({ max });
}

/** A bounded number of threads that run one script. */
export class ThreadGroup {
  readonly #script: string;
  readonly #options: WorkerOptions;
  readonly #most: number;
  /** Made for the first thread, since its package takes milliseconds to load. */
  #pool: ThreadPool | undefined;

  /** `script` is a path within the package. */
  constructor(script: string, most: number, options: WorkerOptions = {}) {
    this.#script = packageFile(script);
    this.#options = { ...THREAD_OPTIONS, ...options };
    this.#most = most;
  }

  get isFull(): boolean {
    return this.#pool?.size === this.#most;
  }

  /**
   * If the group is full, this waits until a thread has exited. `onDeath` is not called for a thread that was stopped. A
   * `ThreadStartError` may come either way: as the rejection, or a moment later through `onDeath`.
   */
  start(onDeath: (error: SearchError) => void): Promise<WorkerThread> {
    return new Promise((resolve, reject) => {
      this.#pool ??= createPool(this.#most);
      this.#pool.acquire(this.#script, this.#options, (error: Error | null, worker: Worker) =>
        error ? reject(error) : resolve(new WorkerThread(worker, onDeath)),
      );
    });
  }

  /** Resolves when all have exited. */
  async stopAll(): Promise<void> {
    // The pool hands a new worker over a moment later, and must not stop it before `WorkerThread` has wrapped it.
    await nextTurn();
    const pool = this.#pool;
    if (pool) await new Promise<void>((resolve) => pool.destroy(() => resolve()));
  }
}

/** A long-lived thread that does one job at a time, answers each with a message, and does not keep the process alive. */
export class WorkerThread {
  /** False once it has died or been told to stop. */
  isAlive = true;
  /** Resolves when it has answered its last job, or has exited. */
  idle = Promise.resolve();
  readonly #worker: Worker;
  readonly #started: Promise<unknown>;
  #onIdle: (() => void) | undefined;
  #onStop: (() => void) | undefined;

  constructor(worker: Worker, onDeath: (error: SearchError) => void) {
    const die = (cause: unknown): void => {
      if (this.isAlive) onDeath(deathBy(cause));
      this.isAlive = false;
      this.#onIdle?.();
    };
    this.#worker = worker;
    worker.on('message', () => this.#onIdle?.());
    worker.on('error', die);
    worker.on('exit', (status) => die(`it ended with status ${status}`));
    // Deno's `online` may be over by now.
    this.#started = new Promise((resolve) => worker.once('online', resolve).once('message', resolve));
    worker.unref();

    // The pool passes `terminate` a callback, for which Node prints a deprecation warning. This wrapper calls it instead.
    const terminate = worker.terminate.bind(worker);
    worker.terminate = (onExit?: () => void) => {
      this.isAlive = false;
      this.#onStop?.();
      return terminate().finally(onExit);
    };
  }

  assign(...message: Parameters<Worker['postMessage']>): void {
    this.#worker.postMessage(...message);
    this.idle = new Promise((resolve) => (this.#onIdle = resolve));
  }

  /** Waits for it to leave a job that has been cancelled. If it takes too long, as in a slow match, it is stopped. */
  async waitOrStop(graceMs: number): Promise<void> {
    if (!this.isAlive) return;
    const stopped = new Promise<void>((resolve) => (this.#onStop = resolve));
    // The time that it takes to start does not count.
    const overdue = this.#started.then(() => delay(graceMs)).then(() => 'overdue');
    if ((await keepingAlive(Promise.race([this.idle, stopped, overdue]))) === 'overdue') this.stop();
  }

  /** Frees its place in the group. It may run on for a moment, or until a system call returns. */
  stop(): void {
    void this.#worker.terminate();
  }
}

function deathBy(cause: unknown): SearchError {
  if (errorCode(cause) === 'ERR_WORKER_INIT_FAILED') return new ThreadStartError(cause);
  return new SearchError(`a worker thread died: ${describeError(cause)}`, { cause });
}
