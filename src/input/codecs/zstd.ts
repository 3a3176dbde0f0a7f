// Zstandard (RFC 8878), through the reference decoder in the zstddec package. That can neither wait for input nor
// report damage, so frames are cut into blocks here, and it is given one piece at a time.
import type { ZSTDDecoder } from 'zstddec/stream';
import { LimitError } from '../../base/errors.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge, wrongMagic } from '../unpack/errors.js';

const FRAME = 0xfd2fb528;
/** With any last hexadecimal digit. */
const SKIPPABLE_FRAME = 0x184d2a50;
const FLAGS_AT = 4;
const HAS_CHECKSUM = 0x04;
const IS_SINGLE_SEGMENT = 0x20;
const BLOCK_HEADER_BYTES = 3;
const RUN_BLOCK = 1;
const DAMAGED_BLOCK = 'a block is damaged';
/** The decoder's own limit, which is also that of the zstd command without `--long`. */
const MAX_WINDOW_BYTES = 128 << 20;
/** The decoder never frees the memory of a damaged frame. Beyond this much, it would fail on sound frames too. */
const MAX_LEAK_BYTES = 1 << 30;
const CONTEXT_BYTES = 1 << 20;

let leakedBytes = 0;

export async function* unzstd(input: ByteStream): AsyncGenerator<Buffer> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  do {
    const start = await input.require(4);
    if (start.readUInt32LE() === FRAME) yield* readFrame(input, decoder);
    else if ((start.readUInt32LE() & ~0xf) !== SKIPPABLE_FRAME) throw wrongMagic('zstd', input.position);
    else await input.skipTo((await input.read(8)).readUInt32LE(4) + input.position);
  } while (await input.skipPadding());
}

async function* readFrame(input: ByteStream, decoder: ZSTDDecoder): AsyncGenerator<Buffer> {
  if (leakedBytes > MAX_LEAK_BYTES) throw new LimitError('too many damaged zstd streams came before this one');
  const { header, windowBytes } = await readFrameHeader(input);
  const hasChecksum = (header[FLAGS_AT] & HAS_CHECKSUM) !== 0;
  const frame = new FrameDecoder(decoder, windowBytes);
  try {
    frame.decode(header, 'bad header');
    for (let isLast = false; !isLast;) {
      const bytes = await input.require(BLOCK_HEADER_BYTES);
      const word = bytes.readUIntLE(0, BLOCK_HEADER_BYTES);
      isLast = (word & 1) === 1;
      const size = BLOCK_HEADER_BYTES + (((word >> 1) & 3) === RUN_BLOCK ? 1 : word >> 3);
      const block = input.takeIfBuffered(size);
      if (block) yield frame.decode(block, DAMAGED_BLOCK);
      else for await (const piece of input.take(size)) yield frame.decode(piece, DAMAGED_BLOCK);
    }
    if (hasChecksum) frame.decode(await input.read(4), 'wrong checksum');
    frame.finish();
  } finally {
    frame.release();
  }
}

async function readFrameHeader(input: ByteStream): Promise<{ header: Buffer; windowBytes: number }> {
  const flags = (await input.peek(5))[FLAGS_AT];
  const windowLength = flags & IS_SINGLE_SEGMENT ? 0 : 1;
  const dictionaryLength = [0, 1, 2, 4][flags & 3];
  const sizeLength = [1 - windowLength, 2, 4, 8][flags >> 6];
  const header = await input.read(5 + windowLength + dictionaryLength + sizeLength);
  const numberAt = (at: number, length: number): number =>
    header.subarray(at, at + length).reduceRight((value, byte) => 256 * value + byte, 0);
  if (numberAt(5 + windowLength, dictionaryLength) !== 0) throw corrupt('zstd', 'it needs a dictionary');
  const contentBytes = sizeLength === 0 ? Infinity : numberAt(header.length - sizeLength, sizeLength);
  const windowBytes = windowLength === 0 ? contentBytes : 2 ** (7 + (header[5] >> 3)) * (8 + (header[5] & 7));
  if (windowBytes > MAX_WINDOW_BYTES) throw tooLarge('the zstd window', MAX_WINDOW_BYTES);
  return { header, windowBytes: Math.min(windowBytes, contentBytes) };
}

/**
 * Steps zstddec's generator, which takes one piece and gives one output for each step. It shows damage only by taking no
 * further piece, so an error is noticed one step late.
 */
class FrameDecoder {
  readonly #outputs: Generator<Uint8Array>;
  readonly #windowBytes: number;
  #piece: Buffer | undefined;
  /** What to report if the last piece turns out to be damaged. */
  #cause = '';
  #isReleased = false;

  constructor(decoder: ZSTDDecoder, windowBytes: number) {
    this.#outputs = decoder.decodeStreaming(this.#pieces());
    this.#windowBytes = windowBytes;
  }

  /** `piece` must not reach beyond the end of a block. */
  decode(piece: Buffer, cause: string): Buffer {
    this.#piece = piece;
    const output: Uint8Array = this.#outputs.next().value;
    if (this.#piece !== undefined) throw corrupt('zstd', this.#cause);
    this.#cause = cause;
    return Buffer.from(output.buffer, output.byteOffset, output.length);
  }

  finish(): void {
    if (!this.release()) throw corrupt('zstd', this.#cause);
  }

  /** Ends the input, which makes the decoder free its memory. Returns whether the frame was complete. */
  release(): boolean {
    if (this.#isReleased) return true;
    this.#isReleased = true;
    this.#piece = undefined;
    try {
      if (this.#outputs.next().done) return true;
      leakedBytes += this.#windowBytes + CONTEXT_BYTES;
    } catch {
      // It throws for an unfinished frame, after freeing its memory.
    }
    return false;
  }

  *#pieces(): Generator<Buffer> {
    for (let piece = this.#piece; piece !== undefined; piece = this.#piece) {
      this.#piece = undefined;
      yield piece;
    }
  }
}
