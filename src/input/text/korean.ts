// The two Korean encodings that neither iconv-lite nor Node decodes. Both are rearrangements of EUC-KR.
import { loadIconv } from './encodings.js';

/** Which of Unicode's leading consonants, vowels and final consonants each 5-bit code of Johab stands for, in order. */
const VOWELS = [3, 4, 5, 6, 7, 10, 11, 12, 13, 14, 15, 18, 19, 20, 21, 22, 23, 26, 27, 28, 29];
const [FIRST_CONSONANT, CONSONANTS, FINALS, UNUSED_FINAL] = [2, 19, 28, 18];
const FIRST_SYLLABLE = 0xac00;

function fromEucKr(bytes: Buffer): string {
  return loadIconv().decode(bytes, 'euc-kr');
}

/** Decodes whole lines. Between SO and SI, pairs of ASCII bytes are EUC-KR without its high bits. */
export function decodeIso2022Kr(lines: Buffer): Buffer {
  const raise = (pairs: string): string =>
    pairs.replace(/[!-~]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) | 0x80));
  const eucKr = lines
    .toString('latin1')
    .replaceAll('\x1b$)C', '')
    .replace(/\x0e([^\x0f\n]*)\x0f?/g, (_, pairs: string) => raise(pairs));
  return Buffer.from(fromEucKr(Buffer.from(eucKr, 'latin1')));
}

/** Decodes whole lines. */
export function decodeJohab(lines: Buffer): Buffer {
  const decodePair = (pair: string): string => johabCharacter(pair.charCodeAt(0), pair.charCodeAt(1)) ?? '\ufffd';
  return Buffer.from(lines.toString('latin1').replace(/[\x80-\xff][1-\xfe]?/g, decodePair));
}

function johabCharacter(first: number, second: number): string | undefined {
  if (Number.isNaN(second)) return undefined;
  if (first < 0xd9) return johabSyllable((first << 8) | second);
  // Each first byte of a symbol or a Hanja covers two rows of 94.
  const cell = second - (second < 0x91 ? 0x31 : 0x43);
  const firstRow = first < 0xe0 ? 0xa1 + 2 * (first - 0xd9) : 0xca + 2 * (first - 0xe0);
  return fromEucKr(Buffer.of(firstRow + Math.floor(cell / 94), 0xa1 + (cell % 94)))[0];
}

function johabSyllable(code: number): string | undefined {
  const consonant = ((code >> 10) & 31) - FIRST_CONSONANT;
  const vowel = VOWELS.indexOf((code >> 5) & 31);
  const final = (code & 31) - ((code & 31) > UNUSED_FINAL ? 2 : 1);
  if (consonant < 0 || consonant >= CONSONANTS || vowel < 0 || final < 0 || final >= FINALS) return undefined;
  return String.fromCharCode(FIRST_SYLLABLE + (consonant * VOWELS.length + vowel) * FINALS + final);
}
