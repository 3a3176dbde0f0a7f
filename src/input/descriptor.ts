// Reading from file descriptors.
import { readSync } from 'node:fs';
import { errorCode } from '../base/errors.js';

export const STANDARD_INPUT = 0;
/** Large enough that most files take one read, and small enough to waste little on one that is dropped after its head. */
export const CHUNK_BYTES = 256 << 10;
/** The JavaScript for each chunk runs too seldom to get optimised, so from this offset on a file's chunks are larger. */
export const LATER_CHUNKS_FROM = 16 * CHUNK_BYTES;
export const LATER_CHUNK_BYTES = 1 << 20;
/** A search that shares its thread makes little output between two pauses. */
export const SHARED_THREAD_CHUNK_BYTES = 64 << 10;
export const MAX_POLL_MS = 20;

/**
 * Reads what a pipe, terminal or device has next; 0 at its end. A descriptor that was left non-blocking cannot be
 * waited on from synchronous code, so it is polled, at growing intervals, for as long as `keepsWaiting` agrees.
 */
export function readWaiting(
  descriptor: number,
  target: Uint8Array,
  at: number,
  size: number,
  keepsWaiting: () => boolean = () => true,
): number {
  for (let delay = 0.05; keepsWaiting(); delay = Math.min(2 * delay, MAX_POLL_MS)) {
    const length = readIfReady(descriptor, target, at, size);
    if (length !== undefined) return length;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
  }
  return 0;
}

/** Undefined if a non-blocking descriptor has nothing yet. */
export function readIfReady(descriptor: number, target: Uint8Array, at: number, size: number): number | undefined {
  try {
    return readSync(descriptor, target, at, size, null);
  } catch (error) {
    if (errorCode(error) === 'EAGAIN') return undefined;
    // Windows reports the end of a pipe as an error.
    if (errorCode(error) === 'EOF') return 0;
    throw error;
  }
}

/** Up to `size` bytes from `position` of a regular file; fewer only at its end. */
export function readAt(
  descriptor: number,
  position: number,
  size: number,
  target: Buffer = Buffer.allocUnsafe(size),
): Buffer {
  let filled = 0;
  while (filled < size) {
    const length = readSync(descriptor, target, filled, size - filled, position + filled);
    if (length === 0) break;
    filled += length;
  }
  return target.subarray(0, filled);
}
