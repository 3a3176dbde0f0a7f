// The escapes that mean the same inside and outside brackets.
import type { CharSet } from '../char-set.js';
import { shorthandClass } from './classes.js';
import { withoutImpliedTerminator, type Context } from './context.js';
import { readProperty } from './properties.js';

const CONTROLS: Partial<Record<string, number>> = { a: 0x07, e: 0x1b, f: 0x0c, n: 0x0a, r: 0x0d, t: 0x09 };

/** Reads what follows a backslash, if that names a set. */
export function readSetEscape(context: Context): CharSet | undefined {
  const { cursor, mode } = context;
  if (cursor.peek(/[pP]/y)) return withoutImpliedTerminator(context, readProperty(context));
  const set = shorthandClass(cursor.take(/[dhsvw]/iy)?.[0] ?? '', mode);
  return set && withoutImpliedTerminator(context, set);
}

/** Reads what follows a backslash, which must name one character. */
export function readCharEscape(context: Context): number {
  const { cursor } = context;
  if (cursor.atEnd) cursor.fail('the pattern ends in a backslash');
  const start = cursor.index - 1;
  const number = readNumberedChar(context);
  if (number !== undefined) return checkedCodePoint(context, number, start);
  const letter = cursor.take(/[A-Za-z]/y)?.[0];
  if (letter === undefined) return cursor.takeChar();
  if (letter === 'c') {
    const key = cursor.take(/[ -~]/y) ?? cursor.fail('\\c needs a printable ASCII character after it');
    return key[0].toUpperCase().charCodeAt(0) ^ 0x40;
  }
  if ('FLlUu'.includes(letter)) cursor.refuse(`\\${letter}`, start);
  return CONTROLS[letter] ?? cursor.fail(`\\${letter} has no meaning here`, start);
}

function readNumberedChar({ cursor, mode }: Context): number | undefined {
  const braced = (digits: RegExp, radix: number): number =>
    parseInt((cursor.take(digits) ?? cursor.fail('malformed character number in braces'))[1], radix);
  if (cursor.eat('o')) return braced(/\{([0-7]+)\}/y, 8);
  if (cursor.eat('x{')) return braced(/([\da-f]+)\}/iy, 16);
  if (cursor.eat('N{U+')) return mode.unicode ? braced(/([\da-f]+)\}/iy, 16) : cursor.fail('\\N{U+...} needs UTF-8');
  const [, hex, octal] = cursor.take(/x([\dA-Fa-f]{0,2})|([0-7]{1,3})/y) ?? [];
  if (hex !== undefined) return parseInt(`0${hex}`, 16);
  return octal === undefined ? undefined : parseInt(octal, 8);
}

function checkedCodePoint({ cursor, mode }: Context, char: number, position: number): number {
  if (char > 0xff && !mode.unicode) cursor.fail('a character above 255 needs UTF-8', position);
  if (char > 0x10ffff || (char >= 0xd800 && char <= 0xdfff)) cursor.fail('there is no such character', position);
  return char;
}
