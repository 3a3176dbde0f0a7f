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
// These hashes belong to the file format. This module finds a pattern's; the kernel's `markGrams` sets a file's bits.

export const MAX_SHORT_GRAM_LENGTH = 4;
export const LONG_GRAM = 6;
const CAPITAL_GRAM = 5;
/** The low five bits tell the capitals and `_` apart, and are never all zero. */
const CAPITAL_BITS = 5;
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
