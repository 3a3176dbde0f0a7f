// LZMA and LZMA2 streams, as .lzma, .lz, .xz, zip and 7z files hold them. No package fits: xz-decompress refuses SHA-256 checks, the
// x86 filter and raw LZMA, @napi-rs/lzma is native code that takes whole buffers, and 7z-wasm is a command that works on files.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, wrongMagic } from '../unpack/errors.js';
import { type SizeAndCrc, verified } from './checksums.js';
import { LzmaDecoder, MAX_INPUT_BYTES } from './lzma-decoder.js';

const LZMA_SETTINGS_BYTES = 5;
const PROPERTY_VALUES = 9 * 5 * 5;
const CODER_START_BYTES = 5;
/** No symbol takes more input than this. */
const MAX_SYMBOL_BYTES = 32;
const LZIP_MAGIC = 'LZIP';
/** In lzip, lc, lp and pb are always 3, 0 and 2. */
const LZIP_PROPERTIES = 0x5d;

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
  const decoder = new LzmaDecoder(settings.readUInt32LE(1), size);
  try {
    decoder.startModel(settings[0]);
    decoder.startRange(await input.read(CODER_START_BYTES));
    for (let left = size; left > 0 && !decoder.isAtEndMark;) {
      const bytes = (await input.peek(2 * MAX_SYMBOL_BYTES)).subarray(0, MAX_INPUT_BYTES);
      const isLast = bytes.length < 2 * MAX_SYMBOL_BYTES;
      decoder.setInput(bytes);
      left -= yield* decoder.decode(left, isLast ? 0 : MAX_SYMBOL_BYTES, () => input.truncationError());
      input.consume(decoder.consumed);
    }
  } finally {
    decoder.release();
  }
}

/** LZMA2 is a series of small chunks, stored or packed. `sizeCode` is the byte that gives the dictionary's size. */
export async function* decodeLzma2(input: ByteStream, sizeCode: number, size = Infinity): AsyncGenerator<Buffer> {
  const decoder = new LzmaDecoder((2 + (sizeCode & 1)) * 2 ** ((sizeCode >> 1) + 11), size);
  let properties = PROPERTY_VALUES;
  try {
    for (let [control] = await input.read(1); control !== END; [control] = await input.read(1)) {
      if (control === STORED_AFTER_RESET || control >= PACKED_AFTER_RESET) decoder.clearDictionary();
      const lowSize = (await input.read(2)).readUInt16BE() + 1;
      if (control <= STORED) {
        yield* storedChunk(input, decoder, lowSize);
        continue;
      }
      const packedSize = (await input.read(2)).readUInt16BE() + 1;
      if (control >= PACKED_WITH_NEW_SETTINGS) [properties] = await input.read(1);
      if (control < PACKED || properties >= PROPERTY_VALUES || packedSize < CODER_START_BYTES) throw badChunk();
      if (control >= PACKED_WITH_NEW_STATE) decoder.startModel(properties);
      decoder.startRange(await input.read(CODER_START_BYTES));
      yield* packedChunk(input, decoder, packedSize - CODER_START_BYTES, ((control & 0x1f) << 16) + lowSize);
    }
  } finally {
    decoder.release();
  }
}

async function* storedChunk(input: ByteStream, decoder: LzmaDecoder, size: number): AsyncGenerator<Buffer> {
  for await (const bytes of input.take(size)) {
    decoder.store(bytes);
    yield bytes;
  }
}

async function* packedChunk(
  input: ByteStream,
  decoder: LzmaDecoder,
  codedSize: number,
  size: number,
): AsyncGenerator<Buffer> {
  const bytes = (await input.peek(codedSize)).subarray(0, codedSize);
  decoder.setInput(bytes);
  for (let left = size; left > 0;) {
    left -= yield* decoder.decode(left, 0, () => (bytes.length < codedSize ? input.truncationError() : badChunk()));
    if (decoder.isAtEndMark) throw badChunk();
  }
  await input.read(codedSize);
}

function badChunk(): Error {
  return corrupt('LZMA', 'bad chunk');
}

/** A .lz file: a series of members, each a header of six bytes, a stream with an end mark, and a trailer. */
export async function* unlzip(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    const header = await input.read(LZIP_MAGIC.length + 2);
    if (header.toString('latin1', 0, LZIP_MAGIC.length) !== LZIP_MAGIC)
      throw wrongMagic('lzip', input.position - header.length);
    const [version, sizeCode] = header.subarray(LZIP_MAGIC.length);
    // The dictionary's size is a power of two, less some sixteenths of it. Rounding up does no harm.
    const settings = Buffer.of(LZIP_PROPERTIES, 0, 0, 0, 0);
    settings.writeUInt32LE(2 ** (sizeCode & 0x1f), 1);
    yield* verified(decodeLzma(input, settings, Infinity), 'lzip', () => readLzipTrailer(input, version));
  } while (await input.skipPadding());
}

/** From version 1 on, it ends with the member's own size. */
async function readLzipTrailer(input: ByteStream, version: number): Promise<SizeAndCrc> {
  const trailer = await input.read(version === 0 ? 12 : 20);
  return { crc: trailer.readUInt32LE(), size: Number(trailer.readBigUInt64LE(4)) };
}
