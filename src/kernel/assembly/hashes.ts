// The scanner for many needles. Each needle has a key of up to eight of its bytes. A first, shorter hash rules out a
// block of up to four positions at once. In the remaining blocks each position's key is hashed, and needles are
// compared only where that hash is in the filter.
import {
  HASHES_FILTER,
  HASHES_BLOCK_MASK,
  HASHES_LISTS,
  HASHES_MASK,
  HASHES_PER_LIST_BITS,
  HASHES_SHIFT,
  HASHES_STRIDE,
} from './layout';
import { anyMatchesAt } from './verify';

/** The bits in a byte of the filter. */
const IS_BLOCK: u8 = 1;
const IS_KEY: u8 = 2;
/** Blocks are filtered in batches of this many without branching, because the branch would be mispredicted often. */
const BATCH_BLOCKS = 64;

function hashOf(at: usize, mask: u64, shift: u64): usize {
  const goldenRatio = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;
  return (((load<u64>(at) | mask) * goldenRatio) >> shift) as usize;
}

export function listOfKey(scanner: usize, at: usize): usize {
  const hash = inline.always(hashOf(at, load<u64>(scanner, HASHES_MASK), load<u32>(scanner, HASHES_SHIFT)));
  return hash >> HASHES_PER_LIST_BITS;
}

function mark(scanner: usize, at: usize, mask: u64, bit: u8): void {
  const place = load<usize>(scanner, HASHES_FILTER) + hashOf(at, mask, load<u32>(scanner, HASHES_SHIFT));
  store<u8>(place, load<u8>(place) | bit);
}

export function markKey(scanner: usize, at: usize): void {
  mark(scanner, at, load<u64>(scanner, HASHES_MASK), IS_KEY);
  // A block is hashed at its last position, and the key may start at any position in it.
  for (let offset: usize = 0; offset < load<usize>(scanner, HASHES_STRIDE); offset++) {
    mark(scanner, at + offset, load<u64>(scanner, HASHES_BLOCK_MASK), IS_BLOCK);
  }
}

function marksAt(at: usize, filter: usize, mask: u64, shift: u64): u32 {
  return load<u8>(filter + inline.always(hashOf(at, mask, shift)));
}

/** Returns a bit for each block of a batch that may hold a key. The first block has the highest bit. */
function filterBlocks(scanner: usize, from: usize, to: usize): u64 {
  const mask = load<u64>(scanner, HASHES_BLOCK_MASK);
  const shift: u64 = load<u32>(scanner, HASHES_SHIFT);
  const filter = load<usize>(scanner, HASHES_FILTER);
  const stride = load<usize>(scanner, HASHES_STRIDE);
  let passed: u64 = 0;
  let at = from - 1;
  for (const last = min(to, from + BATCH_BLOCKS * stride) - 1; at < last;) {
    passed = 2 * passed + (inline.always(marksAt((at += stride), filter, mask, shift)) & IS_BLOCK);
    passed = 2 * passed + (inline.always(marksAt((at += stride), filter, mask, shift)) & IS_BLOCK);
    passed = 2 * passed + (inline.always(marksAt((at += stride), filter, mask, shift)) & IS_BLOCK);
    passed = 2 * passed + (inline.always(marksAt((at += stride), filter, mask, shift)) & IS_BLOCK);
  }
  return passed << (BATCH_BLOCKS - (at + 1 - from) / stride);
}

/** Returns a bit for each of four positions at which a key may start. */
function keysFrom(at: usize, filter: usize, mask: u64, shift: u64): u32 {
  let bits = inline.always(marksAt(at, filter, mask, shift)) & IS_KEY;
  bits += (inline.always(marksAt(at + 1, filter, mask, shift)) & IS_KEY) << 1;
  bits += (inline.always(marksAt(at + 2, filter, mask, shift)) & IS_KEY) << 2;
  bits += (inline.always(marksAt(at + 3, filter, mask, shift)) & IS_KEY) << 3;
  return bits / IS_KEY;
}

export function scanHashes(scanner: usize, from: usize, to: usize): usize {
  const mask = load<u64>(scanner, HASHES_MASK);
  const shift: u64 = load<u32>(scanner, HASHES_SHIFT);
  const filter = load<usize>(scanner, HASHES_FILTER);
  const stride = load<usize>(scanner, HASHES_STRIDE);
  for (let batch = from; batch < to; batch += BATCH_BLOCKS * stride) {
    for (let passed = filterBlocks(scanner, batch, to); passed; passed ^= (1 as u64) << (63 - clz(passed))) {
      const at = batch + stride * (clz(passed) as usize);
      // With a stride of 1, the block hash already covered the whole key.
      let hits = stride === 1 ? 1 : inline.always(keysFrom(at, filter, mask, shift)) & ((1 << (stride as u32)) - 1);
      for (; hits; hits &= hits - 1) {
        const anchor = at + ctz(hits);
        if (anchor >= to) return to;
        const list = load<usize>(scanner, HASHES_LISTS) + (inline.always(listOfKey(scanner, anchor)) << 2);
        if (inline.always(anyMatchesAt(load<usize>(list), anchor))) return anchor;
      }
    }
  }
  return to;
}
