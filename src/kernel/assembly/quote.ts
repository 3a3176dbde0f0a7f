// Escapes text for JSON, XML, CSV or C, by a table that `output/template/program-writer.ts` fills.
import { decodeAt, encodedLength, STRAY_BASE } from './characters';
import { copyPlain } from './render';
import {
  QUOTING_ESCAPES,
  QUOTING_REPLACES_NONCHARACTERS,
  QUOTING_REPLACES_STRAYS,
  QUOTING_STOPS,
} from './template-layout';

/** U+FFFD in UTF-8, first byte lowest. */
const REPLACEMENT: u32 = 0xbdbfef;
const APOSTROPHE = 0x27;

function isReplaced(quoting: usize, char: u32): bool {
  if (char - STRAY_BASE < 0x100) return load<u32>(quoting, QUOTING_REPLACES_STRAYS) !== 0;
  return (char | 1) === 0xffff && load<u32>(quoting, QUOTING_REPLACES_NONCHARACTERS) !== 0;
}

/** Returns the end of the result, which takes up to `MAX_GROWTH` bytes for each one. 15 more may be overwritten. */
export function printQuoted(target: usize, from: usize, to: usize, quoting: usize): usize {
  let at = from;
  while (at < to) {
    const plainTo = inline.always(copyPlain(target, at, to, load<u32>(quoting, QUOTING_STOPS)));
    target += plainTo - at;
    at = plainTo;
    if (at < to && load<u8>(at) < 0x80) {
      const escape = load<u64>(quoting + ((load<u8>(at++) as usize) << 3), QUOTING_ESCAPES);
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

/** As `startsFormula` in `output/format/quoting.ts`: `=`, `+`, `-`, `@`, a tab or a CR. */
export function printFormulaGuard(target: usize, from: usize, to: usize): usize {
  const byte = load<u8>(from);
  const startsFormula = byte === 0x3d || byte === 0x2b || byte === 0x2d || byte === 0x40 || byte === 9 || byte === 13;
  store<u8>(target, APOSTROPHE);
  return target + usize(from < to && startsFormula);
}
