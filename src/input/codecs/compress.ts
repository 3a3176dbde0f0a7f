// The .Z format of `compress`: LZW codes that grow from 9 bits, packed from the low bit up in groups of eight. When the
// width changes or the table is cleared, the rest of the group is padding. There is no checksum and no end mark.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';

const MAGIC = 0x1f9d;
const FIRST_WIDTH = 9;
const WIDEST = 16;
const CLEAR = 256;
const MAY_CLEAR = 0x80;
const OUTPUT_BYTES = 256 << 10;

export async function* uncompress(input: ByteStream): AsyncGenerator<Buffer> {
  const header = await input.read(3);
  const widest = header[2] & 0x1f;
  if (header.readUInt16BE() !== MAGIC || widest < FIRST_WIDTH || widest > WIDEST)
    throw corrupt('compress', 'bad header');
  const decoder = new LzwDecoder(header[2]);
  for (let bytes = await input.peek(WIDEST); bytes.length > 0; bytes = await input.peek(WIDEST)) {
    try {
      input.consume(decoder.decode(bytes));
    } finally {
      yield decoder.takeOutput();
    }
  }
}

class LzwDecoder {
  readonly #widest: number;
  readonly #mayClear: boolean;
  /** A code's string is that of its prefix with one more byte. */
  readonly #prefixes = new Uint16Array(1 << WIDEST);
  readonly #lastBytes = Uint8Array.from({ length: 1 << WIDEST }, (_, code) => code);
  readonly #lengths = new Uint16Array(1 << WIDEST).fill(1);
  /** Has room for one more group of the longest strings. */
  readonly #output = Buffer.allocUnsafe(OUTPUT_BYTES + (8 << WIDEST));
  #outputLength = 0;
  #width = FIRST_WIDTH;
  #nextCode: number;
  #previous = -1;

  constructor(flags: number) {
    this.#widest = flags & 0x1f;
    this.#mayClear = (flags & MAY_CLEAR) !== 0;
    this.#nextCode = this.#mayClear ? CLEAR + 1 : CLEAR;
  }

  /** Decodes some groups, of which only the file's last may be short, and returns how many bytes they took. */
  decode(bytes: Buffer): number {
    let at = 0;
    do {
      const end = Math.min(at + this.#width, bytes.length);
      this.#decodeGroup(bytes, at, end);
      at = end;
    } while (at + this.#width <= bytes.length && this.#outputLength < OUTPUT_BYTES);
    return at;
  }

  takeOutput(): Buffer {
    const output = this.#output.subarray(0, this.#outputLength);
    this.#outputLength = 0;
    return output;
  }

  #decodeGroup(bytes: Buffer, start: number, end: number): void {
    const width = this.#width;
    for (let at = start, bits = 0, bitCount = 0; at < end && width === this.#width;) {
      bits |= bytes[at++] << bitCount;
      bitCount += 8;
      if (bitCount < width) continue;
      const code = bits & ((1 << width) - 1);
      bits >>>= width;
      bitCount -= width;
      if (code === CLEAR && this.#mayClear) return this.#clear();
      this.#decodeCode(code);
    }
  }

  #clear(): void {
    this.#width = FIRST_WIDTH;
    this.#nextCode = CLEAR + 1;
    this.#previous = -1;
  }

  #decodeCode(code: number): void {
    const adds = this.#previous >= 0 && this.#nextCode < 1 << this.#widest;
    if (code >= this.#nextCode + (adds ? 1 : 0)) throw corrupt('compress', 'unknown code');
    const start = this.#outputLength;
    // The code that is about to be added stands for the previous string and that string's first byte.
    const isNew = code === this.#nextCode;
    this.#write(isNew ? this.#previous : code);
    if (isNew) this.#output[this.#outputLength++] = this.#output[start];
    if (adds) this.#add(this.#output[start]);
    this.#previous = code;
  }

  #write(code: number): void {
    const start = this.#outputLength;
    this.#outputLength += this.#lengths[code];
    for (let at = this.#outputLength - 1, link = code; at >= start; at--, link = this.#prefixes[link]) {
      this.#output[at] = this.#lastBytes[link];
    }
  }

  #add(lastByte: number): void {
    const code = this.#nextCode++;
    this.#prefixes[code] = this.#previous;
    this.#lastBytes[code] = lastByte;
    this.#lengths[code] = this.#lengths[this.#previous] + 1;
    if (this.#nextCode === 1 << this.#width && this.#width < this.#widest) this.#width++;
  }
}
