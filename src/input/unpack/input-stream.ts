// Presents an open input as the `ByteStream` that codecs and archive readers take.
import { setImmediate } from 'node:timers/promises';
import { LF } from '../../base/utf8.js';
import { CHUNK_BYTES } from '../descriptor.js';
import type { ReaderHooks } from '../hooks.js';
import { inChunks, type AsyncInput, type OpenInput, type SeekableInput, type SequentialInput } from '../input.js';
import { ByteStream } from './byte-stream.js';

export function streamOf(input: OpenInput, hooks: ReaderHooks): ByteStream {
  if (input.access === 'seekable' && hooks.pause) return streamOf(inChunks(input, CHUNK_BYTES), hooks);
  if (input.access === 'seekable') return new ByteStream(seekableChunks(input, hooks));
  const chunks = input.access === 'sequential' ? sequentialChunks(input, hooks) : asyncChunks(input, hooks);
  return new ByteStream(chunks, input.isLive);
}

/** A descriptor's own position stays at the start, so that a filter program can still be given it. */
function* seekableChunks(input: SeekableInput, hooks: ReaderHooks): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let position = 0, length = 1; length > 0; position += length) {
    hooks.checkpoint?.();
    if (hooks.isCancelled?.()) return;
    length = input.read(buffer, 0, buffer.length, position);
    yield buffer.subarray(0, length);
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

async function* asyncChunks(input: AsyncInput, hooks: ReaderHooks): AsyncGenerator<Buffer> {
  for await (const chunk of input.chunks) {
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
