import { getOrAdd } from '../../base/memoized.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { RequiredLiterals } from '../../match/matcher.js';
import { codePage } from './decoders.js';
import { loadIconv } from './encodings.js';

/** A few small files are decoded in less time than it takes to make a scanner. */
const BYTES_BEFORE_SCANNER = 128 << 10;
/** The kernel counts lines in 32 bits. */
const MAX_LINES = 2 ** 31 - 1;

const DOUBLE_BYTE = ['shift_jis', 'cp932', 'euc-jp', 'euc-kr', 'cp949', 'gbk', 'gb18030', 'big5'];
/** The replacement character stands for any invalid bytes, and Big5 has codes for an E together with an accent. */
const HAS_NO_FIXED_BYTES = /[\u0304\u030c\ufffd\xca\xea]/;
const MIN_LAST_BYTE = 0x40;
/** In EUC-JP this starts a character of three bytes. */
const THIRD_CODE_SET = 0x8f;

/** Each series of bytes, as Latin-1, by which an encoding may store a character; undefined if there are too many. */
type CodesOf = (char: string) => readonly string[] | undefined;

/** The lines that hold one of the literals, and this many before and after each. */
export interface WantedLines {
  readonly literals: RequiredLiterals;
  readonly before: number;
  readonly after: number;
  /** Is told how many bytes the other lines have lost. */
  onEmptied(bytes: number): void;
}

/** Shortens a chunk in place, if it lies in the kernel. Only the result may be used, since the kernel's memory may grow. */
export type LinePrefilter = (chunk: Buffer, encoding: string) => Buffer;

/**
 * Decoding takes several times as long as a search for a rare word. So legacy text is scanned as it is stored, and the lines
 * that are not wanted are emptied before they are decoded. Their line ends stay, for the line numbers.
 */
export function createLinePrefilter(kernel: Kernel, wanted: WantedLines): LinePrefilter {
  const [before, after] = [Math.min(wanted.before, MAX_LINES), Math.min(wanted.after, MAX_LINES)];
  const byEncoding = new Map<string, { bytesSeen: number; scanner?: number }>();
  return (chunk, encoding) => {
    if (chunk.buffer !== kernel.bytes.buffer) return chunk;
    const [from, to] = [chunk.byteOffset, chunk.byteOffset + chunk.length];
    const state = getOrAdd(byEncoding, encoding, () => ({ bytesSeen: 0 }));
    if (state.bytesSeen < BYTES_BEFORE_SCANNER && (state.bytesSeen += chunk.length) >= BYTES_BEFORE_SCANNER) {
      const codesOf = codesIn(encoding);
      state.scanner = codesOf && wanted.literals.scannerFor(codesOf);
    }
    const end = state.scanner === undefined ? to : kernel.loops.emptyLines(state.scanner, from, to, before, after);
    wanted.onEmptied(to - end);
    return kernel.bytes.subarray(from, end);
  };
}

/** Undefined unless the encoding keeps no state and leaves ASCII as it is. */
function codesIn(encoding: string): CodesOf | undefined {
  if (DOUBLE_BYTE.includes(encoding.toLowerCase())) return doubleByteCodes(encoding.toLowerCase());
  const page = codePage(encoding);
  if (!page?.startsWith(String.fromCharCode(...range(0, 0x7f)))) return undefined;
  return (char) => {
    const codes = placesOf(char, page).map((byte) => String.fromCharCode(byte));
    // Where the encoding is a guess, the lines of valid UTF-8 stay so.
    return [...new Set([...codes, Buffer.from(char).toString('latin1')])];
  };
}

/** Some characters have several codes, of which an encoder knows only one. So every code is decoded, on a line of its own. */
function doubleByteCodes(encoding: string): CodesOf {
  const iconv = loadIconv();
  const ends = range(MIN_LAST_BYTE, 0xff).map((byte) => String.fromCharCode(byte));
  const rows = startsOfCodes(encoding).map((start) => {
    const codes = Buffer.from(start + ends.join(`\n${start}`), 'latin1');
    return { start, text: iconv.decode(codes, encoding as 'utf8', { stripBOM: false }) };
  });
  return (char) => {
    if (char < '\x80') return [char];
    if (HAS_NO_FIXED_BYTES.test(char)) return undefined;
    const codes = rows.flatMap(({ start, text }) =>
      text.includes(char) ? placesOf(char, text.split('\n')).map((at) => start + ends[at]) : [],
    );
    if (codes.length > 0 || !encoding.startsWith('gb')) return codes;
    // GB18030 gives four bytes to every other character. Beyond U+FFFF, invalid codes are decoded to them too.
    return char.length === 1 ? [iconv.encode(char, 'gb18030').toString('latin1')] : undefined;
  };
}

/** What may come before the last byte of a character, as Latin-1. */
function startsOfCodes(encoding: string): string[] {
  const isShiftJis = encoding === 'shift_jis' || encoding === 'cp932';
  const leads = range(0x81, 0xfe).filter((byte) => !isShiftJis || byte < 0xa0 || byte >= 0xe0);
  const seconds = encoding === 'euc-jp' ? range(0xa1, 0xfe) : [];
  return [
    '',
    ...leads.map((byte) => String.fromCharCode(byte)),
    ...seconds.map((byte) => String.fromCharCode(THIRD_CODE_SET, byte)),
  ];
}

function placesOf(char: string, characters: string | readonly string[]): number[] {
  const places: number[] = [];
  for (let at = 0; (at = characters.indexOf(char, at)) >= 0; at++) places.push(at);
  return places;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last + 1 - first }, (_, offset) => first + offset);
}
