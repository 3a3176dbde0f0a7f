// Reads characters as `src/base/utf8.ts` does. A terminator follows every text, so no read needs an upper bound.

export const LF: u32 = 10;
export const CR: u32 = 13;
export const STRAY_BASE: u32 = 0xdc00;

export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) === 0x80;
}

export function encodedLength(char: u32): usize {
  if (char < 0x800) return char < 0x80 ? 1 : 2;
  if (char - STRAY_BASE < 0x100) return 1;
  return char < 0x10000 ? 3 : 4;
}

export function decodeAt(at: usize): u32 {
  const bytes = load<u32>(at);
  const lead = bytes & 0xff;
  if (lead < 0x80) return lead;
  const second = (bytes >> 8) & 0x3f;
  if ((bytes & 0xc0e0) === 0x80c0 && lead >= 0xc2) return ((lead & 0x1f) << 6) | second;
  const tail = (second << 6) | ((bytes >> 16) & 0x3f);
  if ((bytes & 0xc0c0f0) === 0x8080e0) {
    const char = ((lead & 0x0f) << 12) | tail;
    if (char >= 0x800 && (char & 0xf800) !== 0xd800) return char;
  } else if ((bytes & 0xc0c0c0f8) === 0x808080f0) {
    const char = ((lead & 0x07) << 18) | (tail << 6) | ((bytes >> 24) & 0x3f);
    if (char >= 0x10000 && char <= 0x10ffff) return char;
  }
  return STRAY_BASE + lead;
}

export function decodeBefore(start: usize, at: usize): u32 {
  const last: u32 = load<u8>(at - 1);
  if (last < 0x80) return last;
  let lead = at - 1;
  while (lead > start && at - lead < 4 && isContinuation(load<u8>(lead))) lead--;
  const char = decodeAt(lead);
  return lead + encodedLength(char) === at ? char : STRAY_BASE + last;
}

/** Whether a range of whole lines is not valid UTF-8. */
export function holdsStray(from: usize, to: usize): bool {
  for (let at = from; at < to;) {
    const char = inline.always(decodeAt(at));
    if (char - STRAY_BASE < 0x100) return true;
    at += inline.always(encodedLength(char));
  }
  return false;
}
