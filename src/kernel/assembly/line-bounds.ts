// The loops of bytes.ts for distances of about a line. They read 64 bytes at once, so that they mostly end after one
// round, and their branches are predicted.
import { countByte } from './bytes';

/** From this length on, `countByte` is faster. */
const LONG_BYTES: usize = 512;

function bitsOfHalf(at: usize, wanted: v128): u64 {
  const low: u32 = i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
  return low | ((i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) as u32) << 16);
}

function bitsOfBlock(at: usize, wanted: v128): u64 {
  return inline.always(bitsOfHalf(at, wanted)) | (inline.always(bitsOfHalf(at + 32, wanted)) << 32);
}

export function endOfLine(inside: usize, limit: usize, terminator: v128): usize {
  for (let at = inside; at < limit; at += 64) {
    const bits = inline.always(bitsOfBlock(at, terminator));
    if (bits) return min(at + (ctz(bits) as usize), limit);
  }
  return limit;
}

export function startOfLine(limit: usize, inside: usize, terminator: v128): usize {
  for (let at = inside; at > limit; at -= 64) {
    const bits = inline.always(bitsOfBlock(at - 64, terminator));
    if (bits) return max(at - (clz(bits) as usize), limit);
  }
  return limit;
}

/** How many terminators lie between two addresses; negative if `to` comes first. */
export function linesBetween(from: usize, to: usize, terminator: v128): i32 {
  if (to - from >= LONG_BYTES) {
    const count = countByte(min(from, to), max(from, to), i8x16.extract_lane_u(terminator, 0)) as i32;
    return to < from ? -count : count;
  }
  let count: u64 = 0;
  let at = from;
  for (; at + 64 <= to; at += 64) count += popcnt(inline.always(bitsOfBlock(at, terminator)));
  return (count + popcnt(inline.always(bitsOfBlock(at, terminator)) & (((1 as u64) << (to - at)) - 1))) as i32;
}
