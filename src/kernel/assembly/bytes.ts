// Loops over plain bytes. `../loops.ts` says what each export does.
import { HOLDS_NON_ASCII, HOLDS_NUL } from './layout';

/** Below this length, counting bits is faster than adding up vectors. */
const LONG_BYTES: usize = 512;

function bitsOfHalf(at: usize, wanted: v128): u64 {
  const low: u32 = i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
  return low | ((i8x16.bitmask(i8x16.eq(v128.load(at, 16), wanted)) as u32) << 16);
}

/** One bit for each of 64 bytes that equals `wanted`. Most lines then take one round, whose branches are predicted. */
function bitsOfBlock(at: usize, wanted: v128): u64 {
  return inline.always(bitsOfHalf(at, wanted)) | (inline.always(bitsOfHalf(at + 32, wanted)) << 32);
}

/** These two are `findByte` and `afterLastByte` for a loop that keeps its terminator in a vector. */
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

export function findByte(from: usize, to: usize, byte: u32): usize {
  return inline.always(endOfLine(from, to, i8x16.splat(byte as i8)));
}

export function afterLastByte(from: usize, to: usize, byte: u32): usize {
  return inline.always(startOfLine(from, to, i8x16.splat(byte as i8)));
}

/** How many terminators lie between two addresses; negative if `to` comes first. */
export function linesBetween(from: usize, to: usize, terminator: v128): i32 {
  if (to - from < LONG_BYTES) return inline.always(countByBits(from, to, terminator));
  const count = countByte(min(from, to), max(from, to), i8x16.extract_lane_u(terminator, 0)) as i32;
  return to < from ? -count : count;
}

function countByBits(from: usize, to: usize, wanted: v128): i32 {
  let count: u64 = 0;
  let at = from;
  for (; at + 64 <= to; at += 64) count += popcnt(inline.always(bitsOfBlock(at, wanted)));
  return (count + popcnt(inline.always(bitsOfBlock(at, wanted)) & (((1 as u64) << (to - at)) - 1))) as i32;
}

export function countByte(from: usize, to: usize, byte: u32): u32 {
  const wanted = i8x16.splat(byte as i8);
  let count: u32 = 0;
  let at = from;
  while (to - at >= 64) {
    // A lane holds 255 at most, and a round adds up to four to it.
    const stop = at + min((to - at) & ~63, 63 * 64);
    let lanes = i8x16.splat(0);
    for (; at < stop; at += 64) {
      const first = i8x16.add(i8x16.eq(v128.load(at), wanted), i8x16.eq(v128.load(at, 16), wanted));
      const second = i8x16.add(i8x16.eq(v128.load(at, 32), wanted), i8x16.eq(v128.load(at, 48), wanted));
      lanes = i8x16.sub(lanes, i8x16.add(first, second));
    }
    const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(lanes));
    count += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    count += i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
  }
  return count + inline.always(countByBits(at, to, wanted));
}

export function classifyBytes(from: usize, to: usize): u32 {
  // As signed bytes, NUL and non-ASCII are exactly those below 1, so one minimum shows that a range has neither.
  let least = i8x16.splat(1);
  let at = from;
  for (; at + 64 <= to; at += 64) {
    const first = i8x16.min_s(v128.load(at), v128.load(at, 16));
    least = i8x16.min_s(least, i8x16.min_s(first, i8x16.min_s(v128.load(at, 32), v128.load(at, 48))));
  }
  let unusual = i8x16.bitmask(i8x16.lt_s(least, i8x16.splat(1)));
  let high = i8x16.bitmask(least);
  for (; at < to; at += 16) {
    const inRange = (1 << min<i32>((to - at) as i32, 16)) - 1;
    unusual |= i8x16.bitmask(i8x16.lt_s(v128.load(at), i8x16.splat(1))) & inRange;
    high |= i8x16.bitmask(v128.load(at)) & inRange;
  }
  if (!unusual) return 0;
  return (findByte(from, to, 0) < to ? HOLDS_NUL : 0) | (high ? HOLDS_NON_ASCII : 0);
}

export function copy(target: usize, from: usize, to: usize): usize {
  const length = to - from;
  // `memory.copy` leaves WebAssembly for the runtime, which costs more than copying a line does.
  if (length > 512) memory.copy(target, from, length);
  else for (let done: usize = 0; done < length; done += 16) v128.store(target + done, v128.load(from + done));
  return target + length;
}
