// Unpacks a zlib stream (RFC 1950 and 1951), in AssemblyScript. `../inflater.ts` says why Node's own zlib does not do it.
import { adler32 } from './adler';
import {
  ALL_BITS,
  buildCode,
  CODE_BYTES,
  CODE_LENGTH_SHIFT,
  distance,
  IS_END,
  IS_LITERAL,
  IS_NUMBER,
  literalOrLength,
  lookUp,
} from './codes';
import { readMore } from './host';
import * as layout from './layout';

const INPUT: usize = layout.INPUT;
const OUTPUT: usize = layout.OUTPUT;
const LITERAL_SYMBOLS: u32 = 288;
const DISTANCE_SYMBOLS: u32 = 32;
const LENGTH_SYMBOLS: u32 = 19;
/** The order in which a block gives the code lengths of the code for its code lengths. */
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

const literalCode = memory.data(CODE_BYTES, 16);
const distanceCode = memory.data(CODE_BYTES, 16);
const literalMeanings = memory.data(4 * LITERAL_SYMBOLS, 4);
const distanceMeanings = memory.data(4 * DISTANCE_SYMBOLS, 4);
const codeLengths = memory.data(LITERAL_SYMBOLS + DISTANCE_SYMBOLS);
/** For each period below 16, the remainders of 0 to 15. */
const remainders = memory.data(256, 16);

for (let at = 16; at < 256; at++) store<u8>(remainders + at, (at & 15) % (at >> 4));
for (let symbol: u32 = 0; symbol < LITERAL_SYMBOLS; symbol++) {
  store<u32>(literalMeanings + (symbol << 2), literalOrLength(symbol));
  if (symbol < DISTANCE_SYMBOLS) store<u32>(distanceMeanings + (symbol << 2), distance(symbol));
}

/** The next `bitCount` bits of the stream, which goes on at `input`. Any higher bits are those that follow. */
let bits: u64 = 0;
let bitCount: u32 = 0;
let input: usize = 0;
let inputEnd: usize = 0;
let isCutShort = false;
let output: usize = 0;

/** Makes sure of 8 bytes at `input`. */
function readAhead(): void {
  store<u64>(INPUT, load<u64>(input));
  inputEnd = INPUT + inputEnd - input;
  input = INPUT;
  while (inputEnd - input < 8) {
    const length = readMore(inputEnd, INPUT + layout.INPUT_BYTES - inputEnd);
    if (length === 0) isCutShort = true;
    inputEnd += length ? length : 8;
  }
}

/** Makes sure of 56 bits. */
function refill(): void {
  if (input + 8 > inputEnd) readAhead();
  bits |= load<u64>(input) << bitCount;
  input += (63 - bitCount) >> 3;
  bitCount |= 56;
}

function take(count: u32): u32 {
  if (bitCount < count) refill();
  const value = (bits as u32) & ((1 << count) - 1);
  bits >>= count;
  bitCount -= count;
  return value;
}

function copyStoredBlock(limit: usize): bool {
  take(bitCount & 7);
  const length: usize = take(16);
  if ((length ^ take(16)) !== 0xffff || length > limit - output) return false;
  const end = output + length;
  while (bitCount > 0 && output < end) store<u8>(output++, take(8));
  while (output < end) {
    bits = 0;
    if (input === inputEnd) readAhead();
    const piece = min(end - output, inputEnd - input);
    memory.copy(output, input, piece);
    output += piece;
    input += piece;
  }
  return true;
}

function buildCodes(literals: u32, distances: u32): bool {
  if (!buildCode(literalCode, codeLengths, literals, literalMeanings)) return false;
  return buildCode(distanceCode, codeLengths + literals, distances, distanceMeanings);
}

function useFixedCodes(): bool {
  memory.fill(codeLengths, 8, LITERAL_SYMBOLS);
  memory.fill(codeLengths + 144, 9, 256 - 144);
  memory.fill(codeLengths + 256, 7, 280 - 256);
  memory.fill(codeLengths + LITERAL_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return buildCodes(LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
}

function readCodes(): bool {
  const literals: u32 = 257 + take(5);
  const total = literals + 1 + take(5);
  const given: u32 = 4 + take(4);
  for (let rank: u32 = 0; rank < LENGTH_SYMBOLS; rank++) {
    store<u8>(codeLengths + load<u8>(LENGTH_ORDER + rank), rank < given ? take(3) : 0);
  }
  if (!buildCode(literalCode, codeLengths, LENGTH_SYMBOLS, literalMeanings)) return false;
  for (let filled: u32 = 0, length: u32 = 0; filled < total;) {
    if (bitCount < 14) refill();
    const entry = inline.always(lookUp(literalCode, bits));
    const symbol = entry >> 16;
    if (entry === 0 || (symbol === 16 && filled === 0)) return false;
    inline.always(take(entry & ALL_BITS));
    // Symbol 16 repeats the last length, and 17 and 18 give runs of zeros.
    if (symbol !== 16) length = symbol < 16 ? symbol : 0;
    const end = filled + (symbol < 16 ? 1 : symbol === 18 ? 11 + take(7) : 3 + take(symbol - 14));
    if (end > total) return false;
    for (; filled < end; filled++) store<u8>(codeLengths + filled, length);
  }
  return buildCodes(literals, total - literals);
}

/** The length or distance that an entry and its extra bits give. `stream` starts with the entry's code. */
function numberOf(entry: u32, stream: u64): u32 {
  // A shift uses only the low six bits of its count.
  return (entry >> 16) + (((stream & (((1 as u64) << entry) - 1)) as u32) >> ((entry >> CODE_LENGTH_SHIFT) & 15));
}

/** Copies `length` bytes from `back` before `target`, and may overwrite 31 more. */
function repeat(target: usize, back: u32, length: u32): void {
  const end = target + length;
  if (back >= 16) {
    do {
      v128.store(target, v128.load(target - back));
      v128.store(target, v128.load(target - back, 16), 16);
    } while ((target += 32) < end);
  } else {
    const pattern = v128.swizzle(v128.load(target - back), v128.load(remainders + (back << 4)));
    // The last place at which the pattern starts again.
    const step: usize = 15 - load<u8>(remainders + (back << 4), 15);
    do v128.store(target, pattern);
    while ((target += step) < end);
  }
}

/**
 * Decodes until the block ends or fails, or the input runs low. Returns the last entry, which is of no kind after a failure.
 * It makes no call and keeps the state in local variables, so that they stay in registers. One round takes at most 48 bits.
 */
function decodeSymbols(limit: usize): u32 {
  const lastFrom = inputEnd - 8;
  let stream = bits;
  let count = bitCount;
  let from = input;
  let target = output;
  let entry = IS_NUMBER;
  while (from <= lastFrom && target <= limit) {
    stream |= load<u64>(from) << count;
    from += (63 - count) >> 3;
    count |= 56;
    entry = inline.always(lookUp(literalCode, stream));
    const length = inline.always(numberOf(entry, stream));
    stream >>= entry;
    count -= entry & ALL_BITS;
    if (entry & IS_LITERAL) {
      store<u8>(target++, entry >> 16);
      continue;
    }
    if (!(entry & IS_NUMBER)) break;
    entry = inline.always(lookUp(distanceCode, stream));
    const back = inline.always(numberOf(entry, stream));
    stream >>= entry;
    count -= entry & ALL_BITS;
    // An invalid entry gives a distance of 0.
    if (((back - 1) as usize) >= target - OUTPUT) return 0;
    inline.always(repeat(target, back, length));
    target += length;
  }
  bits = stream;
  bitCount = count;
  input = from;
  output = target;
  return target <= limit ? entry : 0;
}

function decodeBlock(limit: usize): bool {
  let entry: u32;
  while ((entry = decodeSymbols(limit)) & (IS_LITERAL | IS_NUMBER)) readAhead();
  return (entry & IS_END) !== 0;
}

/** The first `length` packed bytes are at `INPUT`. Returns how many bytes are at `OUTPUT`; `DAMAGED` for more than `room`. */
export function inflate(length: usize, room: usize): i32 {
  bits = bitCount = 0;
  input = INPUT;
  inputEnd = INPUT + length;
  isCutShort = false;
  output = OUTPUT;
  const header = (take(8) << 8) | take(8);
  // The method must be Deflate, with no preset dictionary.
  if ((header & 0x8f20) !== 0x0800 || header % 31 !== 0) return layout.DAMAGED;
  for (let isLast = false; !isLast;) {
    isLast = take(1) === 1;
    const type = take(2);
    const hasCodes = type === 1 ? useFixedCodes() : type === 2 && readCodes();
    const isValid = type === 0 ? copyStoredBlock(OUTPUT + room) : hasCodes && decodeBlock(OUTPUT + room);
    if (!isValid || isCutShort) return layout.DAMAGED;
  }
  take(bitCount & 7);
  const checksum = bswap<u32>(take(16) | (take(16) << 16));
  return !isCutShort && checksum === adler32(OUTPUT, output) ? ((output - OUTPUT) as i32) : layout.DAMAGED;
}
