// Escapes text for JSON, XML, CSV or C, by a table that `output/format/quoting.ts` makes.
import { decodeAt, encodedLength, STRAY_BASE } from './characters';
import * as layout from './template-layout';

/** U+FFFD in UTF-8, first byte lowest. */
const REPLACEMENT: u32 = 0xbdbfef;
const APOSTROPHE = 0x27;

function isReplaced(quoting: usize, char: u32): bool {
  if (char - STRAY_BASE < 0x100) return load<u32>(quoting, layout.QUOTING_REPLACES_STRAYS) !== 0;
  return (char | 1) === 0xffff && load<u32>(quoting, layout.QUOTING_REPLACES_NONCHARACTERS) !== 0;
}

/** Copies printable ASCII other than the four bytes packed in `stops`, and returns where in the range that ends. */
function copyPlain(target: usize, from: usize, to: usize, stops: u32): usize {
  const first = i8x16.splat(stops as i8);
  const second = i8x16.splat((stops >> 8) as i8);
  const third = i8x16.splat((stops >> 16) as i8);
  const fourth = i8x16.splat((stops >> 24) as i8);
  for (let at = from; at < to; at += 16) {
    const bytes = v128.load(at);
    v128.store(target + at - from, bytes);
    // One more makes DEL negative, as the bytes beyond ASCII are, and 0xff zero: all but the printable are then small.
    const unprintable = i8x16.le_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(0x20));
    const listed = v128.or(
      v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second)),
      v128.or(i8x16.eq(bytes, third), i8x16.eq(bytes, fourth)),
    );
    const bits = i8x16.bitmask(v128.or(unprintable, listed));
    if (bits) return min(at + ctz(bits), to);
  }
  return to;
}

export function printQuoted(target: usize, from: usize, to: usize, quoting: usize): usize {
  let at = from;
  while (at < to) {
    const plainTo = inline.always(copyPlain(target, at, to, load<u32>(quoting, layout.QUOTING_STOPS)));
    target += plainTo - at;
    at = plainTo;
    if (at < to && load<u8>(at) < 0x80) {
      const escape = load<u64>(quoting + ((load<u8>(at++) as usize) << 3), layout.QUOTING_ESCAPES);
      store<u64>(target, escape);
      target += (escape >> 56) as usize;
    }
    while (at < to && load<u8>(at) >= 0x80) {
      let char = inline.always(decodeAt(at));
      // A match of bytes may end inside a character.
      if (at + inline.always(encodedLength(char)) > to) char = STRAY_BASE + load<u8>(at);
      const length = inline.always(encodedLength(char));
      const replaces = inline.always(isReplaced(quoting, char));
      store<u32>(target, replaces ? REPLACEMENT : load<u32>(at));
      target += replaces ? 3 : length;
      at += length;
    }
  }
  return target;
}

/** As `startsFormula` in `output/characters.ts`: `=`, `+`, `-`, `@`, a tab or a CR. */
export function printFormulaGuard(target: usize, from: usize, to: usize): usize {
  const byte = load<u8>(from);
  const startsFormula = byte === 0x3d || byte === 0x2b || byte === 0x2d || byte === 0x40 || byte === 9 || byte === 13;
  store<u8>(target, APOSTROPHE);
  return target + usize(from < to && startsFormula);
}
