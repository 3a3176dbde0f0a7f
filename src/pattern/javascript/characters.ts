// Reads the items that stand for one character.
import { CR } from '../../base/utf8.js';
import { caseVariants } from '../case-folding.js';
import { contains, single, union } from '../char-set.js';
import { char, literal, type Node } from '../tree.js';
import { decoded, ESCAPE, HALF_A_PAIR, setOf } from './classes.js';
import type { Context } from './context.js';

const HIGH = String.raw`(?:\\u[dD][89abAB][\da-fA-F]{2}|[\ud800-\udbff])`;
const LOW = String.raw`(?:\\u[dD][c-fC-F][\da-fA-F]{2}|[\udc00-\udfff])`;
const PAIR = new RegExp(`(${HIGH})(${LOW})`, 'y');
/** The way to write a range of characters beyond U+FFFF without `u`, as in `\ud83d[\ude00-\ude4f]`. */
const PAIR_OF_CLASSES = new RegExp(
  `${[HIGH, LOW].map((half) => String.raw`(?:${half}|\[(?:${half}-?)+\])`).join('')}(?![*+?]|\\{\\d)`,
  'y',
);
const UNICODE_ESCAPE = new RegExp(ESCAPE, 'y');
/** A `\c` that no letter follows is a backslash and a `c`. */
const LEGACY_ESCAPE = /\\(?:c[A-Za-z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|[^c])/y;
const OCTAL_ESCAPE = /\\([0-3][0-7]{0,2}|[4-7][0-7]?)/y;

export function readCharacter(context: Context): Node {
  const { cursor, mode } = context;
  const start = cursor.index;
  const code = readCode(context);
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  if (isSurrogate && mode.unicodeFlag === '') cursor.refuse(HALF_A_PAIR, start);
  return isSurrogate ? char(single(code)) : characterNode(context, code);
}

/** Without `u`, reads two halves that together match one character beyond U+FFFF, if they come next. */
export function readPair(context: Context): Node | undefined {
  const source = context.mode.unicodeFlag === '' ? context.cursor.take(PAIR_OF_CLASSES)?.[0] : undefined;
  if (source === undefined) return undefined;
  if (source.includes('[')) return char(setOf(context, source));
  return literal(source.replace(/\\u..../g, (half) => String.fromCharCode(decoded(half))));
}

function readCode({ cursor, mode }: Context): number {
  const codeOf = (text: string): number => (text.startsWith('\\') ? decoded(text) : text.charCodeAt(0));
  if (mode.unicodeFlag !== '') {
    const [, high, low] = cursor.take(PAIR) ?? [];
    if (high && low) return String.fromCharCode(codeOf(high), codeOf(low)).codePointAt(0) ?? 0;
    return codeOf(cursor.take(UNICODE_ESCAPE)?.[0] ?? cursor.text[cursor.index++]);
  }
  const octal = cursor.take(OCTAL_ESCAPE);
  if (octal) return parseInt(octal[1], 8);
  const escape = cursor.take(LEGACY_ESCAPE);
  return escape ? decoded(escape[0]) : cursor.text.charCodeAt(cursor.index++);
}

function characterNode(context: Context, code: number): Node {
  const { flags, mode } = context;
  context.namesTerminator ||= code === mode.terminator;
  context.namesCr ||= code === CR;
  const text = String.fromCodePoint(code);
  if (!flags.caseless || mode.unicodeFlag !== '') return literal(text, flags.caseless);
  // Without `u`, fewer characters are cases of each other: `k` does not match the Kelvin sign.
  const variants = caseVariants(code, true);
  const set = setOf(context, `\\u${code.toString(16).padStart(4, '0')}`);
  const kept = variants.filter((variant) => contains(set, variant));
  return kept.length === variants.length ? literal(text, true) : char(union(...kept.map(single)));
}
