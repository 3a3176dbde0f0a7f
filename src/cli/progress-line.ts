// Takes the progress line off the terminal when CTRL-C ends the process. A search blocks the event loop, so a SIGINT
// listener would not run. Instead a worker thread waits inside `vm`, whose `breakOnSigint` needs no event loop.
import { writeSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { errorCode } from '../base/errors.js';

/** The values of `state`, one number that both threads share, and that is also their lock. */
export const [HIDDEN, SHOWN, LOCKED] = [0, 1, 2];
const STANDARD_ERROR = 2;
const ERASE_LINE = '\r\x1b[K';
/** The main thread holds the lock for one write, which blocks while the terminal is paused with CTRL-S. */
const LOCK_TIMEOUT_MS = 200;

/** Draws or erases the line, unless the process is already being interrupted. */
export function changeLine(state: Int32Array, next: number, write: () => void): void {
  if (Atomics.exchange(state, 0, LOCKED) === LOCKED) return;
  try {
    write();
  } finally {
    Atomics.store(state, 0, next);
    Atomics.notify(state, 0);
  }
}

/** For the worker thread. It blocks until CTRL-C, erases the line, and lets the signal end the process. */
export function eraseOnInterrupt(state: Int32Array): void {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  try {
    runInNewContext('Atomics.wait(cell, 0, 0)', { cell }, { breakOnSigint: true });
  } catch (error) {
    if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
  }
  try {
    if (lock(state) !== HIDDEN) writeSync(STANDARD_ERROR, ERASE_LINE);
  } finally {
    process.kill(process.pid, 'SIGINT');
  }
}

/** Returns the state before. */
function lock(state: Int32Array): number {
  for (;;) {
    const before = Atomics.exchange(state, 0, LOCKED);
    if (before !== LOCKED || Atomics.wait(state, 0, LOCKED, LOCK_TIMEOUT_MS) === 'timed-out') return before;
  }
}
