// Presents an open input as the `ByteStream` that codecs and archive readers take.
import { setImmediate } from 'node:timers/promises';
import { LF } from '../../base/utf8.js';
import { CHUNK_BYTES } from '../descriptor.js';
import { mayGoOnAfterPause, type ReaderHooks } from '../hooks.js';
import { type AsyncInput, chunksOf, type OpenInput, type SequentialInput } from '../input.js';
import { ByteStream } from './byte-stream.js';

export function streamOf(input: OpenInput, hooks: ReaderHooks): ByteStream {
  async function* whileWanted(chunks: AsyncInput['chunks']): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (!(await mayGoOnAfterPause(hooks))) return;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }
  if (input.access === 'sequential') return new ByteStream(sequentialChunks(input, hooks), input.isLive);
  return new ByteStream(
    whileWanted(input.access === 'async' ? input.chunks : chunksOf(input, CHUNK_BYTES)),
    input.isLive,
  );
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
