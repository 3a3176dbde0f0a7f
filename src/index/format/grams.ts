// A gram is a few bytes in a row. A file's filter has one bit set for each gram in it, chosen by the gram's hash.
//
// kind      bytes   taken from                                 case of ASCII letters
// short     3, 4    every line                                 ignored
// word      6       runs of letters, digits and `_`            ignored
// capital   5       runs of ASCII capitals and `_`             kept
// long      6       every line of a file that was unpacked     ignored
//
// Short grams alone let many files through for a name such as `PM_RESUME`, whose pieces are all common. Word and
// capital grams tell such names apart, and are few. A large archive holds nearly every short gram, so it gets long ones.
// docs/index.md counts these hashes as part of the file format.
import { LF } from '../../base/utf8.js';

const TRIGRAM_MASK = 0xffffff;
export const MAX_SHORT_GRAM_LENGTH = 4;
const LONG_GRAM = 6;
const CAPITAL_GRAM = 5;
/** The low five bits tell the capitals and `_` apart, and are never all zero. */
const CAPITAL_BITS = 5;
const CAPITAL_GRAM_MASK = 2 ** (CAPITAL_BITS * CAPITAL_GRAM) - 1;
/** Keeps a capital gram from sharing its hash with a short gram of text. */
const CAPITAL_TAG = 0xfe000000;

function byteTable(valueOf: (byte: number, character: string) => number): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => valueOf(byte, String.fromCharCode(byte)));
}

const FOLDED = byteTable((byte, character) => (character >= 'A' && character <= 'Z' ? byte | 0x20 : byte));
// In these two, 0 stands for a byte that ends a run.
const FOLDED_IN_WORD = byteTable((byte, character) => (/[\w\x80-\xff]/.test(character) ? FOLDED[byte] : 0));
const CAPITAL_CODES = byteTable((byte, character) => (/[A-Z_]/.test(character) ? byte & 0x1f : 0));

/** Any number of its low bits is a good hash, so a filter can be halved by OR-ing its halves. */
function hashOf(gram: number): number {
  const first = Math.imul(gram, 0x9e3779b1);
  const second = Math.imul(first ^ (first >>> 15), 0x85ebca6b);
  return second ^ (second >>> 16);
}

/** The hash of six bytes: the two of `lead`, then the four of `gram`. */
function longHashOf(lead: number, gram: number): number {
  return hashOf(hashOf(gram) + lead);
}

/** The hashes of a text's grams, by kind. The text has one character for each byte, and no newline. */
export function hashesOf(text: string): Record<'short' | 'word' | 'capital' | 'long', number[]> {
  const bytes = Buffer.from(text, 'latin1');
  const folded = Buffer.from(bytes.map((byte) => FOLDED[byte]));
  const startsOf = (length: number, table?: Uint8Array): number[] =>
    [...bytes.keys()].filter(
      (at) => at + length <= bytes.length && (!table || bytes.subarray(at, at + length).every((byte) => table[byte])),
    );
  const longHashAt = (at: number): number => longHashOf(folded.readUInt16BE(at), folded.readInt32BE(at + 2));
  const capitalsAt = (at: number): number =>
    bytes.subarray(at, at + CAPITAL_GRAM).reduce((gram, byte) => (gram << CAPITAL_BITS) | CAPITAL_CODES[byte], 0);
  return {
    short: [4, 3].flatMap((length) => startsOf(length).map((at) => hashOf(folded.readUIntBE(at, length)))),
    word: startsOf(LONG_GRAM, FOLDED_IN_WORD).map(longHashAt),
    capital: startsOf(CAPITAL_GRAM, CAPITAL_CODES).map((at) => hashOf(capitalsAt(at) | CAPITAL_TAG)),
    long: startsOf(LONG_GRAM).map(longHashAt),
  };
}

/**
 * Sets a bit in `filter`, whose length is a power of two, for each gram of one kind in a chunk. `before` holds the bytes
 * before the chunk: it is what the call for the previous chunk returned, or 0.
 */
export type GramMarker = (filter: Int32Array, bytes: Uint8Array, before: number) => number;

export const markShortGrams: GramMarker = (filter, bytes, before) => {
  const mask = filter.length - 1;
  let gram = before;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = FOLDED[bytes[at]];
    // No query asks for a gram that spans lines, so those would only fill the filter.
    gram = byte === LF ? 0 : (gram << 8) | byte;
    const ofFour = hashOf(gram);
    const ofThree = hashOf(gram & TRIGRAM_MASK);
    filter[(ofFour >>> 5) & mask] |= 1 << ofFour;
    filter[(ofThree >>> 5) & mask] |= 1 << ofThree;
  }
  return gram;
};

export const markLongGrams: GramMarker = (filter, bytes, before) => {
  const mask = filter.length - 1;
  let lead = (before / 2 ** 32) | 0;
  let gram = before | 0;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = FOLDED[bytes[at]];
    lead = byte === LF ? 0 : ((lead << 8) | (gram >>> 24)) & 0xffff;
    gram = byte === LF ? 0 : (gram << 8) | byte;
    const hash = longHashOf(lead, gram);
    filter[(hash >>> 5) & mask] |= 1 << hash;
  }
  return lead * 2 ** 32 + (gram >>> 0);
};

export const markWordGrams: GramMarker = (filter, bytes, before) => {
  const mask = filter.length - 1;
  let lead = (before / 2 ** 32) | 0;
  let gram = before | 0;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const byte = FOLDED_IN_WORD[bytes[at]];
    lead = byte === 0 ? 0 : ((lead << 8) | (gram >>> 24)) & 0xffff;
    gram = byte === 0 ? 0 : (gram << 8) | byte;
    if (lead <= 0xff) continue;
    const hash = longHashOf(lead, gram);
    filter[(hash >>> 5) & mask] |= 1 << hash;
  }
  return lead * 2 ** 32 + (gram >>> 0);
};

export const markCapitalGrams: GramMarker = (filter, bytes, before) => {
  const mask = filter.length - 1;
  let gram = before;
  for (let at = 0, end = bytes.length; at < end; at++) {
    const code = CAPITAL_CODES[bytes[at]];
    gram = code === 0 ? 0 : ((gram << CAPITAL_BITS) | code) & CAPITAL_GRAM_MASK;
    if (gram <= CAPITAL_GRAM_MASK >> CAPITAL_BITS) continue;
    const hash = hashOf(gram | CAPITAL_TAG);
    filter[(hash >>> 5) & mask] |= 1 << hash;
  }
  return gram;
};
