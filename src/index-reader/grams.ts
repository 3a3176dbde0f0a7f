// A gram is three or four bytes in a row, with ASCII letters in lower case, packed into a number with the last lowest.
// Nearly all of those occur somewhere in a large archive, so what was unpacked also gets long grams, of six bytes.

const NEWLINE = 0x0a;
const TRIGRAM_MASK = 0xffffff;
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte));

const SHORTEST_GRAM = 3;
export const LONGEST_GRAM = 4;
const LONG_GRAM = 6;

/** Any number of its low bits is a good hash, so a filter can be halved by laying its halves on each other. */
function hashOf(gram: number): number {
  const first = Math.imul(gram, 0x9e3779b1);
  const second = Math.imul(first ^ (first >>> 15), 0x85ebca6b);
  return second ^ (second >>> 16);
}

/** `lead` is the two bytes before the four of `gram`. */
function longHashOf(lead: number, gram: number): number {
  return hashOf(hashOf(gram) + lead);
}

/** Bytes as a string with one character for each, folded as grams are. */
export function foldedText(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.map((byte) => FOLDED[byte]));
}

/** The hashes of all grams in a `foldedText` that holds no newline. */
export function hashesOf(text: string): number[] {
  const hashes: number[] = [];
  let window = 0;
  for (let length = 1; length <= text.length; length++) {
    window = (window << 8) | text.charCodeAt(length - 1);
    if (length >= LONGEST_GRAM) hashes.push(hashOf(window));
    if (length >= SHORTEST_GRAM) hashes.push(hashOf(window & TRIGRAM_MASK));
  }
  return hashes;
}

/** The same for its long grams. */
export function longHashesOf(text: string): number[] {
  const bytes = Buffer.from(text, 'latin1');
  const starts = Array.from({ length: Math.max(0, bytes.length - LONG_GRAM + 1) }, (_, at) => at);
  return starts.map((at) => longHashOf(bytes.readUInt16BE(at), bytes.readInt32BE(at + 2)));
}

/**
 * Sets a bit in `filter`, whose length is a power of two, for each gram of a chunk. `before` is what the call for the
 * previous chunk returned, or 0.
 */
export function markGrams(filter: Int32Array, bytes: Uint8Array, before: number): number {
  const mask = filter.length - 1;
  let window = before;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = FOLDED[bytes[at]];
    // No query asks for a gram that spans lines, so those would only fill the filter.
    window = byte === NEWLINE ? 0 : (window << 8) | byte;
    const long = hashOf(window);
    const short = hashOf(window & TRIGRAM_MASK);
    filter[(long >>> 5) & mask] |= 1 << long;
    filter[(short >>> 5) & mask] |= 1 << short;
  }
  return window;
}

/** As `markGrams`, for the long ones. */
export function markLongGrams(filter: Int32Array, bytes: Uint8Array, before: number): number {
  const mask = filter.length - 1;
  let lead = (before / 2 ** 32) | 0;
  let gram = before | 0;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = FOLDED[bytes[at]];
    lead = byte === NEWLINE ? 0 : ((lead << 8) | (gram >>> 24)) & 0xffff;
    gram = byte === NEWLINE ? 0 : (gram << 8) | byte;
    const hash = longHashOf(lead, gram);
    filter[(hash >>> 5) & mask] |= 1 << hash;
  }
  return lead * 2 ** 32 + (gram >>> 0);
}
