// Reads one character, or an escape, in or outside brackets.
import { caseless, type CharSet, complement } from '../char-set.js';
import type { Node } from '../tree.js';
import type { WordTest } from '../word-tests.js';
import { subjectEdge, wordTest } from './assertions.js';
import { propertyClass, shorthandClass } from './classes.js';
import { type Context, fail, skipSpace } from './context.js';

export interface Character {
  readonly kind: 'character';
  readonly code: number;
  /** It is written `\xHH` under `(?-u)`, so `code` is a byte. */
  readonly isByte: boolean;
}

export type Primitive =
  Character | { readonly kind: 'class'; readonly set: CharSet } | { readonly kind: 'place'; readonly node: Node };

const CONTROLS: Partial<Record<string, number>> = { a: 0x07, f: 0x0c, t: 0x09, n: 0x0a, r: 0x0d, v: 0x0b };
const HEX_DIGITS: Partial<Record<string, number>> = { x: 2, u: 4, U: 8 };
const WORD_TESTS: Partial<Record<string, WordTest>> = { B: 'no-word-boundary', '<': 'word-start', '>': 'word-end' };
const NAMED_WORD_TESTS = new Map<string, WordTest>([
  ['start', 'word-start'],
  ['end', 'word-end'],
  ['start-half', 'no-word-before'],
  ['end-half', 'no-word-after'],
]);

export function readPrimitive(context: Context): Primitive {
  const { cursor } = context;
  const start = cursor.index;
  if (!cursor.eat('\\')) return character(context, cursor.takeChar());
  const letter = takeLetter(context, start);
  const control = CONTROLS[letter];
  const digits = HEX_DIGITS[letter];
  const test = letter === 'b' ? readBoundary(context, start) : WORD_TESTS[letter];
  if (control !== undefined) return character(context, control);
  if (digits !== undefined) return readHex(context, digits, start);
  if (test !== undefined) return { kind: 'place', node: wordTest(context, test) };
  if (/[Az]/.test(letter)) return { kind: 'place', node: subjectEdge(context, letter === 'A' ? 'start' : 'end') };
  if (/[dswDSW]/.test(letter)) return { kind: 'class', set: shorthandClass(letter, context.flags.unicode) };
  if (/[pP]/.test(letter)) return { kind: 'class', set: readProperty(context, letter === 'P', start) };
  if (/\d/.test(letter)) fail(cursor, 'backreferences are not supported', start);
  if (/[A-Za-z\x80-\uffff]/.test(letter)) fail(cursor, 'unrecognized escape sequence', start);
  return character(context, letter.charCodeAt(0));
}

export function character({ findings }: Context, code: number, isByte = false): Character {
  findings.hasLiteral = true;
  findings.hasCapital ||= code < 0x80 ? code >= 0x41 && code <= 0x5a : /\p{Upper}/u.test(String.fromCodePoint(code));
  return { kind: 'character', code, isByte };
}

/** Cases are added before a class is negated, so `(?i)[^a]` has no `A`. */
export function foldedAndNegated({ flags }: Context, set: CharSet, negated = false): CharSet {
  const folded = flags.caseless ? caseless(set, flags.unicode) : set;
  return negated ? complement(folded) : folded;
}

function takeLetter({ cursor }: Context, start: number): string {
  if (cursor.atEnd) fail(cursor, 'incomplete escape sequence, reached end of pattern prematurely', start);
  return String.fromCodePoint(cursor.takeChar());
}

/** Takes the next character of an escape in which `(?x)` allows white space. */
function takeSpacedLetter(context: Context): string {
  skipSpace(context);
  return takeLetter(context, context.cursor.index);
}

function takeHexDigit(context: Context, closer?: string): string {
  const { cursor } = context;
  const digit = takeSpacedLetter(context);
  if (digit !== closer && !/[\da-fA-F]/.test(digit))
    fail(cursor, 'invalid hexadecimal digit', cursor.index - digit.length);
  return digit;
}

function readHex(context: Context, count: number, start: number): Character {
  const { cursor } = context;
  skipSpace(context);
  const opening = cursor.index;
  const isBraced = cursor.eat('{');
  let digits = '';
  if (isBraced) while (!digits.endsWith('}')) digits += takeHexDigit(context, '}');
  else while (digits.length < count) digits += takeHexDigit(context);
  if (digits === '}') fail(cursor, 'hexadecimal literal empty', opening);
  const code = parseInt(digits, 16);
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    const brace = Number(isBraced);
    fail(cursor, 'hexadecimal literal is not a Unicode scalar value', opening + brace, cursor.index - brace);
  }
  return character(context, code, !context.flags.unicode && !isBraced && cursor.text[start + 1] === 'x');
}

/** Reads what follows `\b`. Braces that hold a count are left for the repeat. */
function readBoundary(context: Context, start: number): WordTest {
  const { cursor } = context;
  const opening = cursor.index;
  if (!cursor.eat('{')) return 'word-boundary';
  skipSpace(context);
  const nameStart = cursor.index;
  let name = '';
  for (let run; (run = cursor.take(/[A-Za-z-]+/y)); skipSpace(context)) name += run[0];
  if (name === '') {
    const message =
      'found either the beginning of a special word boundary or a bounded repetition on a \\b with an opening brace, but no closing brace';
    if (cursor.atEnd) fail(cursor, message, start);
    cursor.index = opening;
    return 'word-boundary';
  }
  if (!cursor.eat('}'))
    fail(cursor, 'special word boundary assertion is either unclosed or contains an invalid character', opening);
  const choices = 'valid choices are: start, end, start-half or end-half';
  return (
    NAMED_WORD_TESTS.get(name) ??
    fail(cursor, `unrecognized special word boundary assertion, ${choices}`, nameStart, cursor.index - 1)
  );
}

function readProperty(context: Context, negated: boolean, start: number): CharSet {
  const { cursor } = context;
  let name = takeSpacedLetter(context);
  if (name === '\\') fail(cursor, 'invalid Unicode character class', cursor.index - 1);
  if (name === '{') {
    while (!name.endsWith('}')) name += takeSpacedLetter(context);
    name = name.slice(1, -1);
  }
  if (!context.flags.unicode) fail(cursor, 'Unicode not allowed here', start);
  const set = propertyClass(name);
  return typeof set === 'string' ? fail(cursor, set, start) : foldedAndNegated(context, set, negated);
}
