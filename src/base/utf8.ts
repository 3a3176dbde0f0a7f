export const LF = 0x0a;
export const CR = 0x0d;

/**
 * A stray byte is one that is not part of valid UTF-8. It is decoded as the lone surrogate `STRAY_BASE + byte`, which
 * valid text never holds, so it can be encoded again without loss. File names, arguments and the matchers all use this.
 */
export const STRAY_BASE = 0xdc00;

export function isStray(codePoint: number): boolean {
  return codePoint >= STRAY_BASE + 0x80 && codePoint <= STRAY_BASE + 0xff;
}

/** How many bytes a code point from `decodeAt` takes in the input. */
export function encodedLength(codePoint: number): number {
  if (codePoint < 0x80 || isStray(codePoint)) return 1;
  if (codePoint < 0x800) return 2;
  return codePoint < 0x10000 ? 3 : 4;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

const MIN_CODE_POINT_OF_LENGTH = [0, 0, 0x80, 0x800, 0x10000];

/** The character that starts at `at` and ends by `end`. */
export function decodeAt(bytes: Uint8Array, at: number, end: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return lead;
  const length = Math.clz32(~lead << 24);
  if (length < 2 || length > 4 || at + length > end) return STRAY_BASE + lead;
  let codePoint = lead & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    if (!isContinuation(bytes[next])) return STRAY_BASE + lead;
    codePoint = (codePoint << 6) | (bytes[next] & 0x3f);
  }
  const isSurrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
  return codePoint < MIN_CODE_POINT_OF_LENGTH[length] || codePoint > 0x10ffff || isSurrogate
    ? STRAY_BASE + lead
    : codePoint;
}

/** The character that ends at `at` and starts no earlier than `start`. */
export function decodeBefore(bytes: Uint8Array, start: number, at: number): number {
  const last = bytes[at - 1];
  if (last < 0x80) return last;
  let lead = at - 1;
  while (lead > start && at - lead < 4 && isContinuation(bytes[lead])) lead--;
  const codePoint = decodeAt(bytes, lead, at);
  return lead + encodedLength(codePoint) === at ? codePoint : STRAY_BASE + last;
}
