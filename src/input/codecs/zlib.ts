// Deflate and brotli, through Node's zlib. Its decoders run in the thread pool, and unpack while this thread matches.
import type { Transform } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createBrotliDecompress, createInflateRaw, inflateRawSync, type Zlib } from 'node:zlib';
import { errorCode } from '../../base/errors.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import { readingAhead } from '../unpack/read-ahead.js';

/** Large steps mean few trips to the thread pool. */
const OUTPUT_BYTES = 1 << 20;
const STEP_BYTES = 128 << 10;
/** Output is handed on in pieces, between which the decoder is given more input. */
const PIECE_BYTES = 256 << 10;
const MAX_PIECES = 8;
/** A decoder that meets damage drops the output of that step, so damaged data is fed in small steps. */
const DAMAGED_STEP_BYTES = 64;
/** Up to this size, a trip to the thread pool costs more than it saves. */
const MAX_SYNC_BYTES = 2 << 20;

type CreateDecoder = (options: { chunkSize: number; readableHighWaterMark: number }) => Transform & Zlib;

/** Unpacks one deflate stream and leaves `input` right behind it. `size` is what it unpacks to, if that is known. */
export async function* inflate(input: ByteStream, format: string, size?: number): AsyncGenerator<Buffer> {
  let damagedUntil = 0;
  if ((size ?? 0) < MAX_SYNC_BYTES) {
    const bytes = await input.peek(1);
    const result = inflateSync(bytes, size);
    if (typeof result === 'object') {
      input.consume(result.engine.bytesWritten);
      return yield result.buffer;
    }
    if (result === 'damaged') damagedUntil = input.position + bytes.length;
  }
  yield* readingAhead((share) => run(createInflateRaw, share, input, format, damagedUntil));
}

export async function* unbrotli(input: ByteStream): AsyncGenerator<Buffer> {
  do yield* readingAhead((share) => run(createBrotliDecompress, share, input, 'brotli', 0));
  while (await input.skipPadding());
}

function inflateSync(bytes: Buffer, size?: number): { buffer: Buffer; engine: Zlib } | 'damaged' | 'longer' {
  // The spare byte keeps zlib from allocating a second buffer just to find the end.
  const chunkSize = Math.max(size === undefined ? 64 << 10 : size + 1, 64);
  try {
    const result: unknown = inflateRawSync(bytes, { info: true, chunkSize, maxOutputLength: MAX_SYNC_BYTES });
    return result as { buffer: Buffer; engine: Zlib };
  } catch (error) {
    return errorCode(error) === 'Z_DATA_ERROR' ? 'damaged' : 'longer';
  }
}

/** Feeds a decoder step by step: a pipeline would drop its output at an error, and lose the bytes after the stream's end. */
async function* run(
  createDecoder: CreateDecoder,
  share: number,
  input: ByteStream,
  format: string,
  damagedUntil: number,
): AsyncGenerator<Buffer> {
  // The high-water mark of one byte stops a decoder while it has unread output, which an error would discard.
  const decoder = createDecoder({ chunkSize: share * OUTPUT_BYTES, readableHighWaterMark: 1 });
  const output: Buffer[] = [];
  const start = input.position;
  let state = 'idle' as 'idle' | 'busy' | 'ended' | Error;
  let wake: (() => void) | undefined;
  const enter = (next: typeof state): void => {
    if (state === 'busy') state = next;
    wake?.();
  };
  decoder.on('error', (error) =>
    enter(errorCode(error) === 'Z_BUF_ERROR' ? input.truncationError() : corrupt(format, error.message)),
  );
  decoder.on('data', (chunk: Buffer) => {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) output.push(chunk.subarray(at, at + PIECE_BYTES));
    if (output.length > MAX_PIECES) decoder.pause();
    wake?.();
  });

  const step = async (): Promise<void> => {
    const bytes = (await input.peek(1)).subarray(0, input.position < damagedUntil ? DAMAGED_STEP_BYTES : STEP_BYTES);
    state = 'busy';
    if (bytes.length === 0) decoder.end().once('end', () => enter('ended'));
    else decoder.write(bytes, (error) => error ?? afterStep(bytes.length));
  };
  const afterStep = (offered: number): void => {
    if (decoder.destroyed) return;
    const used = start + decoder.bytesWritten - input.position;
    input.consume(used);
    enter(used < offered ? 'ended' : 'idle');
  };

  try {
    while (state !== 'ended' || output.length > 0 || decoder.readableLength > 0) {
      // A paused decoder reports the end with output still inside it. Reading emits that as data.
      if (output.length === 0 && decoder.readableLength > 0) decoder.read();
      // The next step starts before the last one's output is handed on, unless that could hold the output up.
      if (state === 'busy' && output.length > 0) await setImmediate();
      if (state === 'idle' && output.length <= (input.isLive ? 0 : MAX_PIECES))
        await step().catch((error: Error) => (state = error));
      const chunk = output.shift();
      if (output.length <= MAX_PIECES) decoder.resume();
      if (chunk !== undefined) yield chunk;
      else if (state instanceof Error) throw state;
      else if (state === 'busy') await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    decoder.destroy();
  }
}
