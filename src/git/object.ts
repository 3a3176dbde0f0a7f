import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createInflate, inflateSync, type ZlibOptions } from 'node:zlib';
import { errorCode, InputError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';

export interface GitObject {
  readonly type: 'commit' | 'tree' | 'blob' | 'tag';
  readonly bytes: Buffer;
}

/** A blob that is unpacked as it is read, since it is too large to hold. */
export interface LargeBlob {
  readonly size: number;
  chunks(): AsyncIterable<Buffer>;
}

export const LARGE_BLOB_BYTES = 32 << 20;
const STREAM_CHUNK_BYTES = 256 << 10;

export function damaged(): InputError {
  return new InputError("its object in git's repository is damaged");
}

/** Undefined if the repository lacks an object that is read, or cannot give it. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Undefined if the stream is damaged or cut short. More data may follow it. */
export function inflate(packed: Buffer, options: ZlibOptions): Buffer | undefined {
  try {
    return inflateSync(packed, options);
  } catch {
    return undefined;
  }
}

/** Unpacks `size` bytes of the stream at `start`, after leaving out the first `skipped`. More data may follow it. */
export async function* inflateChunks(file: string, start: number, size: number, skipped = 0): AsyncGenerator<Buffer> {
  const inflater = createInflate({ chunkSize: STREAM_CHUNK_BYTES });
  // The loop below meets any error again.
  pipeline(createReadStream(fsPath(file), { start, highWaterMark: STREAM_CHUNK_BYTES }), inflater, () => undefined);
  let position = -skipped;
  try {
    for await (const chunk of inflater as AsyncIterable<Buffer>) {
      yield chunk.subarray(Math.max(0, -position));
      position += chunk.length;
      if (position >= size) break;
    }
  } catch (error) {
    throw errorCode(error)?.startsWith('Z_') ? damaged() : error;
  }
  if (position !== size) throw damaged();
}
