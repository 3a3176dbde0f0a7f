// The scanner for one needle. It tests two or three of the needle's rarest bytes, the probes, before comparing all of
// it.
import { PROBES_BYTES, PROBES_PAIR_SCORE, PROBES_MASKS, PROBES_NEEDLE, PROBES_OFFSETS } from './layout';
import { matchesAt } from './verify';

/**
 * If the first two probes hit more often than once in this many bytes, mispredicted branches make three probes faster.
 */
const BYTES_PER_PAIR = 1024;
const MAX_SCORE = 16 * BYTES_PER_PAIR;
/** How many bytes to scan with three probes before trying two again. */
const RETRY_BYTES = 256 * BYTES_PER_PAIR;
/** Twice this would need more registers than there are. */
const BLOCK_BYTES = 64;

/**
 * `mask` is a vector or `false`. The compiler specializes this for each, and the version without a mask is a third
 * faster.
 */
function probe<Mask>(at: usize, byte: v128, mask: Mask): v128 {
  return i8x16.eq(isVector<Mask>() ? v128.or(v128.load(at), mask as v128) : v128.load(at), byte);
}

function pairsAt<Mask>(first: usize, second: usize, a: v128, b: v128, aMask: Mask, bMask: Mask): v128 {
  return v128.and(inline.always(probe(first, a, aMask)), inline.always(probe(second, b, bMask)));
}

/** The start of the first block in which the first two probes hold, or an address from `to` on. */
function skipToPair<Mask>(scanner: usize, from: usize, to: usize, aMask: Mask, bMask: Mask): usize {
  const aOffset: usize = load<u8>(scanner, PROBES_OFFSETS);
  const bOffset: usize = load<u8>(scanner, PROBES_OFFSETS + 1);
  const a = v128.load8_splat(scanner, PROBES_BYTES);
  const b = v128.load8_splat(scanner, PROBES_BYTES + 1);
  let at = from;
  for (; at < to; at += BLOCK_BYTES) {
    const first = at + aOffset;
    const second = at + bOffset;
    let pairs = inline.always(pairsAt(first, second, a, b, aMask, bMask));
    pairs = v128.or(pairs, inline.always(pairsAt(first + 16, second + 16, a, b, aMask, bMask)));
    pairs = v128.or(pairs, inline.always(pairsAt(first + 32, second + 32, a, b, aMask, bMask)));
    pairs = v128.or(pairs, inline.always(pairsAt(first + 48, second + 48, a, b, aMask, bMask)));
    if (i8x16.bitmask(pairs)) break;
  }
  return at;
}

function nextPairBlock(scanner: usize, from: usize, to: usize): usize {
  if (!load<u16>(scanner, PROBES_MASKS)) return skipToPair(scanner, from, to, false, false);
  const aMask = v128.load8_splat(scanner, PROBES_MASKS);
  return skipToPair(scanner, from, to, aMask, v128.load8_splat(scanner, PROBES_MASKS + 1));
}

function scanWithMasks<Mask>(scanner: usize, from: usize, to: usize, aMask: Mask, bMask: Mask, cMask: Mask): usize {
  const aOffset: usize = load<u8>(scanner, PROBES_OFFSETS);
  const bOffset: usize = load<u8>(scanner, PROBES_OFFSETS + 1);
  const cOffset: usize = load<u8>(scanner, PROBES_OFFSETS + 2);
  const a = v128.load8_splat(scanner, PROBES_BYTES);
  const b = v128.load8_splat(scanner, PROBES_BYTES + 1);
  const c = v128.load8_splat(scanner, PROBES_BYTES + 2);
  for (let at = from; at < to; at += 32) {
    let low = inline.always(pairsAt(at + aOffset, at + bOffset, a, b, aMask, bMask));
    let high = inline.always(pairsAt(at + aOffset + 16, at + bOffset + 16, a, b, aMask, bMask));
    low = v128.and(low, inline.always(probe(at + cOffset, c, cMask)));
    high = v128.and(high, inline.always(probe(at + cOffset + 16, c, cMask)));
    if (!i8x16.bitmask(v128.or(low, high))) continue;
    for (let bits = i8x16.bitmask(low) | (i8x16.bitmask(high) << 16); bits; bits &= bits - 1) {
      const anchor = at + ctz(bits);
      if (anchor >= to) return to;
      if (inline.always(matchesAt(load<usize>(scanner, PROBES_NEEDLE), anchor))) return anchor;
    }
  }
  return to;
}

function scanByThree(scanner: usize, from: usize, to: usize): usize {
  if (!load<u32>(scanner, PROBES_MASKS)) return scanWithMasks(scanner, from, to, false, false, false);
  const aMask = v128.load8_splat(scanner, PROBES_MASKS);
  const bMask = v128.load8_splat(scanner, PROBES_MASKS + 1);
  return scanWithMasks(scanner, from, to, aMask, bMask, v128.load8_splat(scanner, PROBES_MASKS + 2));
}

/** Skips by two probes, which is half the work of three, unless their pair of bytes turns out to be common. */
export function scanProbes(scanner: usize, from: usize, to: usize): usize {
  let score = load<i32>(scanner, PROBES_PAIR_SCORE);
  let anchor = from;
  for (let end = from; anchor === end && end < to;) {
    const start = end;
    if (score < 0) {
      end = min(to, start - score);
      anchor = scanByThree(scanner, start, end);
      score += (anchor - start) as i32;
    } else {
      const block = nextPairBlock(scanner, start, to);
      end = min(to, block + BLOCK_BYTES);
      anchor = scanByThree(scanner, block, end);
      score = min(MAX_SCORE, score + ((block - start) as i32)) - (block < to ? BYTES_PER_PAIR : 0);
      if (score < 0) score = -RETRY_BYTES;
    }
  }
  store<i32>(scanner, score, PROBES_PAIR_SCORE);
  return anchor;
}
