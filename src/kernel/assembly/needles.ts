// Finds literals. Each scanner returns the first anchor in its range at which a whole needle stands, or else the end.
import {
  HASHES_FILTER,
  HASHES_LISTS,
  HASHES_MASK,
  HASHES_PER_LIST_BITS,
  HASHES_SHIFT,
  NEEDLE_ANCHOR,
  NEEDLE_BLOCKS,
  NEEDLE_CERTAIN,
  NEEDLE_LENGTH,
  NEEDLE_NEXT,
  NIBBLES,
  NIBBLES_LISTS,
  NIBBLES_TABLES,
  PROBES,
  PROBES_BYTES,
  PROBES_NEEDLE,
  PROBES_PAIRED,
  SCANNER_KIND,
  SCANNER_NEXT,
  SCANNER_SKIPS_ASCII,
} from './layout';

/** Several scanners take turns. Those start short, since what one reads beyond another's find is wasted. */
const FIRST_TURN_BYTES: usize = 512;
const LONGEST_TURN_BYTES: usize = 8192;

/** A pair that is met in vain more often than this costs more in mispredicted branches than it saves. */
const BYTES_PER_MISS: usize = 1024;

/** The text that a needle must lie in. */
let textStart: usize = 0;
let textEnd: usize = 0;
let foundNeedle: usize = 0;

export function isFoundNeedleCertain(): bool {
  return load<u32>(foundNeedle, NEEDLE_CERTAIN) !== 0;
}

function standsAt(needle: usize, anchor: usize): bool {
  const start = anchor - load<usize>(needle, NEEDLE_ANCHOR);
  const end = start + load<usize>(needle, NEEDLE_LENGTH);
  if (start < textStart || end > textEnd) return false;
  for (let at = start, block = needle + NEEDLE_BLOCKS; at < end; at += 16, block += 32) {
    if (v128.any_true(v128.xor(v128.or(v128.load(at), v128.load(block, 16)), v128.load(block)))) return false;
  }
  foundNeedle = needle;
  return true;
}

function anyStandsAt(list: usize, anchor: usize): bool {
  for (let needle = list; needle; needle = load<usize>(needle, NEEDLE_NEXT)) {
    if (inline.always(standsAt(needle, anchor))) return true;
  }
  return false;
}

function probe(at: usize, byte: v128, mask: v128): v128 {
  return i8x16.eq(v128.or(v128.load(at), mask), byte);
}

function scanProbes(scanner: usize, from: usize, to: usize): usize {
  const probes = scanner + PROBES_BYTES;
  const firstOffset: usize = load<u8>(probes);
  const secondOffset: usize = load<u8>(probes, 1);
  const thirdOffset: usize = load<u8>(probes, 2);
  const firstByte = v128.load8_splat(probes, 3);
  const secondByte = v128.load8_splat(probes, 4);
  const thirdByte = v128.load8_splat(probes, 5);
  const firstMask = v128.load8_splat(probes, 6);
  const secondMask = v128.load8_splat(probes, 7);
  const thirdMask = v128.load8_splat(probes, 8);
  for (let at = from; at < to; at += 32) {
    let low = inline.always(probe(at + firstOffset, firstByte, firstMask));
    let high = inline.always(probe(at + firstOffset + 16, firstByte, firstMask));
    low = v128.and(low, inline.always(probe(at + secondOffset, secondByte, secondMask)));
    high = v128.and(high, inline.always(probe(at + secondOffset + 16, secondByte, secondMask)));
    low = v128.and(low, inline.always(probe(at + thirdOffset, thirdByte, thirdMask)));
    high = v128.and(high, inline.always(probe(at + thirdOffset + 16, thirdByte, thirdMask)));
    if (!v128.any_true(v128.or(low, high))) continue;
    for (let bits = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); bits; bits &= bits - 1) {
      const anchor = at + ctz(bits);
      if (anchor >= to) return to;
      if (inline.always(standsAt(load<usize>(scanner, PROBES_NEEDLE), anchor))) return anchor;
    }
  }
  return to;
}

function pairsAt(first: usize, second: usize, firstByte: v128, secondByte: v128): v128 {
  return v128.and(i8x16.eq(v128.load(first), firstByte), i8x16.eq(v128.load(second), secondByte));
}

/** Less than half the work of three masked probes, unless its pair of bytes turns out to be common. */
function scanPairs(scanner: usize, from: usize, to: usize): usize {
  const probes = scanner + PROBES_BYTES;
  const firstOffset: usize = load<u8>(probes);
  const secondOffset: usize = load<u8>(probes, 1);
  const firstByte = v128.load8_splat(probes, 3);
  const secondByte = v128.load8_splat(probes, 4);
  let misses: usize = 0;
  for (let at = from; at < to; at += 64) {
    const first = at + firstOffset;
    const second = at + secondOffset;
    const low = v128.or(
      inline.always(pairsAt(first, second, firstByte, secondByte)),
      inline.always(pairsAt(first + 16, second + 16, firstByte, secondByte)),
    );
    const high = v128.or(
      inline.always(pairsAt(first + 32, second + 32, firstByte, secondByte)),
      inline.always(pairsAt(first + 48, second + 48, firstByte, secondByte)),
    );
    if (!v128.any_true(v128.or(low, high))) continue;
    const blockEnd = misses++ * BYTES_PER_MISS > at - from + 4 * BYTES_PER_MISS ? to : min(to, at + 64);
    const anchor = inline.always(scanProbes(scanner, at, blockEnd));
    if (anchor < blockEnd || blockEnd === to) return anchor;
  }
  return to;
}

const NIBBLE_HITS = memory.data(16);

function listsAllowing(at: usize, lowTable: v128, highTable: v128, nibble: v128): v128 {
  const bytes = v128.load(at);
  const low = i8x16.swizzle(lowTable, v128.and(bytes, nibble));
  return v128.and(low, i8x16.swizzle(highTable, v128.and(i16x8.shr_u(bytes, 4), nibble)));
}

function scanNibbles(scanner: usize, from: usize, to: usize): usize {
  const tables = scanner + NIBBLES_TABLES;
  const firstLow = v128.load(tables);
  const firstHigh = v128.load(tables, 16);
  const secondLow = v128.load(tables, 32);
  const secondHigh = v128.load(tables, 48);
  const thirdLow = v128.load(tables, 64);
  const thirdHigh = v128.load(tables, 80);
  // Loaded, because V8 would build a constant anew in every round.
  store<u8>(NIBBLE_HITS, 15);
  const nibble = v128.load8_splat(NIBBLE_HITS);
  for (let at = from; at < to; at += 16) {
    let lists = inline.always(listsAllowing(at, firstLow, firstHigh, nibble));
    lists = v128.and(lists, inline.always(listsAllowing(at + 1, secondLow, secondHigh, nibble)));
    lists = v128.and(lists, inline.always(listsAllowing(at + 2, thirdLow, thirdHigh, nibble)));
    if (!v128.any_true(lists)) continue;
    v128.store(NIBBLE_HITS, lists);
    for (let places = i8x16.bitmask(i8x16.eq(lists, i8x16.splat(0))) ^ 0xffff; places; places &= places - 1) {
      const anchor = at + ctz(places);
      if (anchor >= to) return to;
      for (let bits: u32 = load<u8>(NIBBLE_HITS + ctz(places)); bits; bits &= bits - 1) {
        if (inline.always(anyStandsAt(load<usize>(scanner + (ctz(bits) << 2), NIBBLES_LISTS), anchor))) return anchor;
      }
    }
  }
  return to;
}

function hashOf(at: usize, mask: u64, shift: u64): usize {
  const goldenRatio = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;
  return (((load<u64>(at) | mask) * goldenRatio) >> shift) as usize;
}

export function hashAt(scanner: usize, at: usize): usize {
  return hashOf(at, load<u64>(scanner, HASHES_MASK), load<u32>(scanner, HASHES_SHIFT));
}

function scanHashes(scanner: usize, from: usize, to: usize): usize {
  const mask = load<u64>(scanner, HASHES_MASK);
  const shift: u64 = load<u32>(scanner, HASHES_SHIFT);
  const filter = load<usize>(scanner, HASHES_FILTER);
  for (let at = from; at < to; at += 4) {
    let hits: u32 = load<u8>(filter + inline.always(hashOf(at, mask, shift)));
    hits += (load<u8>(filter + inline.always(hashOf(at + 1, mask, shift))) as u32) << 1;
    hits += (load<u8>(filter + inline.always(hashOf(at + 2, mask, shift))) as u32) << 2;
    hits += (load<u8>(filter + inline.always(hashOf(at + 3, mask, shift))) as u32) << 3;
    for (; hits; hits &= hits - 1) {
      const anchor = at + ctz(hits);
      if (anchor >= to) return to;
      const slot = inline.always(hashOf(anchor, mask, shift)) >> HASHES_PER_LIST_BITS;
      const list = load<usize>(load<usize>(scanner, HASHES_LISTS) + (slot << 2));
      if (inline.always(anyStandsAt(list, anchor))) return anchor;
    }
  }
  return to;
}

function scan(scanner: usize, from: usize, to: usize): usize {
  const kind = load<i32>(scanner, SCANNER_KIND);
  if (kind === PROBES) {
    return load<u32>(scanner, PROBES_PAIRED) ? scanPairs(scanner, from, to) : scanProbes(scanner, from, to);
  }
  return kind === NIBBLES ? scanNibbles(scanner, from, to) : scanHashes(scanner, from, to);
}

/** It may look beyond the range. */
function isSurelyAscii(from: usize, to: usize): bool {
  let bits = i8x16.splat(0);
  for (let at = from; at < to; at += 64) {
    const low = v128.or(v128.load(at), v128.load(at, 16));
    bits = v128.or(bits, v128.or(low, v128.or(v128.load(at, 32), v128.load(at, 48))));
  }
  return !i8x16.bitmask(bits);
}

export function findNeedle(first: usize, from: usize, to: usize): usize {
  textStart = from;
  textEnd = to;
  if (!load<usize>(first, SCANNER_NEXT)) return scan(first, from, to);
  for (let at = from, turn = FIRST_TURN_BYTES; at < to; at += turn, turn = min(2 * turn, LONGEST_TURN_BYTES)) {
    const turnEnd = min(to, at + turn);
    let anchor = turnEnd;
    for (let scanner = first; scanner; scanner = load<usize>(scanner, SCANNER_NEXT)) {
      if (load<u32>(scanner, SCANNER_SKIPS_ASCII) && isSurelyAscii(at, anchor)) break;
      anchor = scan(scanner, at, anchor);
    }
    if (anchor < turnEnd) return anchor;
  }
  return to;
}
