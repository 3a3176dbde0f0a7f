import { readSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { errorCode } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';

export const STANDARD_INPUT = 0;
/** Large enough that most files take one read, and small enough to waste little on one whose head says all. */
export const CHUNK_BYTES = 256 << 10;
/** Each chunk costs some JavaScript, which is too brief to get optimised. So from here on, a file's are larger. */
export const LATER_CHUNKS_FROM = 16 * CHUNK_BYTES;
export const LATER_CHUNK_BYTES = 1 << 20;
const LONGEST_NAP_MS = 20;

/** What to give `node:fs` for a path as it is shown. It is not normalised, since `..` may follow a symbolic link. */
export function locate(path: string, cwd: string | undefined): string | Buffer {
  return fsPath(cwd === undefined || isAbsolute(path) ? path : cwd + sep + path);
}

/**
 * Reads what a pipe, terminal or device has next; 0 at its end. A descriptor that was left non-blocking cannot be
 * waited on from synchronous code, so it is polled, with naps that grow while it stays silent.
 */
export function readWaiting(
  descriptor: number,
  target: Uint8Array,
  at: number,
  size: number,
  isCancelled?: () => boolean,
): number {
  for (let nap = 0.05; !isCancelled?.(); nap = Math.min(2 * nap, LONGEST_NAP_MS)) {
    try {
      return readSync(descriptor, target, at, size, null);
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if (errorCode(error) === 'EOF') break;
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, nap);
    }
  }
  return 0;
}

/** Up to `size` bytes from `position` of a regular file; fewer only at its end. */
export function readAt(
  descriptor: number,
  position: number,
  size: number,
  room: Buffer = Buffer.allocUnsafe(size),
): Buffer {
  let filled = 0;
  while (filled < size) {
    const length = readSync(descriptor, room, filled, size - filled, position + filled);
    if (length === 0) break;
    filled += length;
  }
  return room.subarray(0, filled);
}
