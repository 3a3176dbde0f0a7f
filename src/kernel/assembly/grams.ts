// Sets the bits of a text's grams in a filter of the index. `index/format/grams.ts` defines the grams and their hashes.
import { LF } from './characters';

const FIRST_FACTOR: u32 = 0x9e3779b1;
const SECOND_FACTOR: u32 = 0x85ebca6b;
const CAPITAL_TAG: u32 = 0xfe000000;
/** Of 64 bytes, so many have room for any gram after them. */
const WINDOW: usize = 56;
const WINDOW_BITS: u64 = (1 << (WINDOW as u64)) - 1;
const PADDING: usize = 64;

enum Run {
  Capitals,
  Word,
  Line,
}

function hashOf(gram: u32): u32 {
  const first = gram * FIRST_FACTOR;
  const second = (first ^ (first >>> 15)) * SECOND_FACTOR;
  return second ^ (second >>> 16);
}

function mark(filter: usize, mask: u32, hash: u32): void {
  const at = filter + ((hash >>> 3) & mask);
  store<u32>(at, load<u32>(at) | (1 << hash));
}

/** `hashOf` and `mark` for four grams. */
function markFour(filter: usize, mask: u32, grams: v128): void {
  const first = i32x4.mul(grams, i32x4.splat(FIRST_FACTOR));
  const second = i32x4.mul(v128.xor(first, i32x4.shr_u(first, 15)), i32x4.splat(SECOND_FACTOR));
  const hashes = v128.xor(second, i32x4.shr_u(second, 16));
  inline.always(mark(filter, mask, i32x4.extract_lane(hashes, 0)));
  inline.always(mark(filter, mask, i32x4.extract_lane(hashes, 1)));
  inline.always(mark(filter, mask, i32x4.extract_lane(hashes, 2)));
  inline.always(mark(filter, mask, i32x4.extract_lane(hashes, 3)));
}

function inRange(bytes: v128, first: i8, count: i8): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(count));
}

/** One bit for each of the 16 bytes at `at` that belongs in a run. Words are looked for in folded text. */
function runBits(at: usize, run: Run): u64 {
  const bytes = v128.load(at);
  if (run === Run.Line) return i8x16.bitmask(i8x16.ne(bytes, i8x16.splat(LF as i8)));
  const underscores = i8x16.eq(bytes, i8x16.splat(0x5f));
  if (run === Run.Capitals) return i8x16.bitmask(v128.or(underscores, inline.always(inRange(bytes, 0x41, 26))));
  const alphanumerics = v128.or(inline.always(inRange(bytes, 0x61, 26)), inline.always(inRange(bytes, 0x30, 10)));
  // A byte beyond ASCII has its top bit set already.
  return i8x16.bitmask(v128.or(v128.or(underscores, alphanumerics), bytes));
}

/** One bit for each place in the window at `at` where five bytes of a run start. */
function startsOfFive(at: usize, run: Run): u64 {
  const low = inline.always(runBits(at, run)) | (inline.always(runBits(at + 16, run)) << 16);
  const high = inline.always(runBits(at + 32, run)) | (inline.always(runBits(at + 48, run)) << 16);
  const bits = low | (high << 32);
  return bits & (bits >> 1) & (bits >> 2) & (bits >> 3) & (bits >> 4);
}

function codeAt(at: usize): u32 {
  return load<u8>(at) & 0x1f;
}

function markCapitalGrams(filter: usize, mask: u32, from: usize, to: usize): void {
  for (let window = from; window < to; window += WINDOW) {
    let starts = inline.always(startsOfFive(window, Run.Capitals)) & WINDOW_BITS;
    for (; starts; starts &= starts - 1) {
      const at = window + (ctz(starts) as usize);
      const gram =
        (codeAt(at) << 20) | (codeAt(at + 1) << 15) | (codeAt(at + 2) << 10) | (codeAt(at + 3) << 5) | codeAt(at + 4);
      inline.always(mark(filter, mask, inline.always(hashOf(gram | CAPITAL_TAG))));
    }
  }
}

function markLongGrams(filter: usize, mask: u32, from: usize, to: usize, run: Run): void {
  for (let window = from; window < to; window += WINDOW) {
    const fives = inline.always(startsOfFive(window, run));
    for (let starts = fives & (fives >> 1) & WINDOW_BITS; starts; starts &= starts - 1) {
      const at = window + (ctz(starts) as usize);
      const hash = inline.always(hashOf(inline.always(hashOf(load<u32>(at))) + load<u16>(at, 4)));
      inline.always(mark(filter, mask, hash));
    }
  }
}

/** It also marks those that span lines. No query asks for them, but they are few. */
function markShortGrams(filter: usize, mask: u32, from: usize, to: usize): void {
  for (let block = from; block < to; block += 16) {
    for (let at = block; at < block + 4; at++) {
      const grams = v128.load(at);
      inline.always(markFour(filter, mask, grams));
      inline.always(markFour(filter, mask, v128.and(grams, i32x4.splat(0xffffff))));
    }
  }
}

/** A gram's last byte is its lowest, so in reversed text one load reads it. */
function foldAndReverse(target: usize, from: usize, to: usize): void {
  for (let offset: usize = 0; offset < to - from; offset += 16) {
    const bytes = v128.load(to - offset - 16);
    const folded = v128.or(bytes, v128.and(inline.always(inRange(bytes, 0x41, 26)), i8x16.splat(0x20)));
    v128.store(target + offset, i8x16.shuffle(folded, folded, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  }
}

export function markGrams(filter: usize, size: u32, from: usize, to: usize, scratch: usize, hasLongGrams: bool): void {
  const mask = size - 4;
  const scratchEnd = scratch + (to - from);
  foldAndReverse(scratch, from, to);
  memory.fill(to, LF as u8, PADDING);
  memory.fill(scratchEnd, LF as u8, PADDING);
  markCapitalGrams(filter, mask, from, to);
  markShortGrams(filter, mask, scratch, scratchEnd);
  // Long grams include the word grams.
  markLongGrams(filter, mask, scratch, scratchEnd, hasLongGrams ? Run.Line : Run.Word);
}
