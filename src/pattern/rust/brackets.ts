// Reads `[...]`, with its nested classes and the operators `&&`, `--` and `~~`.
import {
  type CharRange,
  type CharSet,
  complement,
  intersection,
  range,
  single,
  union,
  unionOf,
  without,
} from '../char-set.js';
import { MAX_NESTING } from '../limits.js';
import { asciiClass, isClassName } from '../posix/classes.js';
import { type Context, fail, skipSpace } from './context.js';
import { type Character, character, foldedAndNegated, type Primitive, readPrimitive } from './escapes.js';

const OPERATOR = /&&|--|~~/y;
/** A symmetric difference holds each operand twice, so a chain of them doubles the formula with each link. */
const MAX_SYMMETRIC_DIFFERENCES = 12;

/** Counts one more level of groups or brackets, whose opening is at `start`. */
export function descend(context: Context, start: number): void {
  if (++context.depth <= MAX_NESTING) return;
  fail(context.cursor, `exceed the maximum number of nested parentheses/brackets (${MAX_NESTING})`, start);
}

export function readBrackets(context: Context, differences = { count: 0 }): CharSet {
  const { cursor, depth } = context;
  const start = cursor.index++;
  descend(context, start);
  skipSpace(context);
  const negated = cursor.eat('^');
  const opening: CharRange = [start, cursor.index];
  const readOperand = (leading: CharSet[]): CharSet =>
    foldedAndNegated(context, readUnion(context, leading, opening, differences));
  let set = readOperand(readLeadingLiterals(context));
  for (let operator; (operator = cursor.take(OPERATOR)?.[0]);) {
    descend(context, start);
    if (operator === '~~' && ++differences.count > MAX_SYMMETRIC_DIFFERENCES) {
      fail(cursor, `a class may have at most ${MAX_SYMMETRIC_DIFFERENCES} symmetric differences`, start);
    }
    set = combined(set, operator, readOperand([]));
  }
  cursor.index++;
  context.depth = depth;
  return negated ? complement(set) : set;
}

function combined(left: CharSet, operator: string, right: CharSet): CharSet {
  if (operator === '&&') return intersection(left, right);
  return operator === '--' ? without(left, right) : union(without(left, right), without(right, left));
}

/** At the start of a class, any number of `-` or else one `]` stand for themselves. */
function readLeadingLiterals(context: Context): CharSet[] {
  const { cursor } = context;
  const sets: CharSet[] = [];
  for (skipSpace(context); cursor.isAt('-') || (sets.length === 0 && cursor.isAt(']')); skipSpace(context)) {
    const { code } = character(context, cursor.takeChar());
    sets.push(single(code));
    if (code !== 0x2d) break;
  }
  return sets;
}

/** Reads items up to an operator or the closing bracket. */
function readUnion(context: Context, sets: CharSet[], opening: CharRange, differences: { count: number }): CharSet {
  const { cursor } = context;
  for (skipSpace(context); !cursor.isAt(']') && !cursor.peek(OPERATOR); skipSpace(context)) {
    if (cursor.atEnd) fail(cursor, 'unclosed character class', ...opening);
    if (cursor.isAt('[')) sets.push(readAsciiClass(context) ?? readBrackets(context, differences));
    else sets.push(readRange(context, opening));
  }
  return unionOf(sets);
}

function readAsciiClass(context: Context): CharSet | undefined {
  const [whole, caret, name] = context.cursor.peek(/\[:(\^?)([a-z]+):\]/y) ?? [];
  if (whole === undefined || !isClassName(name)) return undefined;
  context.cursor.index += whole.length;
  return foldedAndNegated(context, asciiClass(name), caret !== '');
}

/** Reads a range, one character, or a class such as `\d`. */
function readRange(context: Context, opening: CharRange): CharSet {
  const { cursor } = context;
  const start = cursor.index;
  const first = readPrimitive(context);
  const firstEnd = cursor.index;
  if (!eatRangeDash(context)) {
    if (first.kind === 'place') fail(cursor, 'invalid escape sequence found in character class', start, firstEnd);
    return first.kind === 'class' ? first.set : single(memberOf(context, first, start, firstEnd));
  }
  if (cursor.atEnd) fail(cursor, 'unclosed character class', ...opening);
  const lastStart = cursor.index;
  const last = readPrimitive(context);
  const boundary = (item: Primitive, from: number, to: number): number =>
    item.kind === 'character'
      ? memberOf(context, item, from, to)
      : fail(cursor, 'invalid range boundary, must be a literal', from, to);
  const [low, high] = [boundary(first, start, firstEnd), boundary(last, lastStart, cursor.index)];
  if (low > high) fail(cursor, 'invalid character class range, the start must be <= the end', start);
  return range(low, high);
}

/** Moves past a `-`, unless it ends the class or starts the operator `--`. */
function eatRangeDash(context: Context): boolean {
  const { cursor } = context;
  skipSpace(context);
  const start = cursor.index;
  if (!cursor.eat('-')) return false;
  skipSpace(context);
  if (!cursor.isAt(']') && !cursor.isAt('-')) return true;
  cursor.index = start;
  return false;
}

function memberOf({ cursor, flags }: Context, { code, isByte }: Character, start: number, end: number): number {
  return flags.unicode || isByte || code < 0x80 ? code : fail(cursor, 'Unicode not allowed here', start, end);
}
