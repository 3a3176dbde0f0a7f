// Compares whole needles with the text, at the places that a scanner could not rule out.
import { NEEDLE_ANCHOR, NEEDLE_BLOCKS, NEEDLE_CERTAIN, NEEDLE_LENGTH, NEEDLE_NEXT } from './layout';

/** The text that a needle must lie in. */
let textStart: usize = 0;
let textEnd: usize = 0;
/** The last hit proves that its line matches. */
let hitIsCertain = false;
/** Where the needle of the last hit lies. */
let hitStart: usize = 0;
let hitEnd: usize = 0;

export function setText(start: usize, end: usize): void {
  textStart = start;
  textEnd = end;
}

export function isHitCertain(): bool {
  return hitIsCertain;
}

export function setHitIsCertain(isCertain: bool): void {
  hitIsCertain = isCertain;
}

function mayBeInWord(byte: u32): u32 {
  return u32((byte | 0x20) - 0x61 < 26) | u32(byte - 0x30 < 10) | u32(byte === 0x5f) | (byte >> 7);
}

/** Whether both bytes beside the last hit are ASCII and no word characters. */
export function isHitWholeWord(): bool {
  return !(inline.always(mayBeInWord(load<u8>(hitStart - 1))) | inline.always(mayBeInWord(load<u8>(hitEnd))));
}

export function matchesAt(needle: usize, anchor: usize): bool {
  const start = anchor - load<usize>(needle, NEEDLE_ANCHOR);
  const end = start + load<usize>(needle, NEEDLE_LENGTH);
  if (start < textStart || end > textEnd) return false;
  for (let at = start, block = needle + NEEDLE_BLOCKS; at < end; at += 16, block += 32) {
    if (v128.any_true(v128.xor(v128.or(v128.load(at), v128.load(block, 16)), v128.load(block)))) return false;
  }
  hitIsCertain = load<u32>(needle, NEEDLE_CERTAIN) !== 0;
  hitStart = start;
  hitEnd = end;
  return true;
}

export function anyMatchesAt(list: usize, anchor: usize): bool {
  for (let needle = list; needle; needle = load<usize>(needle, NEEDLE_NEXT)) {
    if (inline.always(matchesAt(needle, anchor))) return true;
  }
  return false;
}
