// Presents an open input as the `ByteStream` that codecs and archive readers take.
import { setImmediate } from 'node:timers/promises';
import { LF } from '../../base/utf8.js';
import { CHUNK_BYTES } from '../descriptor.js';
import type { ReaderHooks } from '../hooks.js';
import { type AsyncInput, type OpenInput, type SeekableInput, type SequentialInput } from '../input.js';
import { ByteStream } from './byte-stream.js';

/** Most compressed files are small, and new memory for each would cost more than reading them. */
let spareBuffer: Buffer | undefined;

export function streamOf(input: OpenInput, hooks: ReaderHooks): ByteStream {
  if (input.access === 'sequential') return new ByteStream(sequentialChunks(input, hooks), input.isLive);
  if (input.access === 'async') return new ByteStream(asyncChunks(input.chunks, hooks), input.isLive);
  const chunks = seekableChunks(input, hooks);
  return new ByteStream(hooks.pause ? asyncChunks(chunks, hooks) : chunks);
}

/** A descriptor's own position stays at the start, so that a filter program can still be given it. */
function* seekableChunks(input: SeekableInput, hooks: ReaderHooks): Generator<Buffer> {
  const buffer = spareBuffer ?? Buffer.allocUnsafe(CHUNK_BYTES);
  spareBuffer = undefined;
  try {
    for (let position = 0, length = CHUNK_BYTES; length === CHUNK_BYTES; position += length) {
      hooks.checkpoint?.();
      if (hooks.isCancelled?.()) return;
      length = input.read(buffer, 0, CHUNK_BYTES, position);
      yield buffer.subarray(0, length);
    }
  } finally {
    spareBuffer = buffer;
  }
}

async function* sequentialChunks(input: SequentialInput, hooks: ReaderHooks): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let length = 1; length > 0 && !hooks.isCancelled?.();) {
    // The read blocks the thread, so pending callbacks run first.
    await setImmediate();
    hooks.beforeWait?.();
    length = input.read(buffer, 0, buffer.length);
    yield buffer.subarray(0, length);
  }
}

async function* asyncChunks(chunks: AsyncInput['chunks'], hooks: ReaderHooks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    hooks.checkpoint?.();
    await hooks.pause?.();
    if (hooks.isCancelled?.()) return;
    yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  }
}

/** The first `size` bytes. A live stream may give fewer if they are whole lines, since waiting would delay their matches. */
export async function peekHead(stream: ByteStream, size: number): Promise<Buffer> {
  if (!stream.isLive) return stream.peek(size);
  let head = await stream.peek(1);
  for (let seen = 0; head.length > seen && head.length < size && !isWholeLines(head);) {
    seen = head.length;
    head = await stream.peek(seen + 1);
  }
  return head;
}

function isWholeLines(bytes: Buffer): boolean {
  return bytes.at(-1) === LF && !bytes.includes(0);
}
