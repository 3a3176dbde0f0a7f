// Lzip: a series of members, each a header of six bytes, an LZMA stream with an end mark, and a trailer.
import type { ByteStream } from '../unpack/byte-stream.js';
import { wrongMagic } from '../unpack/errors.js';
import { verified, type SizeAndCrc } from './checksums.js';
import { decodeLzma } from './lzma.js';

const MAGIC = 'LZIP';
/** LZMA's lc, lp and pb are always 3, 0 and 2. */
const PROPERTIES = 0x5d;

export async function* unlzip(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    const header = await input.read(MAGIC.length + 2);
    if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) throw wrongMagic('lzip', input.position - header.length);
    const [version, sizeCode] = header.subarray(MAGIC.length);
    // The dictionary's size is a power of two, less some sixteenths of it. Rounding up does no harm.
    const settings = Buffer.of(PROPERTIES, 0, 0, 0, 0);
    settings.writeUInt32LE(2 ** (sizeCode & 0x1f), 1);
    yield* verified(decodeLzma(input, settings, Infinity), 'lzip', () => readTrailer(input, version));
  } while (await input.skipPadding());
}

/** From version 1 on, it ends with the member's own size. */
async function readTrailer(input: ByteStream, version: number): Promise<SizeAndCrc> {
  const trailer = await input.read(version === 0 ? 12 : 20);
  return { crc: trailer.readUInt32LE(), size: Number(trailer.readBigUInt64LE(4)) };
}
