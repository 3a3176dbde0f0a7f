// Gzip (RFC 1952). Node's gunzip drops its last output when a checksum is wrong or garbage follows, so the header
// and trailer around each deflate stream are read here.
import type { ByteStream } from '../unpack/byte-stream.js';
import { wrongMagic } from '../unpack/errors.js';
import { verified } from './checksums.js';
import { inflate } from './zlib.js';

const MAGIC = 0x1f8b;
const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;

export async function* gunzip(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    await skipHeader(input);
    yield* verified(inflate(input, 'gzip'), 'gzip', async () => {
      const trailer = await input.read(8);
      return { crc: trailer.readUInt32LE(0), size: trailer.readUInt32LE(4) };
    });
  } while (await input.skipPadding());
}

async function skipHeader(input: ByteStream): Promise<void> {
  if ((await input.read(2)).readUInt16BE() !== MAGIC) throw wrongMagic('gzip', input.position - 2);
  const flags = (await input.read(8))[1];
  if (flags & HAS_EXTRA) await input.read((await input.read(2)).readUInt16LE());
  if (flags & HAS_NAME) await skipString(input);
  if (flags & HAS_COMMENT) await skipString(input);
  if (flags & HAS_HEADER_CRC) await input.read(2);
}

async function skipString(input: ByteStream): Promise<void> {
  for (let end = -1; end < 0;) {
    const bytes = await input.require(1);
    end = bytes.indexOf(0);
    input.consume(end < 0 ? bytes.length : end + 1);
  }
}
