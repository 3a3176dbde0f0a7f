// The parser for the syntax of Rust's regex crate, which ripgrep takes. It reads alternatives, repeats and groups, and
// calls on brackets.ts and escapes.ts for the items. All of them share one `Context`.
import { ANYTHING, complement, fromRanges } from '../char-set.js';
import { alternation, appendTo, concat, EMPTY, type Node, repeat } from '../tree.js';
import { lineEdge } from './assertions.js';
import { byteNode, setNode, textNode } from './atoms.js';
import { descend, readBrackets } from './brackets.js';
import { type Context, fail, type Flags, skipSpace } from './context.js';
import { readPrimitive } from './escapes.js';

const FLAG_NAMES: Partial<Record<string, keyof Flags>> = {
  i: 'caseless',
  m: 'multiline',
  s: 'dotAll',
  U: 'ungreedy',
  u: 'unicode',
  R: 'crlf',
  x: 'freeSpace',
};
const BOUNDS: Partial<Record<string, [number, number]>> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };
const MAX_COUNT = 2 ** 32 - 1;

/** Returns the alternatives of a whole pattern. Throws a `RustSyntaxError`. */
export function readPattern(context: Context): Node[] {
  const alternatives = readAlternatives(context);
  if (!context.cursor.atEnd) fail(context.cursor, 'unopened group');
  return alternatives;
}

function readAlternatives(context: Context): Node[] {
  const alternatives = [readSequence(context)];
  while (context.cursor.eat('|')) alternatives.push(readSequence(context));
  return alternatives;
}

function readSequence(context: Context): Node {
  const { cursor } = context;
  const items: Node[] = [];
  for (skipSpace(context); !cursor.atEnd && !cursor.isAt('|') && !cursor.isAt(')'); skipSpace(context)) {
    const atom = readAtom(context);
    if (atom !== undefined) appendTo(items, readRepeats(context, atom));
  }
  return concat(items);
}

/** Undefined for a group that only sets flags. */
function readAtom(context: Context): Node | undefined {
  const { cursor, flags } = context;
  if (cursor.peek(/[?*+{]/y)) fail(cursor, 'repetition operator missing expression');
  if (cursor.isAt('(')) return readGroup(context);
  if (cursor.isAt('[')) return setNode(context, readBrackets(context));
  if (cursor.eat('^')) return lineEdge(context, 'start');
  if (cursor.eat('$')) return lineEdge(context, 'end');
  if (cursor.eat('.'))
    return setNode(context, flags.dotAll ? ANYTHING : complement(fromRanges(flags.crlf ? '\r\n' : '\n')));
  const primitive = readPrimitive(context);
  if (primitive.kind === 'place') return primitive.node;
  if (primitive.kind === 'class') return setNode(context, primitive.set);
  const { code, isByte } = primitive;
  return isByte && code >= 0x80 ? byteNode(context, code) : textNode(context, String.fromCodePoint(code));
}

function readRepeats(context: Context, atom: Node): Node {
  const { cursor, depth } = context;
  let node = atom;
  for (skipSpace(context); cursor.peek(/[?*+{]/y); skipSpace(context)) {
    descend(context, cursor.index);
    const [min, max] = BOUNDS[cursor.text[cursor.index++]] ?? readCounts(context);
    const lazy = cursor.eat('?') !== context.flags.ungreedy;
    node = max === 0 ? EMPTY : repeat(node, min, max, lazy);
  }
  context.depth = depth;
  return node;
}

/** Reads what follows `{`. */
function readCounts(context: Context): [number, number] {
  const { cursor } = context;
  const start = cursor.index - 1;
  const unclosed = (): never => fail(cursor, 'unclosed counted repetition', start);
  const readCount = (): number => (cursor.atEnd ? unclosed() : readDecimal(context));
  const min = readCount();
  let max = min;
  if (cursor.eat(',')) {
    skipSpace(context);
    max = cursor.isAt('}') ? Infinity : readCount();
  }
  if (!cursor.eat('}')) unclosed();
  skipSpace(context);
  if (min > max) fail(cursor, 'invalid repetition count range, the start must be <= the end', start);
  return [min, max];
}

function readDecimal(context: Context): number {
  const { cursor } = context;
  skipSpace(context);
  cursor.take(/\s+/y);
  const start = cursor.index;
  let digits = '';
  for (let run; (run = cursor.take(/\d+/y)); skipSpace(context)) digits += run[0];
  if (digits === '') fail(cursor, 'repetition quantifier expects a valid decimal');
  if (Number(digits) > MAX_COUNT) fail(cursor, 'decimal literal invalid', start);
  cursor.take(/\s+/y);
  return Number(digits);
}

function readGroup(context: Context): Node | undefined {
  const { cursor, flags, findings } = context;
  const start = cursor.index++;
  skipSpace(context);
  if (cursor.take(/\?<?[=!]/y))
    fail(cursor, 'look-around, including look-ahead and look-behind, is not supported', start);
  let index: number | undefined;
  if (cursor.take(/\?P?</y)) index = findings.groupNames.push(readName(context)) - 1;
  else if (!cursor.eat('?')) index = findings.groupNames.push(undefined) - 1;
  else if (cursor.isAt(')')) fail(cursor, 'repetition operator missing expression', cursor.index - 1);
  else if (readFlags(context) === ')') return undefined;

  descend(context, start);
  const item = alternation(readAlternatives(context));
  if (!cursor.eat(')')) fail(cursor, 'unclosed group', start, start);
  context.flags = flags;
  context.depth--;
  return index === undefined ? item : { kind: 'group', index, item };
}

function readName({ cursor, findings }: Context): string {
  const start = cursor.index;
  const name = cursor.take(/[_\p{Alphabetic}][_.[\]\p{Alphabetic}\p{N}]*/uy)?.[0];
  if (cursor.atEnd) fail(cursor, 'unclosed capture group name');
  if (!cursor.isAt('>')) fail(cursor, 'invalid capture group character');
  if (name === undefined) fail(cursor, 'empty capture group name');
  if (findings.groupNames.includes(name)) fail(cursor, 'duplicate capture group name', start);
  cursor.index++;
  return name;
}

/** Applies the flags after `(?`, and returns the `:` or `)` that ends them. */
function readFlags(context: Context): string {
  const { cursor } = context;
  let seen = '';
  for (; !cursor.isAt(':') && !cursor.isAt(')'); cursor.index++) {
    if (cursor.atEnd) fail(cursor, 'expected flag but got end of regex');
    const letter = cursor.text[cursor.index];
    const name = FLAG_NAMES[letter];
    if (name === undefined && letter !== '-') fail(cursor, 'unrecognized flag');
    if (seen.includes(letter)) fail(cursor, name ? 'duplicate flag' : 'flag negation operator repeated');
    if (name) context.flags = { ...context.flags, [name]: !seen.includes('-') };
    seen += letter;
  }
  if (seen.endsWith('-')) fail(cursor, 'dangling flag negation operator', cursor.index - 1);
  return cursor.text[cursor.index++];
}
