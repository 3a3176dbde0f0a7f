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
/** The low five bits tell the capitals and `_` apart. */
const CAPITAL_BITS = 5;
/** Keeps a capital gram from sharing its hash with a short gram of text. */
const CAPITAL_TAG = 0xfe000000;

/** Any number of its low bits is a good hash, so a filter can be halved by OR-ing its halves. */
function hashOf(gram: number): number {
  const first = Math.imul(gram, 0x9e3779b1);
  const second = Math.imul(first ^ (first >>> 15), 0x85ebca6b);
  return second ^ (second >>> 16);
}

/** The hashes of a text's grams, by kind. The text has one character for each byte, and no newline. */
export function hashesOf(text: string): Record<'short' | 'word' | 'capital' | 'long', number[]> {
  const hashes: ReturnType<typeof hashesOf> = { short: [], word: [], capital: [], long: [] };
  // The last four bytes, the two before those, and the last capitals.
  let [gram, lead, capitals] = [0, 0, 0];
  let [wordLength, capitalCount] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    const isCapital = byte >= 0x41 && byte <= 0x5a;
    lead = ((lead << 8) | (gram >>> 24)) & 0xffff;
    gram = (gram << 8) | (isCapital ? byte | 0x20 : byte);
    capitals = ((capitals << CAPITAL_BITS) | (byte & 0x1f)) & (2 ** (CAPITAL_BITS * CAPITAL_GRAM) - 1);
    wordLength = /[\w\x80-\xff]/.test(text[at]) ? wordLength + 1 : 0;
    capitalCount = isCapital || text[at] === '_' ? capitalCount + 1 : 0;

    const longHash = hashOf(hashOf(gram) + lead);
    if (at >= 3) hashes.short.push(hashOf(gram));
    if (at >= 2) hashes.short.push(hashOf(gram & 0xffffff));
    if (at >= LONG_GRAM - 1) hashes.long.push(longHash);
    if (wordLength >= LONG_GRAM) hashes.word.push(longHash);
    if (capitalCount >= CAPITAL_GRAM) hashes.capital.push(hashOf(capitals | CAPITAL_TAG));
  }
  return hashes;
}
