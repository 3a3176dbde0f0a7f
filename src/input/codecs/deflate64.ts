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

export async function* inflate64(source: ByteStream): AsyncGenerator<Buffer> {
  const output = Buffer.allocUnsafe(HISTORY_BYTES + OUTPUT_BYTES + MAX_MATCH_LENGTH);
  let outputEnd = 0;
  let input: Buffer;
  let [at, bits, bitCount] = [0, 0, 0];
  let isLastBlock = false;
  /** What is left of the current block: its codes, or the number of its stored bytes. */
  let block: { literals: Code; distances: Code } | number = 0;
  const isDone = (): boolean => isLastBlock && block === 0;

  while (!isDone()) {
    input = await source.peek(MAX_STEP_BYTES);
    if (outputEnd >= HISTORY_BYTES + OUTPUT_BYTES) {
      output.copyWithin(0, outputEnd - HISTORY_BYTES, outputEnd);
      outputEnd = HISTORY_BYTES;
    }
    const outputStart = outputEnd;
    try {
      source.consume(decodeInput());
    } finally {
      yield output.subarray(outputStart, outputEnd);
    }
  }

  /** Returns how many of its bytes it used. */
  function decodeInput(): number {
    const lastStart = input.length < MAX_STEP_BYTES ? Infinity : input.length - MAX_STEP_BYTES;
    for (at = 0; at <= lastStart && outputEnd < HISTORY_BYTES + OUTPUT_BYTES && !isDone();) {
      if (typeof block === 'object') decodeSymbol(block.literals, block.distances);
      else if (block === 0) readBlockHeader();
      else copyStoredByte(block);
    }
    return at;
  }

  function readBlockHeader(): void {
    isLastBlock = readBits(1) === 1;
    const type = readBits(2);
    if (type === 3) throw damaged();
    if (type === 1) block = { literals: FIXED_LITERALS, distances: FIXED_DISTANCES };
    else if (type === 2) readCodes();
    else {
      readBits(bitCount);
      block = readBits(16);
      if (readBits(16) !== (block ^ 0xffff)) throw damaged();
    }
  }

  function readCodes(): void {
    const literalCount = 257 + readBits(5);
    const total = literalCount + 1 + readBits(5);
    const codeLengths = CODE_LENGTH_ORDER.map(() => 0);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, 4 + readBits(4))) codeLengths[symbol] = readBits(3);
    const code = codeOf(codeLengths);
    const lengths: number[] = [];
    while (lengths.length < total) {
      // The symbols from 16 on repeat the last length, or zero.
      const symbol = readSymbol(code);
      if (symbol < 16) lengths.push(symbol);
      else if (symbol === 16) lengths.push(...Array<number>(3 + readBits(2)).fill(lengths.at(-1) ?? 0));
      else lengths.push(...Array<number>(symbol === 17 ? 3 + readBits(3) : 11 + readBits(7)).fill(0));
    }
    if (lengths.length > total) throw damaged();
    block = { literals: codeOf(lengths.slice(0, literalCount)), distances: codeOf(lengths.slice(literalCount)) };
  }

  function copyStoredByte(left: number): void {
    const byte = readBits(8);
    output[outputEnd++] = byte;
    block = left - 1;
  }

  function decodeSymbol(literals: Code, distances: Code): void {
    const symbol = readSymbol(literals);
    if (symbol < END_OF_BLOCK) return void (output[outputEnd++] = symbol);
    if (symbol === END_OF_BLOCK) return void (block = 0);
    const lengthCode = symbol - END_OF_BLOCK - 1;
    if (lengthCode > LAST_LENGTH_CODE) throw damaged();
    const length = 3 + (lengthCode === LAST_LENGTH_CODE ? readBits(16) : readValue(lengthCode, 2));
    const distance = 1 + readValue(readSymbol(distances), 1);
    let to = outputEnd;
    if (distance > to) throw damaged();
    for (const end = to + length; to < end; to++) output[to] = output[to - distance];
    outputEnd = to;
  }

  /** A length or distance. The code's low `codeBits` are its bits after the highest, and the rest follow the code. */
  function readValue(code: number, codeBits: number): number {
    const extraBits = (code >> codeBits) - 1;
    if (extraBits <= 0) return code;
    const highest = 1 << codeBits;
    return ((highest | (code & (highest - 1))) << extraBits) | readBits(extraBits);
  }

  function readSymbol({ counts, symbols }: Code): number {
    // `rank` is the code so far, counted from the first code of its length.
    for (let length = 1, rank = 0, shorter = 0; length <= MAX_CODE_LENGTH; length++) {
      rank = 2 * rank + readBits(1);
      if (rank < counts[length]) return symbols[shorter + rank];
      rank -= counts[length];
      shorter += counts[length];
    }
    throw damaged();
  }

  function readBits(count: number): number {
    for (; bitCount < count; bitCount += 8) {
      if (at === input.length) throw source.truncationError();
      bits |= input[at++] << bitCount;
    }
    const value = bits & ((1 << count) - 1);
    bits >>>= count;
    bitCount -= count;
    return value;
  }
}

function damaged(): Error {
  return corrupt('Deflate64', 'a block is damaged');
}
