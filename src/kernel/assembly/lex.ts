// Loops over source code, for `src/syntax`. `../loops.ts` says what each export does.
const TAB: i8 = 0x09;
const LF: i8 = 0x0a;
const SPACE: i8 = 0x20;
const OPENING_BRACE: u32 = 0x7b;
const CLOSING_BRACE: u32 = 0x7d;

function bitsOf(block: v128, byte: u32): u32 {
  return i8x16.bitmask(i8x16.eq(block, i8x16.splat(byte as i8)));
}

export function blank(from: usize, to: usize): void {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at = from; at < to; at += 16) {
    const block = v128.load(at);
    const isInRange = i8x16.lt_u(places, i8x16.splat(min(to - at, 16) as i8));
    v128.store(at, v128.bitselect(i8x16.splat(SPACE), block, v128.andnot(isInRange, i8x16.eq(block, i8x16.splat(LF)))));
  }
}

export function skipBlanks(from: usize, to: usize): usize {
  for (let at = from; at < to; at += 16) {
    const bits = i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(at), i8x16.splat(TAB)), i8x16.splat(SPACE - TAB)));
    if (bits) return min(at + ctz(bits), to);
  }
  return to;
}

export function findCloser(from: usize, to: usize, closer: u32, passesBraces: bool): usize {
  const opener = load<u8>(from);
  let depth = 1;
  for (let at = from + 1; at < to; at += 16) {
    const block = v128.load(at);
    const braces = passesBraces ? 0 : bitsOf(block, OPENING_BRACE) | bitsOf(block, CLOSING_BRACE);
    for (let bits = bitsOf(block, opener) | bitsOf(block, closer) | braces; bits; bits &= bits - 1) {
      const byte = load<u8>(at + ctz(bits));
      if (byte !== closer && braces & bits & -bits) return to;
      depth += byte === closer ? -1 : 1;
      if (depth === 0) return min(at + ctz(bits), to);
    }
  }
  return to;
}
