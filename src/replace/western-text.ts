// Tells Western text (Windows-1252, Latin-1) from text in other legacy encodings, by the shape of its words. Western
// words are ASCII letters with a few accented ones among them. Other scripts give long runs of bytes beyond ASCII, or
// put symbols inside words.
import { isUtf8 } from 'node:buffer';
import { decodeAt, encodedLength, isStray } from '../base/utf8.js';

/** `unclear` is Western punctuation and one ASCII character, which is also how one Shift-JIS character looks. */
export type WordKind = 'western' | 'unclear' | 'other';

/** A longer run of word bytes is judged in pieces of this length. */
const MAX_WORD_LENGTH = 128;

const LETTER = String.raw`\x8a\x8c\x8e\x9a\x9c\x9e\x9f\xc0-\xd6\xd8-\xf6\xf8-\xff`;
/** Quotes, dashes, currency signs and the like. */
const SIGN = String.raw`\x80\x84\x85\x8b\x91-\x97\x99\x9b\xa0-\xa3\xa7\xa9-\xab\xae\xb0-\xb5\xb7\xb9-\xbf\xd7\xf7`;
const PUNCTUATION = String.raw`\x84\x85\x91-\x94\x96\x97\xa0\xab\xbb`;

const ONE_SYMBOL = new RegExp(`^(?:[^]|[${PUNCTUATION}]{2,3}|\\xa0+[${SIGN}]?|\\xb0[CF]|\\xb5[a-zA-Z])$`);
const ACCENTED_WORD = new RegExp(`^(?=.*[a-zA-Z])(?:[${LETTER}]{0,3}[a-zA-Z])*[${LETTER}]{0,3}$`);
const WORD_WITH_SIGNS = new RegExp(`^(?!.*[^a-zA-Z]{4})(?=.*(?:^|[a-zA-Z])[a-zA-Z])[a-zA-Z${LETTER}${SIGN}]+$`);
const QUOTED_WORD = new RegExp(`^[${PUNCTUATION}]*(?:[${LETTER}]?[a-zA-Z]){2,}[${LETTER}]?[${PUNCTUATION}]*$`);
const PUNCTUATED = new RegExp(`^[a-zA-Z${LETTER}]*[${PUNCTUATION}][@-~]$`);
/** ASCII symbols that East Asian encodings use as second bytes. After these letters, that is rare. */
const SYMBOL_AFTER_LETTER = /(?<=[a-zA-Z][\xc7-\xff]{1,2})[@[-`{-~]/g;

/** Whether at least half of the words with bytes beyond ASCII are Western or UTF-8. */
export function isWesternText(bytes: Buffer): boolean {
  let balance = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    balance += wordKindAt(bytes, at) === 'western' ? 1 : -1;
    at = endOfWord(bytes, at) - 1;
  }
  return balance >= 0;
}

/** Judges the word around the byte at `at`, which is beyond ASCII. */
export function wordKindAt(bytes: Buffer, at: number): WordKind {
  const stored = bytes.subarray(startOfWord(bytes, at), endOfWord(bytes, at));
  if (isMostlyUtf8(stored)) return 'western';
  // In text that mixes the two encodings, an accented letter in UTF-8 is a letter too.
  const word = stored
    .toString('latin1')
    .replace(/\xc3[\xa0-\xbf]/g, '\xe9e')
    .replace(SYMBOL_AFTER_LETTER, '');
  if ([ONE_SYMBOL, ACCENTED_WORD, WORD_WITH_SIGNS, QUOTED_WORD].some((shape) => shape.test(word))) return 'western';
  return PUNCTUATED.test(word) ? 'unclear' : 'other';
}

function isMostlyUtf8(word: Buffer): boolean {
  if (isUtf8(word)) return true;
  let [characters, strays] = [0, 0];
  for (let at = 0; at < word.length;) {
    const codePoint = decodeAt(word, at, word.length);
    if (isStray(codePoint)) strays++;
    else if (codePoint >= 0x80) characters++;
    at += encodedLength(codePoint);
  }
  return characters >= 2 * strays;
}

/** An ASCII letter, a byte beyond ASCII, or a symbol that could be the second byte of a character. */
function isInWord(bytes: Buffer, at: number): boolean {
  const byte = bytes[at];
  const isLetter = (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
  return isLetter || byte >= 0x80 || (byte >= 0x40 && bytes[at - 1] >= 0x80);
}

function startOfWord(bytes: Buffer, at: number): number {
  let start = at;
  while (start > 0 && at - start < MAX_WORD_LENGTH && isInWord(bytes, start - 1)) start--;
  return start;
}

function endOfWord(bytes: Buffer, at: number): number {
  let end = at;
  while (end < bytes.length && end - at < MAX_WORD_LENGTH && isInWord(bytes, end)) end++;
  return end;
}
