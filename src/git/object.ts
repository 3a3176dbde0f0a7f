import { pipeline, Readable } from 'node:stream';
import { createInflate, inflateSync, type ZlibOptions } from 'node:zlib';
import { errorCode, InputError } from '../base/errors.js';

export type ObjectType = 'commit' | 'tree' | 'blob' | 'tag';

export interface GitObject {
  readonly type: ObjectType;
  readonly bytes: Buffer;
}

/** A blob that is unpacked as it is read, since it is too large to hold. */
export interface LargeBlob {
  readonly size: number;
  chunks(): AsyncIterable<Buffer>;
}

export const LARGE_BLOB_BYTES = 32 << 20;
export const STREAM_CHUNK_BYTES = 256 << 10;

export function damaged(): InputError {
  return new InputError("its object in git's repository is damaged");
}

/** Undefined if the stream is damaged or cut short. More data may follow it. */
export function inflate(packed: Buffer, options: ZlibOptions): Buffer | undefined {
  try {
    return inflateSync(packed, options);
  } catch {
    return undefined;
  }
}

/** Unpacks `size` bytes, after leaving out the first `skipped`. More data may follow the packed stream. */
export async function* inflateChunks(packed: Iterable<Buffer>, size: number, skipped = 0): AsyncGenerator<Buffer> {
  const inflater = createInflate({ chunkSize: STREAM_CHUNK_BYTES });
  // The loop below meets any error again.
  pipeline(Readable.from(packed, { highWaterMark: 1 }), inflater, () => undefined);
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
