// LZMA and LZMA2 streams, as .lzma, .xz, zip and 7z files hold them. No package for Node 20 streams all of these.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import { MAX_SYMBOL_BYTES, LzmaDecoder, PROPERTY_VALUES } from './lzma-decoder.js';
import { LzmaDictionary } from './lzma-dictionary.js';
import { RangeDecoder } from './range-decoder.js';

const LZMA_SETTINGS_BYTES = 5;
const CODER_START_BYTES = 5;

/** The values of an LZMA2 chunk's first byte, each the least of its kind. */
const END = 0;
const STORED_AFTER_RESET = 1;
const STORED = 2;
const PACKED = 0x80;
const PACKED_WITH_NEW_STATE = 0xa0;
const PACKED_WITH_NEW_SETTINGS = 0xc0;
const PACKED_AFTER_RESET = 0xe0;

/** A .lzma file: the settings, the size or all ones, and the stream. */
export async function* unlzma(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    const header = Buffer.from(await input.read(LZMA_SETTINGS_BYTES + 8));
    const size = header.readBigInt64LE(LZMA_SETTINGS_BYTES);
    yield* decodeLzma(input, header, size < 0 ? Infinity : Number(size));
    // An end mark may follow even when the size was given, so only without a size is it clear where the stream ends.
    if (size >= 0) return;
  } while (await input.skipPadding());
}

/** With a `size` of Infinity, the stream must have an end mark. */
export async function* decodeLzma(input: ByteStream, settings: Buffer, size: number): AsyncGenerator<Buffer> {
  if (settings.length < LZMA_SETTINGS_BYTES || settings[0] >= PROPERTY_VALUES)
    throw corrupt('LZMA', 'impossible settings');
  const coder = new RangeDecoder(input);
  const dictionary = new LzmaDictionary(settings.readUInt32LE(1), size);
  const decoder = new LzmaDecoder(settings[0], coder, dictionary);
  coder.start(await input.read(CODER_START_BYTES));
  for (let left = size; left > 0 && !decoder.isAtEndMark;) {
    coder.input = await input.peek(MAX_SYMBOL_BYTES);
    coder.at = 0;
    const isLast = coder.input.length < MAX_SYMBOL_BYTES;
    left -= yield* step(decoder, dictionary, left, coder.input.length - (isLast ? 0 : MAX_SYMBOL_BYTES));
    if (decoder.isAtEndMark) coder.refill();
    input.consume(coder.at);
  }
}

/** LZMA2 is a series of small chunks, stored or packed. `sizeCode` is the byte that gives the dictionary's size. */
export async function* decodeLzma2(input: ByteStream, sizeCode: number, size = Infinity): AsyncGenerator<Buffer> {
  const coder = new RangeDecoder(input);
  const dictionary = new LzmaDictionary((2 + (sizeCode & 1)) * 2 ** ((sizeCode >> 1) + 11), size);
  let properties: number | undefined;
  let decoder: LzmaDecoder | undefined;
  for (let [control] = await input.read(1); control !== END; [control] = await input.read(1)) {
    if (control === STORED_AFTER_RESET || control >= PACKED_AFTER_RESET) dictionary.reset();
    const lowSize = (await input.read(2)).readUInt16BE() + 1;
    if (control <= STORED) {
      yield* store(input, dictionary, lowSize);
      continue;
    }
    const packedSize = (await input.read(2)).readUInt16BE() + 1;
    if (control >= PACKED_WITH_NEW_SETTINGS) [properties] = await input.read(1);
    if (control >= PACKED_WITH_NEW_STATE && properties !== undefined)
      decoder = new LzmaDecoder(properties, coder, dictionary);
    if (control < PACKED || decoder === undefined || packedSize < CODER_START_BYTES) throw corrupt('LZMA', 'bad chunk');

    const codedSize = packedSize - CODER_START_BYTES;
    coder.start(await input.read(CODER_START_BYTES));
    coder.input = await input.peek(codedSize);
    coder.at = 0;
    for (let left = ((control & 0x1f) << 16) + lowSize; left > 0;) {
      left -= yield* step(decoder, dictionary, left, codedSize);
      if (decoder.isAtEndMark || coder.at > codedSize) throw corrupt('LZMA', 'bad chunk');
    }
    await input.read(codedSize);
  }
}

/** Yields some of the `wanted` bytes, even if an error follows them, and returns how many. */
function* step(
  decoder: LzmaDecoder,
  dictionary: LzmaDictionary,
  wanted: number,
  inputEnd: number,
): Generator<Buffer, number> {
  const outputEnd = dictionary.reserve(wanted);
  const start = dictionary.at;
  try {
    decoder.decode(outputEnd, inputEnd);
  } finally {
    yield dictionary.take();
  }
  return dictionary.at - start;
}

async function* store(input: ByteStream, dictionary: LzmaDictionary, size: number): AsyncGenerator<Buffer> {
  for await (const chunk of input.take(size)) {
    for (let done = 0; done < chunk.length;) {
      const length = dictionary.reserve(chunk.length - done) - dictionary.at;
      dictionary.at += chunk.copy(dictionary.bytes, dictionary.at, done, done + length);
      done += length;
      yield dictionary.take();
    }
  }
}
