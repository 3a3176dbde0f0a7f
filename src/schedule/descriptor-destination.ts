import { writeSync } from 'node:fs';
import { describeError, errorCode, SearchError } from '../base/errors.js';
import type { Destination } from '../output/destination.js';
import { MAX_SLEEP_MS } from './tuning.js';

/** What a write gets when the reader has gone: from a pipe, from a socket, and from a pipe on Windows. */
const CLOSED_CODES = ['EPIPE', 'ECONNRESET', 'EOF'];

/** The output could not be written. */
export class OutputError extends SearchError {
  override name = 'OutputError';
  /** The reading program has closed its end, as `head` does. That is not reported as an error. */
  readonly isClosed: boolean;

  constructor(cause: unknown) {
    super(`write error: ${describeError(cause)}`, { cause });
    this.isClosed = CLOSED_CODES.includes(errorCode(cause) ?? '');
  }
}

/** Writes to a file descriptor, and returns only when all is written: a slow reader slows the search. */
export class DescriptorDestination implements Destination {
  readonly #descriptor: number;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  write(bytes: Uint8Array): void {
    for (let written = 0; written < bytes.length;) written += this.#writeSome(bytes, written);
  }

  /** A descriptor that is non-blocking cannot be waited on from synchronous code, so it is polled at growing intervals. */
  #writeSome(bytes: Uint8Array, from: number): number {
    for (let delay = 0.05; ; delay = Math.min(2 * delay, MAX_SLEEP_MS)) {
      try {
        return writeSync(this.#descriptor, bytes, from, bytes.length - from);
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') throw new OutputError(error);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
      }
    }
  }
}
