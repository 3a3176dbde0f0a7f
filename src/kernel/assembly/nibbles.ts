// The scanner for a few needles (Teddy). It looks up both nibbles of three bytes in tables, for 16 positions at once.
import { NIBBLES_LISTS, NIBBLES_STRIDE, NIBBLES_TABLES } from './layout';
import { anyMatchesAt } from './verify';

const SCRATCH = memory.data(16);

/** Loads 16 bytes that are `sizeof<Step>()` apart. */
function sample<Step>(at: usize, lowByte: v128): v128 {
  if (sizeof<Step>() === 1) return v128.load(at);
  return i8x16.narrow_i16x8_u(v128.and(v128.load(at), lowByte), v128.and(v128.load(at, 16), lowByte));
}

function listsAllowing(low: v128, high: v128, lowTable: v128, highTable: v128): v128 {
  return v128.and(i8x16.swizzle(lowTable, low), i8x16.swizzle(highTable, high));
}

/** Each lane takes the value of the one before it. */
function delayed(earlier: v128, lanes: v128): v128 {
  return i8x16.shuffle(earlier, lanes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

function scanInSteps<Step>(scanner: usize, from: usize, to: usize): usize {
  const stride = sizeof<Step>();
  const tables = scanner + NIBBLES_TABLES;
  const firstLow = v128.load(tables);
  const firstHigh = v128.load(tables, 16);
  const secondLow = v128.load(tables, 32);
  const secondHigh = v128.load(tables, 48);
  const thirdLow = v128.load(tables, 64);
  const thirdHigh = v128.load(tables, 80);
  // These masks are loaded from memory, because V8 would rebuild a vector constant in every iteration.
  store<u32>(SCRATCH, 0x0f_00ff);
  const lowByte = v128.load16_splat(SCRATCH);
  const nibble = v128.load8_splat(SCRATCH, 2);
  // For each vector lane, the lists with a fingerprint whose first byte (`ones`) or first two bytes (`twos`) end there.
  let ones = i8x16.splat(0);
  let twos = i8x16.splat(0);
  for (let at = from; at < to + 2 * stride; at += 16 * stride) {
    const bytes = inline.always(sample<Step>(at, lowByte));
    const low = v128.and(bytes, nibble);
    const high = v128.and(i16x8.shr_u(bytes, 4), nibble);
    const earlierOnes = ones;
    const earlierTwos = twos;
    ones = inline.always(listsAllowing(low, high, firstLow, firstHigh));
    twos = v128.and(delayed(earlierOnes, ones), inline.always(listsAllowing(low, high, secondLow, secondHigh)));
    const lists = v128.and(delayed(earlierTwos, twos), inline.always(listsAllowing(low, high, thirdLow, thirdHigh)));
    if (!v128.any_true(lists)) continue;
    v128.store(SCRATCH, lists);
    for (let lanes = i8x16.bitmask(i8x16.eq(lists, i8x16.splat(0))) ^ 0xffff; lanes; lanes &= lanes - 1) {
      const anchor = at + stride * (ctz(lanes) - 2);
      if (anchor >= to) return to;
      for (let bits: u32 = load<u8>(SCRATCH + ctz(lanes)); bits; bits &= bits - 1) {
        if (inline.always(anyMatchesAt(load<usize>(scanner + (ctz(bits) << 2), NIBBLES_LISTS), anchor))) return anchor;
      }
    }
  }
  return to;
}

export function scanNibbles(scanner: usize, from: usize, to: usize): usize {
  const isDense = load<u32>(scanner, NIBBLES_STRIDE) === 1;
  return isDense ? scanInSteps<u8>(scanner, from, to) : scanInSteps<u16>(scanner, from, to);
}
