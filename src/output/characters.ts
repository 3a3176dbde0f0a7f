// Positions in UTF-8 text, counted in characters. A stray continuation byte goes with the character before it.
import { isContinuation } from '../base/utf8.js';

/** Whether a byte is ASCII and no control character. */
export function isPrintable(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

/** A spreadsheet would take a cell that starts with this byte for a formula. */
export function startsFormula(byte: number): boolean {
  return '=+-@\t\r'.includes(String.fromCharCode(byte));
}

export function countCharacters(bytes: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let at = from; at < to; at++) if (!isContinuation(bytes[at])) count++;
  return count;
}

/** The position `count` characters after `from`, or `limit` if that comes first. */
export function stepForward(bytes: Uint8Array, from: number, limit: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < limit; left--) {
    do at++;
    while (at < limit && isContinuation(bytes[at]));
  }
  return at;
}

/** The position `count` characters before `from`, or `limit` if that comes first. */
export function stepBack(bytes: Uint8Array, from: number, limit: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at > limit; left--) {
    do at--;
    while (at > limit && isContinuation(bytes[at]));
  }
  return at;
}
