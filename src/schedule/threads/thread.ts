import { SHARE_ENV, type Worker, type WorkerOptions } from 'node:worker_threads';
import { describeError, SearchError } from '../../base/errors.js';

/** How every thread of ours starts. */
export const THREAD_OPTIONS: WorkerOptions = {
  // Left to itself, Node would open the process's own streams to pass a worker's output on.
  stdout: true,
  stderr: true,
  env: SHARE_ENV,
  // The caller's flags, such as --input-type or a loader, are not meant for our scripts.
  execArgv: [],
  // Little survives a file, so a larger nursery would only add to the resident memory.
  resourceLimits: { maxYoungGenerationSizeMb: 4 },
};

/** How long a thread may take to notice that its work is no longer wanted. */
const GRACE_MS = 40;

/** A long-lived worker that does one job at a time, answers each with a message, and holds no process open. */
export class Thread {
  /** False once it has died or been stopped. */
  isAlive = true;
  readonly #worker: Worker;
  #isOnline = false;
  #idle = Promise.resolve();
  #onIdle: (() => void) | undefined;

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
  }

  assign(...message: Parameters<Worker['postMessage']>): void {
    this.#worker.postMessage(...message);
    this.#idle = new Promise((resolve) => (this.#onIdle = resolve));
  }

  /** Waits for it to leave work that it was told to drop. One that is deep in a slow match is stopped for good. */
  async recall(): Promise<void> {
    // A thread that is still starting is not slow.
    let wasOnline = this.#isOnline;
    const timer = setInterval(() => {
      if (wasOnline) this.stop();
      wasOnline = this.#isOnline;
    }, GRACE_MS);
    await this.#idle;
    clearInterval(timer);
  }

  /** It may run on for a moment, or until a system call returns. */
  stop(): void {
    this.isAlive = false;
    this.#onIdle?.();
    void this.#worker.terminate();
  }
}

/** Ends this thread with an error. A rejection alone may be only a warning, by the flags that Node was started with. */
export function dieOf(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}
