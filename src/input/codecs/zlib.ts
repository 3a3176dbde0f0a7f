// Deflate and brotli, through Node's zlib. Its engines run in the thread pool, and unpack while this thread matches.
import type { Transform } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createBrotliDecompress, createInflateRaw, inflateRawSync, type Zlib } from 'node:zlib';
import { errorCode } from '../../base/errors.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/faults.js';

/** Large steps mean few trips to the thread pool. */
const OUTPUT_BYTES = 1 << 20;
const STEP_BYTES = 128 << 10;
/** Output is handed on in pieces, between which the engine is given its next step. */
const PIECE_BYTES = 256 << 10;
const MOST_PIECES = 8;
/** An engine that meets damage drops the output of that step, so data known to be damaged goes in small ones. */
const CAREFUL_STEP_BYTES = 64;
/** Up to this size, a trip to the thread pool costs more than it saves. */
const AT_ONCE_BYTES = 2 << 20;

/** With a mark of one byte, an engine takes no further step while any output is waiting inside it. */
const STREAM_OPTIONS = { chunkSize: OUTPUT_BYTES, readableHighWaterMark: 1 };

/** Unpacks one deflate stream and leaves `input` right behind it. `size` is what it unpacks to, if that is known. */
export async function* inflate(input: ByteStream, format: string, size?: number): AsyncGenerator<Buffer> {
  let carefulUntil = 0;
  if ((size ?? 0) < AT_ONCE_BYTES) {
    const bytes = await input.peek(1);
    const result = inflateAtOnce(bytes, size);
    if (typeof result === 'object') {
      input.consume(result.engine.bytesWritten);
      return yield result.buffer;
    }
    if (result === 'damaged') carefulUntil = input.position + bytes.length;
  }
  yield* run(createInflateRaw(STREAM_OPTIONS), input, format, carefulUntil);
}

export async function* unbrotli(input: ByteStream): AsyncGenerator<Buffer> {
  do yield* run(createBrotliDecompress(STREAM_OPTIONS), input, 'brotli', 0);
  while (await input.skipPadding());
}

function inflateAtOnce(bytes: Buffer, size?: number): { buffer: Buffer; engine: Zlib } | 'damaged' | 'longer' {
  // With a byte to spare, the engine sees the end without asking for a second buffer.
  const chunkSize = Math.max(size === undefined ? 64 << 10 : size + 1, 64);
  try {
    const result: unknown = inflateRawSync(bytes, { info: true, chunkSize, maxOutputLength: AT_ONCE_BYTES });
    return result as { buffer: Buffer; engine: Zlib };
  } catch (error) {
    return errorCode(error) === 'Z_DATA_ERROR' ? 'damaged' : 'longer';
  }
}

/** Drives an engine by hand: a pipeline would drop its output at a fault, and lose the bytes after the stream's end. */
async function* run(
  engine: Transform & Zlib,
  input: ByteStream,
  format: string,
  carefulUntil: number,
): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  const start = input.position;
  let state = 'idle' as 'idle' | 'busy' | 'ended' | Error;
  let wake: (() => void) | undefined;
  const enter = (next: typeof state): void => {
    if (state === 'busy') state = next;
    wake?.();
  };
  engine.on('error', (error) =>
    enter(errorCode(error) === 'Z_BUF_ERROR' ? input.shortage() : corrupt(format, error.message)),
  );
  engine.on('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) output.push(chunk.subarray(at, at + PIECE_BYTES));
    if (output.length > MOST_PIECES) engine.pause();
    wake?.();
  });

  const step = async (): Promise<void> => {
    const bytes = (await input.peek(1)).subarray(0, input.position < carefulUntil ? CAREFUL_STEP_BYTES : STEP_BYTES);
    state = 'busy';
    if (bytes.length === 0) engine.end().once('end', () => enter('ended'));
    else engine.write(bytes, (error) => error ?? afterStep(bytes.length));
  };
  const afterStep = (offered: number): void => {
    if (engine.destroyed) return;
    const used = start + engine.bytesWritten - input.position;
    input.consume(used);
    enter(used < offered ? 'ended' : 'idle');
  };

  try {
    while (state !== 'ended' || output.length > 0 || engine.readableLength > 0) {
      // A paused engine reports the end with output still inside it. Reading emits that as data.
      if (output.length === 0 && engine.readableLength > 0) engine.read();
      // The next step starts before the last one's output is handed on, unless that could hold the output up.
      if (state === 'busy' && output.length > 0) await setImmediate();
      if (state === 'idle' && output.length <= (input.isLive ? 0 : MOST_PIECES))
        await step().catch((error: Error) => (state = error));
      const chunk = output.shift();
      if (output.length <= MOST_PIECES) engine.resume();
      if (chunk !== undefined) yield chunk;
      else if (state instanceof Error) throw state;
      else if (state === 'busy') await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    engine.destroy();
  }
}
