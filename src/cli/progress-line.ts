// Takes the progress line off the terminal when CTRL-C ends the process. A search blocks the event loop, so a SIGINT
// listener would not run. Instead a worker thread waits inside `vm`, whose `breakOnSigint` needs no event loop.
import { writeSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

const [HIDDEN, SHOWN, LOCKED] = [0, 1, 2];
const STANDARD_ERROR = 2;
const ERASE_LINE = '\r\x1b[K';
/** The main thread holds the lock for one write, which blocks while the terminal is paused with CTRL-S. */
const LOCK_TIMEOUT_MS = 200;

/** Whether the line is on the terminal, as a lock in memory that both threads share. */
export class ProgressLine {
  readonly memory: SharedArrayBuffer;
  readonly #state: Int32Array;

  constructor(memory = new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#state = new Int32Array(memory);
  }

  get isShown(): boolean {
    return Atomics.load(this.#state, 0) === SHOWN;
  }

  /** Draws or erases the line, unless the process is already being interrupted. */
  change(write: () => void, isShown: boolean): void {
    if (Atomics.exchange(this.#state, 0, LOCKED) === LOCKED) return;
    try {
      write();
    } finally {
      Atomics.store(this.#state, 0, isShown ? SHOWN : HIDDEN);
      Atomics.notify(this.#state, 0);
    }
  }

  /** For the worker thread. It blocks until CTRL-C, erases the line, and lets the signal end the process. */
  eraseOnInterrupt(): void {
    waitForInterrupt();
    try {
      if (this.#lock() !== HIDDEN) writeSync(STANDARD_ERROR, ERASE_LINE);
    } finally {
      process.kill(process.pid, 'SIGINT');
    }
  }

  /** Returns the state before. */
  #lock(): number {
    for (;;) {
      const before = Atomics.exchange(this.#state, 0, LOCKED);
      if (before !== LOCKED || Atomics.wait(this.#state, 0, LOCKED, LOCK_TIMEOUT_MS) === 'timed-out') return before;
    }
  }
}

function waitForInterrupt(): void {
  try {
    runInNewContext(
      'Atomics.wait(cell, 0, 0)',
      { cell: new Int32Array(new SharedArrayBuffer(4)) },
      { breakOnSigint: true },
    );
  } catch (error) {
    // The error belongs to the new context, so it is no instance of this one's `Error`.
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
  }
}
