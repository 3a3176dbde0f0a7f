// Deflate64, which Windows uses for large zip members and zlib does not read. It is deflate (RFC 1951) with a history
// of 64 KiB, two more distance codes, and 16 extra bits for the last length code. The one package that reads it,
// zip.js, is a whole second zip library.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';

const HISTORY_BYTES = 64 << 10;
const OUTPUT_BYTES = 256 << 10;
const MAX_MATCH_LENGTH = 65_538;
/** No step, which is a block's header or one symbol, takes more input than this. */
const MAX_STEP_BYTES = 1024;
const MAX_CODE_LENGTH = 15;
const END_OF_BLOCK = 256;
const LAST_LENGTH_CODE = 28;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

export async function* inflate64(input: ByteStream): AsyncGenerator<Buffer> {
  const decoder = new Decoder(input);
  while (!decoder.isDone) {
    const bytes = await input.peek(MAX_STEP_BYTES);
    try {
      input.consume(decoder.decode(bytes));
    } finally {
      yield decoder.takeOutput();
    }
  }
}

/** A canonical Huffman code: how many symbols have each length, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: Uint16Array;
}

function codeOf(lengths: readonly number[]): Code {
  const counts = new Uint16Array(MAX_CODE_LENGTH + 1);
  for (const length of lengths) counts[length]++;
  const used = [...lengths.keys()].filter((symbol) => lengths[symbol] > 0);
  return { counts, symbols: Uint16Array.from(used.sort((a, b) => lengths[a] - lengths[b])) };
}

const FIXED_LITERALS = codeOf(Array.from({ length: 288 }, (_, n) => (n < 144 || n >= 280 ? 8 : n < 256 ? 9 : 7)));
const FIXED_DISTANCES = codeOf(Array<number>(32).fill(5));

class Decoder {
  readonly #source: ByteStream;
  readonly #output = Buffer.allocUnsafe(HISTORY_BYTES + OUTPUT_BYTES + MAX_MATCH_LENGTH);
  #outputStart = 0;
  #outputEnd = 0;
  #input: Buffer = Buffer.alloc(0);
  #at = 0;
  #bits = 0;
  #bitCount = 0;
  #isLastBlock = false;
  /** What is left of the current block: its codes, or the number of its stored bytes. */
  #block: { literals: Code; distances: Code } | number = 0;

  constructor(source: ByteStream) {
    this.#source = source;
  }

  get isDone(): boolean {
    return this.#isLastBlock && this.#block === 0;
  }

  /** Returns how many of the bytes it used. They must be at least `MAX_STEP_BYTES`, or all that are left. */
  decode(bytes: Buffer): number {
    this.#input = bytes;
    this.#at = 0;
    if (this.#outputEnd >= HISTORY_BYTES + OUTPUT_BYTES) {
      this.#output.copyWithin(0, this.#outputEnd - HISTORY_BYTES, this.#outputEnd);
      this.#outputStart = this.#outputEnd = HISTORY_BYTES;
    }
    const lastStart = bytes.length < MAX_STEP_BYTES ? Infinity : bytes.length - MAX_STEP_BYTES;
    while (this.#at <= lastStart && this.#outputEnd < HISTORY_BYTES + OUTPUT_BYTES && !this.isDone) {
      const block = this.#block;
      if (typeof block === 'object') this.#decodeSymbol(block.literals, block.distances);
      else if (block === 0) this.#readBlockHeader();
      else this.#copyStoredByte(block);
    }
    return this.#at;
  }

  takeOutput(): Buffer {
    return this.#output.subarray(this.#outputStart, (this.#outputStart = this.#outputEnd));
  }

  #readBlockHeader(): void {
    this.#isLastBlock = this.#readBits(1) === 1;
    const type = this.#readBits(2);
    if (type === 3) throw damaged();
    if (type === 1) this.#block = { literals: FIXED_LITERALS, distances: FIXED_DISTANCES };
    else if (type === 2) this.#readCodes();
    else {
      this.#readBits(this.#bitCount);
      this.#block = this.#readBits(16);
      if (this.#readBits(16) !== (this.#block ^ 0xffff)) throw damaged();
    }
  }

  #readCodes(): void {
    const literalCount = 257 + this.#readBits(5);
    const total = literalCount + 1 + this.#readBits(5);
    const codeLengths = CODE_LENGTH_ORDER.map(() => 0);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, 4 + this.#readBits(4))) codeLengths[symbol] = this.#readBits(3);
    const code = codeOf(codeLengths);
    const lengths: number[] = [];
    while (lengths.length < total) {
      // The symbols from 16 on repeat the last length, or zero.
      const symbol = this.#readSymbol(code);
      if (symbol < 16) lengths.push(symbol);
      else if (symbol === 16) lengths.push(...Array<number>(3 + this.#readBits(2)).fill(lengths.at(-1) ?? 0));
      else lengths.push(...Array<number>(symbol === 17 ? 3 + this.#readBits(3) : 11 + this.#readBits(7)).fill(0));
    }
    if (lengths.length > total) throw damaged();
    this.#block = { literals: codeOf(lengths.slice(0, literalCount)), distances: codeOf(lengths.slice(literalCount)) };
  }

  #copyStoredByte(left: number): void {
    const byte = this.#readBits(8);
    this.#output[this.#outputEnd++] = byte;
    this.#block = left - 1;
  }

  #decodeSymbol(literals: Code, distances: Code): void {
    const output = this.#output;
    const symbol = this.#readSymbol(literals);
    if (symbol < END_OF_BLOCK) return void (output[this.#outputEnd++] = symbol);
    if (symbol === END_OF_BLOCK) return void (this.#block = 0);
    const lengthCode = symbol - END_OF_BLOCK - 1;
    if (lengthCode > LAST_LENGTH_CODE) throw damaged();
    const length = 3 + (lengthCode === LAST_LENGTH_CODE ? this.#readBits(16) : this.#readValue(lengthCode, 2));
    const distance = 1 + this.#readValue(this.#readSymbol(distances), 1);
    let to = this.#outputEnd;
    if (distance > to) throw damaged();
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
    this.#outputEnd = to;
  }

  /** A length or distance. The code's low `codeBits` are its bits after the highest, and the rest follow the code. */
  #readValue(code: number, codeBits: number): number {
    const extraBits = (code >> codeBits) - 1;
    if (extraBits <= 0) return code;
    const highest = 1 << codeBits;
    return ((highest | (code & (highest - 1))) << extraBits) | this.#readBits(extraBits);
  }

  #readSymbol({ counts, symbols }: Code): number {
    // `rank` is the code so far, counted from the first code of its length.
    for (let length = 1, rank = 0, shorter = 0; length <= MAX_CODE_LENGTH; length++) {
      rank = 2 * rank + this.#readBits(1);
      if (rank < counts[length]) return symbols[shorter + rank];
      rank -= counts[length];
      shorter += counts[length];
    }
    throw damaged();
  }

  #readBits(count: number): number {
    for (; this.#bitCount < count; this.#bitCount += 8) {
      if (this.#at === this.#input.length) throw this.#source.truncationError();
      this.#bits |= this.#input[this.#at++] << this.#bitCount;
    }
    const value = this.#bits & ((1 << count) - 1);
    this.#bits >>>= count;
    this.#bitCount -= count;
    return value;
  }
}

function damaged(): Error {
  return corrupt('Deflate64', 'a block is damaged');
}
