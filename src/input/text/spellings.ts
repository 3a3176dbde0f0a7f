// The bytes by which a legacy encoding may store a character, so that its text can be scanned without decoding it.
import type { Speller } from '../../match/matcher.js';
import { codePage, isSingleByte, keepsAscii } from './code-pages.js';
import { GUESSED_ENCODING, loadIconv } from './encodings.js';

const DOUBLE_BYTE = ['shift_jis', 'euc-jp', 'euc-kr', 'gbk', 'gb18030', 'big5'];
/** The replacement character stands for any invalid bytes, and Big5 has codes for an E together with an accent. */
const HAS_NO_FIXED_BYTES = /[\u0304\u030c\ufffd\xca\xea]/;
const MIN_LAST_BYTE = 0x40;
/** In EUC-JP this starts a character of three bytes. */
const THIRD_CODE_SET = 0x8f;

/** Undefined unless the encoding keeps no state and leaves ASCII as it is. */
export function spellerOf(encoding: string): Speller | undefined {
  if (DOUBLE_BYTE.includes(encoding.toLowerCase())) return doubleByteSpeller(encoding.toLowerCase());
  if (encoding === GUESSED_ENCODING) {
    const spell = pageSpeller(codePage('windows-1252'));
    // Its lines of valid UTF-8 stay so.
    return (char) => [...new Set([...(spell(char) ?? []), Buffer.from(char).toString('latin1')])];
  }
  return isSingleByte(encoding) && keepsAscii(encoding) ? pageSpeller(codePage(encoding)) : undefined;
}

function pageSpeller(page: Uint16Array): Speller {
  const characters = Array.from(page, (unit) => String.fromCharCode(unit));
  return (char) => placesOf(char, characters).map((byte) => String.fromCharCode(byte));
}

/** Some characters have several codes, of which an encoder knows only one. So every code is decoded, on a line of its own. */
function doubleByteSpeller(encoding: string): Speller {
  const iconv = loadIconv();
  const ends = range(MIN_LAST_BYTE, 0xff).map((byte) => String.fromCharCode(byte));
  const rows = startsOfCodes(encoding).map((start) => {
    const codes = Buffer.from(start + ends.join(`\n${start}`), 'latin1');
    return { start, text: iconv.decode(codes, encoding as 'utf8', { stripBOM: false }) };
  });
  return (char) => {
    if (char < '\x80') return [char];
    if (HAS_NO_FIXED_BYTES.test(char)) return undefined;
    const spellings = rows.flatMap(({ start, text }) =>
      text.includes(char) ? placesOf(char, text.split('\n')).map((at) => start + ends[at]) : [],
    );
    if (spellings.length > 0 || !encoding.startsWith('gb')) return spellings;
    // GB18030 gives four bytes to every other character. Beyond U+FFFF, invalid codes are decoded to them too.
    return char.length === 1 ? [iconv.encode(char, 'gb18030').toString('latin1')] : undefined;
  };
}

/** What may come before the last byte of a character, as Latin-1. */
function startsOfCodes(encoding: string): string[] {
  const leads = range(0x81, 0xfe).filter((byte) => encoding !== 'shift_jis' || byte < 0xa0 || byte >= 0xe0);
  const seconds = encoding === 'euc-jp' ? range(0xa1, 0xfe) : [];
  return [
    '',
    ...leads.map((byte) => String.fromCharCode(byte)),
    ...seconds.map((byte) => String.fromCharCode(THIRD_CODE_SET, byte)),
  ];
}

function placesOf(char: string, characters: readonly string[]): number[] {
  const places: number[] = [];
  for (let at = 0; (at = characters.indexOf(char, at)) >= 0; at++) places.push(at);
  return places;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last + 1 - first }, (_, offset) => first + offset);
}
