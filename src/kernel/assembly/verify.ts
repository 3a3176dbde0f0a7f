// Compares whole needles with the text, at the places that a scanner could not rule out.
import { NEEDLE_ANCHOR, NEEDLE_BLOCKS, NEEDLE_CERTAIN, NEEDLE_LENGTH, NEEDLE_NEXT } from './layout';

/** The text that a needle must lie in. */
let textStart: usize = 0;
let textEnd: usize = 0;
/** The last hit proves that its line matches. */
let hitIsCertain = false;
/** The text is whole lines, and a certain needle counts only where no word character stands beside it. */
let needsWholeWord = false;

export function setText(start: usize, end: usize, wantsWords: bool): void {
  needsWholeWord = wantsWords;
  textStart = start;
  textEnd = end;
}

export function isHitCertain(): bool {
  return hitIsCertain;
}

export function setHitIsCertain(isCertain: bool): void {
  hitIsCertain = isCertain;
}

function isAsciiWord(byte: u32): u32 {
  return u32((byte | 0x20) - 0x61 < 26) | u32(byte - 0x30 < 10) | u32(byte === 0x5f);
}

export function matchesAt(needle: usize, anchor: usize): bool {
  const start = anchor - load<usize>(needle, NEEDLE_ANCHOR);
  const end = start + load<usize>(needle, NEEDLE_LENGTH);
  if (start < textStart || end > textEnd) return false;
  for (let at = start, block = needle + NEEDLE_BLOCKS; at < end; at += 16, block += 32) {
    if (v128.any_true(v128.xor(v128.or(v128.load(at), v128.load(block, 16)), v128.load(block)))) return false;
  }
  let isCertain = load<u32>(needle, NEEDLE_CERTAIN) !== 0;
  if (isCertain && needsWholeWord) {
    const before: u32 = start > textStart ? load<u8>(start - 1) : 0;
    const after: u32 = load<u8>(end);
    if (inline.always(isAsciiWord(before)) | inline.always(isAsciiWord(after))) return false;
    isCertain = (before | after) < 0x80;
  }
  hitIsCertain = isCertain;
  return true;
}

export function anyMatchesAt(list: usize, anchor: usize): bool {
  for (let needle = list; needle; needle = load<usize>(needle, NEEDLE_NEXT)) {
    if (inline.always(matchesAt(needle, anchor))) return true;
  }
  return false;
}
