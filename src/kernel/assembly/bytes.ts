// Loops over plain bytes. `../loops.ts` says what each export does.
import { HOLDS_NON_ASCII, HOLDS_NUL } from './layout';

/** One bit for each of the 16 bytes at `at` that equals its lane of `wanted`. */
function equalBits(at: usize, wanted: v128): u32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at), wanted));
}

export function findByte(from: usize, to: usize, byte: u32): usize {
  const wanted = i8x16.splat(byte as i8);
  for (let at = from; at < to; at += 32) {
    const bits = inline.always(equalBits(at, wanted)) | (inline.always(equalBits(at + 16, wanted)) << 16);
    if (bits) return min(at + ctz(bits), to);
  }
  return to;
}

export function afterLastByte(from: usize, to: usize, byte: u32): usize {
  const wanted = i8x16.splat(byte as i8);
  for (let at = to; at > from; at -= 32) {
    const bits = inline.always(equalBits(at - 32, wanted)) | (inline.always(equalBits(at - 16, wanted)) << 16);
    if (bits) return max(at - clz(bits), from);
  }
  return from;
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
  for (; at < to; at += 16) {
    count += popcnt(inline.always(equalBits(at, wanted)) & ((1 << min<u32>((to - at) as u32, 16)) - 1));
  }
  return count;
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
