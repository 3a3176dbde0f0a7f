import { CHUNK_BYTES } from '../descriptor.js';
import type { SeekableInput } from '../input.js';
import { type ByteStream, collect } from './byte-stream.js';
import { truncated } from './errors.js';
import type { Item, RandomAccess } from './format.js';

/** The most that is held of a file which must be read out of order, but comes from a pipe or another archive. */
const MAX_IN_MEMORY_BYTES = 512 << 20;

/** Reads ahead, since the headers and members of an archive are mostly small and in order. */
export function fileAccess(input: SeekableInput): RandomAccess {
  const size = input.size();
  let start = 0;
  let buffer: Buffer = Buffer.alloc(0);
  let cached = buffer;
  return {
    size,
    read(position, length) {
      if (position >= size) return Buffer.alloc(0);
      if (position < start || position + length > start + cached.length) {
        start = position;
        const wanted = Math.min(Math.max(length, CHUNK_BYTES), size - position);
        if (wanted > buffer.length) buffer = Buffer.allocUnsafe(wanted);
        cached = buffer.subarray(0, input.read(buffer, 0, wanted, position));
      }
      return cached.subarray(position - start, position - start + length);
    },
  };
}

/** Undefined unless the item's bytes are those of a file that can be read in any order. */
export function storedAccessTo({ origin }: Item): RandomAccess | undefined {
  return origin?.input.access === 'seekable' ? fileAccess(origin.input) : undefined;
}

export async function randomAccessTo(item: Item, format: string): Promise<RandomAccess> {
  return storedAccessTo(item) ?? memoryAccess(item.stream, format);
}

export async function memoryAccess(stream: ByteStream, format: string): Promise<RandomAccess> {
  const what = `${format} in a pipe or an archive must be held in memory, and this one`;
  const bytes = await collect(stream.take(), MAX_IN_MEMORY_BYTES, what);
  return { size: bytes.length, read: (position, length) => bytes.subarray(position, position + length) };
}

export function readExactly(access: RandomAccess, position: number, length: number): Buffer {
  const bytes = access.read(position, length);
  if (bytes.length < length) throw truncated();
  return bytes;
}

export function* readRange(access: RandomAccess, start: number, length: number): Generator<Buffer> {
  for (let done = 0; done < length;) {
    const chunk = access.read(start + done, Math.min(length - done, CHUNK_BYTES));
    if (chunk.length === 0) throw truncated();
    done += chunk.length;
    yield chunk;
  }
}
