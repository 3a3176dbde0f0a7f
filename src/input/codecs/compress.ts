// The .Z format of `compress`: LZW codes that grow from 9 bits, packed from the low bit up in groups of eight. When the
// width changes or the table is cleared, the rest of the group is padding. There is no checksum and no end mark.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';

const MAGIC = 0x1f9d;
const FIRST_WIDTH = 9;
const WIDEST = 16;
const CLEAR = 256;
const NONE = -1;
const MAY_CLEAR = 0x80;
const OUTPUT_BYTES = 256 << 10;

export async function* uncompress(input: ByteStream): AsyncGenerator<Buffer> {
  const header = await input.read(3);
  const widest = header[2] & 0x1f;
  if (header.readUInt16BE() !== MAGIC || widest < FIRST_WIDTH || widest > WIDEST)
    throw corrupt('compress', 'bad header');
  const mayClear = (header[2] & MAY_CLEAR) !== 0;
  // A code's string is that of its prefix with one more byte.
  const prefixes = new Uint16Array(1 << widest);
  const lastBytes = new Uint8Array(1 << widest).map((_, code) => code);
  const firstBytes = lastBytes.slice();
  const lengths = new Uint16Array(1 << widest).fill(1);
  /** Has room for one more group of the longest strings. */
  const output = Buffer.allocUnsafe(OUTPUT_BYTES + (8 << widest));
  let outputLength = 0;
  let [width, nextCode, previous] = [FIRST_WIDTH, mayClear ? CLEAR + 1 : CLEAR, NONE];

  function decodeCode(code: number): void {
    // Each code adds a string, and may stand for that very string.
    if (previous !== NONE && nextCode < 1 << widest) {
      prefixes[nextCode] = previous;
      lengths[nextCode] = lengths[previous] + 1;
      firstBytes[nextCode] = firstBytes[previous];
      lastBytes[nextCode] = firstBytes[code];
      if (++nextCode === 1 << width && width < widest) width++;
    }
    if (code >= nextCode) throw corrupt('compress', 'unknown code');
    for (let left = lengths[code], link = code; left > 0; link = prefixes[link])
      output[outputLength + --left] = lastBytes[link];
    outputLength += lengths[code];
    previous = code;
  }

  /** Returns where the group ends. Only the file's last may be short. */
  function decodeGroup(bytes: Buffer, start: number): number {
    const groupWidth = width;
    const end = Math.min(start + width, bytes.length);
    for (let at = start, bits = 0, bitCount = 0; at < end && width === groupWidth;) {
      bits |= bytes[at++] << bitCount;
      bitCount += 8;
      if (bitCount < width) continue;
      const code = bits & ((1 << width) - 1);
      bits >>>= width;
      bitCount -= width;
      if (code === CLEAR && mayClear) {
        [width, nextCode, previous] = [FIRST_WIDTH, CLEAR + 1, NONE];
        break;
      }
      decodeCode(code);
    }
    return end;
  }

  for (let bytes = await input.peek(WIDEST); bytes.length > 0; bytes = await input.peek(WIDEST)) {
    try {
      let at = decodeGroup(bytes, 0);
      while (at + width <= bytes.length && outputLength < OUTPUT_BYTES) at = decodeGroup(bytes, at);
      input.consume(at);
    } finally {
      yield output.subarray(0, outputLength);
      outputLength = 0;
    }
  }
}
