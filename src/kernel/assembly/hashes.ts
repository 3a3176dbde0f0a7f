// The scanner for many needles.
import { HASHES_FILTER, HASHES_LISTS, HASHES_MASK, HASHES_PER_LIST_BITS, HASHES_SHIFT } from './layout';
import { anyStandsAt } from './verify';

function hashOf(at: usize, mask: u64, shift: u64): usize {
  const goldenRatio = ((0x9e3779b9 as u64) << 32) | 0x7f4a7c15;
  return (((load<u64>(at) | mask) * goldenRatio) >> shift) as usize;
}

export function hashAt(scanner: usize, at: usize): usize {
  return hashOf(at, load<u64>(scanner, HASHES_MASK), load<u32>(scanner, HASHES_SHIFT));
}

export function scanHashes(scanner: usize, from: usize, to: usize): usize {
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
