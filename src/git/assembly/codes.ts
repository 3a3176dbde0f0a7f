// Huffman codes as tables. An entry says what a symbol means. From its low end, it holds how many bits the symbol takes with
// its extra bits, the length of its code alone, its kind, and in the upper half its value.

export const ALL_BITS: u32 = 0xff;
export const CODE_LENGTH_SHIFT: u32 = 8;
export const IS_LITERAL: u32 = 0x1000;
export const IS_END: u32 = 0x2000;
/** A length or a distance. An entry of no kind is invalid. */
export const IS_NUMBER: u32 = 0x4000;

/** Codes of up to this many bits are found by one look-up. A larger table would take too long to fill for a small file. */
export const TABLE_BITS: u32 = 10;
const MAX_CODE_LENGTH: u32 = 15;

// The parts of a code, after its look-up table: how many codes have each length, and the entries in the order of the codes.
const COUNTS: usize = 4 << TABLE_BITS;
const SORTED: usize = COUNTS + 64;
export const CODE_BYTES: i32 = 5376;

const nextRanks = memory.data(64, 4);

export function literalOrLength(symbol: u32): u32 {
  if (symbol < 256) return (symbol << 16) | IS_LITERAL;
  if (symbol === 256) return IS_END;
  if (symbol >= 285) return symbol === 285 ? (258 << 16) | IS_NUMBER : 0;
  return numberEntry(symbol - 257, 2, 3);
}

export function distance(symbol: u32): u32 {
  return symbol < 30 ? numberEntry(symbol, 1, 1) : 0;
}

/** After the first symbols, each group of `1 << groupBits` has one extra bit more than the last. */
function numberEntry(rank: u32, groupBits: u32, least: u32): u32 {
  const group = rank >> groupBits;
  const extraBits = group > 0 ? group - 1 : 0;
  const base = group > 0 ? (rank - (extraBits << groupBits)) << extraBits : rank;
  return ((least + base) << 16) | IS_NUMBER | extraBits;
}

/** `lengths` has a byte for each symbol, and `meanings` an entry. False if there are more codes than bits to tell them apart. */
export function buildCode(code: usize, lengths: usize, symbols: u32, meanings: usize): bool {
  const counts = code + COUNTS;
  for (let at: usize = 0; at < 64; at += 16) v128.store(counts + at, i32x4.splat(0));
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const at = counts + ((load<u8>(lengths + symbol) as usize) << 2);
    store<u32>(at, load<u32>(at) + 1);
  }
  let unused = 1;
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++) {
    const count = load<u32>(counts + (length << 2));
    if ((unused = 2 * unused - count) < 0) return false;
    store<u32>(nextRanks + (length << 2), rank);
    rank += count;
  }
  // The symbols without a code come last, where nothing reads them.
  store<u32>(nextRanks, rank);
  for (let symbol: u32 = 0; symbol < symbols; symbol++) {
    const length: u32 = load<u8>(lengths + symbol);
    rank = load<u32>(nextRanks + (length << 2));
    store<u32>(nextRanks + (length << 2), rank + 1);
    store<u32>(
      code + SORTED + (rank << 2),
      load<u32>(meanings + (symbol << 2)) + length + (length << CODE_LENGTH_SHIFT),
    );
  }
  fillTable(code);
  return true;
}

/** The table for one bit more is two copies of the last one, and the codes of that length. Codes are stored backwards. */
function fillTable(code: usize): void {
  let entry = code + SORTED;
  let backwards: u32 = 0;
  store<u32>(code, 0);
  for (let length: u32 = 1; length <= TABLE_BITS; length++) {
    const half: usize = 2 << length;
    for (let at: usize = 0; at < half; at += 16) v128.store(code + half + at, v128.load(code + at));
    for (let left = load<u32>(code + COUNTS + (length << 2)); left > 0; left--, entry += 4) {
      store<u32>(code + (backwards << 2), load<u32>(entry));
      // Adding 1 sets the first clear bit from the top, and clears those above it.
      const bit: u32 = 0x80000000 >>> clz(backwards ^ ((1 << length) - 1));
      backwards = (backwards & (bit - 1)) | bit;
    }
  }
}

/** The entry for the code that `bits` start with, or 0. */
export function lookUp(code: usize, bits: u64): u32 {
  const entry = load<u32>(code + (((bits as u32) & ((1 << TABLE_BITS) - 1)) << 2));
  return entry ? entry : inline.always(lookUpLong(code, bits as u32));
}

/** Codes of one length are consecutive numbers, so each further bit either ends a code or leads past all of that length. */
function lookUpLong(code: usize, bits: u32): u32 {
  let rank: u32 = 0;
  let beyond: u32 = 0;
  for (let length: u32 = 1; length <= MAX_CODE_LENGTH; length++, bits >>= 1) {
    const count = load<u32>(code + COUNTS + (length << 2));
    beyond = 2 * beyond + (bits & 1);
    if (beyond < count) return load<u32>(code + SORTED + ((rank + beyond) << 2));
    beyond -= count;
    rank += count;
  }
  return 0;
}
