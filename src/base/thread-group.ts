// Every thread of the package is started here, through `worker-threads-pool`.
import { SHARE_ENV, type Worker, type WorkerOptions } from 'node:worker_threads';
import ThreadPool from 'worker-threads-pool';
import { describeError, SearchError } from './errors.js';
import { packageFile } from '../package-files.js';

const THREAD_OPTIONS: WorkerOptions = {
  // Otherwise Node opens the process's own streams, to pass a worker's output on.
  stdout: true,
  stderr: true,
  env: SHARE_ENV,
  // The caller's flags, such as --input-type or a loader, are not meant for our scripts.
  execArgv: [],
  // Little survives a file, so a larger young generation would only add to the resident memory.
  resourceLimits: { maxYoungGenerationSizeMb: 4 },
};

/** A bounded number of threads that run one script. */
export class ThreadGroup {
  readonly #script: string;
  readonly #options: WorkerOptions;
  readonly #most: number;
  readonly #pool: ThreadPool;

  /** `script` is a path within the package. */
  constructor(script: string, most: number, options: WorkerOptions = {}) {
    this.#script = packageFile(script);
    this.#options = { ...THREAD_OPTIONS, ...options };
    this.#most = most;
    this.#pool = new ThreadPool({ max: most });
  }

  get isFull(): boolean {
    return this.#pool.size === this.#most;
  }

  /** If the group is full, this waits until a thread has exited. `onDeath` is not called for a thread that was stopped. */
  start(onDeath: (error: SearchError) => void): Promise<WorkerThread> {
    return new Promise((resolve, reject) => {
      this.#pool.acquire(this.#script, this.#options, (error, worker) =>
        error ? reject(error) : resolve(new WorkerThread(worker, onDeath)),
      );
    });
  }

  /** Resolves when all have exited. */
  stopAll(): Promise<void> {
    // The pool hands a new worker over on the next tick, and must not stop it before `WorkerThread` has wrapped it.
    return new Promise((resolve) => setImmediate(() => this.#pool.destroy(() => resolve())));
  }
}

/** A long-lived thread that does one job at a time, answers each with a message, and does not keep the process alive. */
export class WorkerThread {
  /** False once it has died or been told to stop. */
  isAlive = true;
  /** Resolves when it has answered its last job, or has exited. */
  idle = Promise.resolve();
  readonly #worker: Worker;
  #isOnline = false;
  #onIdle: (() => void) | undefined;
  #onStop: (() => void) | undefined;

  constructor(worker: Worker, onDeath: (error: SearchError) => void) {
    const die = (cause: unknown): void => {
      if (this.isAlive) onDeath(new SearchError(`a worker thread died: ${describeError(cause)}`, { cause }));
      this.isAlive = false;
      this.#onIdle?.();
    };
    this.#worker = worker;
    worker.on('online', () => (this.#isOnline = true));
    worker.on('message', () => this.#onIdle?.());
    worker.on('error', die);
    worker.on('exit', (status) => die(`it ended with status ${status}`));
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
    // The time that it takes to start does not count.
    let wasOnline = this.#isOnline;
    const timer = setInterval(() => {
      if (wasOnline) this.stop();
      wasOnline = this.#isOnline;
    }, graceMs);
    await Promise.race([this.idle, new Promise<void>((resolve) => (this.#onStop = resolve))]);
    clearInterval(timer);
  }

  /** Frees its place in the group. It may run on for a moment, or until a system call returns. */
  stop(): void {
    void this.#worker.terminate();
  }
}
