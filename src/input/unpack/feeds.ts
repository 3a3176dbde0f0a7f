// Where an unpacker's bytes come from.
import { readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { CHUNK_BYTES, readWaiting } from '../descriptor.js';
import type { ReaderHooks } from '../hooks.js';
import { LINE_FEED } from '../text/detect.js';
import { ByteStream } from './byte-stream.js';

/** The descriptor's own position stays at the start, so that a filter can be given it. */
export function fileStream(descriptor: number, hooks: ReaderHooks): ByteStream {
  function* read(): Generator<Buffer> {
    const room = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let position = 0, length = 1; length > 0 && !hooks.isCancelled?.(); position += length) {
      length = readSync(descriptor, room, 0, room.length, position);
      yield room.subarray(0, length);
    }
  }
  return new ByteStream(read());
}

export function pipeStream(descriptor: number, hooks: ReaderHooks): ByteStream {
  async function* read(): AsyncGenerator<Buffer> {
    const room = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let length = 1; length > 0;) {
      // The read blocks the thread, so the work in hand goes first.
      await setImmediate();
      hooks.beforeWait?.();
      length = readWaiting(descriptor, room, 0, room.length, () => hooks.isCancelled?.() ?? false);
      yield room.subarray(0, length);
    }
  }
  return new ByteStream(read(), true);
}

export function callerStream(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, hooks: ReaderHooks): ByteStream {
  async function* read(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      if (hooks.isCancelled?.()) return;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }
  return new ByteStream(read(), true);
}

/** From a live source, whole lines of text are enough: waiting for more could hold their matches up for long. */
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
  return bytes.at(-1) === LINE_FEED && !bytes.includes(0);
}
