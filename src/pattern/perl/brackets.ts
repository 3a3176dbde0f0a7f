import { CR } from '../../base/utf8.js';
import { caseless, complement, union, type CharSet } from '../char-set.js';
import { assertion, char, type Node } from '../tree.js';
import { readCharEscape, readSetEscape } from './characters.js';
import { posixClass } from './classes.js';
import { withoutImpliedTerminator, skipQuoteMarks, type Context } from './context.js';

/** `[:name:]`, `[.name.]` or `[=name=]`. */
const POSIX_ITEM = /\[([:.=])((?:\\[\\\]]|\\(?![\\\]])|(?!\[\1)[^\\\]])*?)\1\]/y;

/** Reads a bracket expression, from its `[`. */
export function readBrackets(context: Context): Node {
  const { cursor } = context;
  if (cursor.eat('[[:<:]]')) return assertion('word-start');
  if (cursor.eat('[[:>:]]')) return assertion('word-end');
  if (cursor.peek(POSIX_ITEM)) cursor.fail('a POSIX class must stand between brackets, as in [[:alpha:]]');
  const opening = cursor.index++;
  skipIgnored(context);
  const negated = eatSyntax(context, '^');
  const set = readMembers(context, opening, negated);
  return char(negated ? withoutImpliedTerminator(context, complement(set)) : set);
}

function readMembers(context: Context, opening: number, negated: boolean): CharSet {
  const { cursor, flags, mode } = context;
  const ranges: [number, number][] = [];
  const sets: CharSet[] = [];
  do {
    if (cursor.atEnd) cursor.failAsRegex('missing ]', opening);
    const first = readMember(context);
    if (typeof first === 'number') ranges.push([first, readRangeEnd(context, first)]);
    else sets.push(first);
  } while (!eatSyntax(context, ']'));
  if (!negated && ranges.some((pair) => pair.includes(mode.terminator))) context.namesNewline = true;
  if (ranges.some(([first, last]) => first <= CR && CR <= last)) context.namesCr = true;
  for (const range of ranges) context.mentions.ranges.push(range);
  // Case is ignored only for the listed characters: (?i)[\p{Lu}] still matches upper case alone.
  const listed: CharSet = { kind: 'ranges', ranges };
  if (ranges.length > 0) sets.push(flags.caseless ? caseless(listed, mode.unicode || mode.unicodeClasses) : listed);
  return union(...sets);
}

/**
 * Reads the `-x` of a range that starts with `first`, and returns its last character. With no range, returns `first`.
 */
function readRangeEnd(context: Context, first: number): number {
  const { cursor } = context;
  const hyphen = cursor.index;
  if (!eatSyntax(context, '-')) return first;
  if (cursor.atEnd || (!context.quoting && cursor.isAt(']'))) {
    cursor.index = hyphen;
    context.quoting = false;
    return first;
  }
  const last = readMember(context);
  if (typeof last !== 'number') return cursor.fail('a range cannot end in a class', hyphen);
  return last >= first ? last : cursor.fail('the ends of a range are out of order', hyphen);
}

function readMember(context: Context): number | CharSet {
  const { cursor } = context;
  const member = context.quoting ? cursor.takeChar() : readUnquotedMember(context);
  if (typeof member !== 'number' && cursor.peek(/-[^\]]/y)) cursor.fail('a range cannot start with a class');
  skipIgnored(context);
  return member;
}

function readUnquotedMember(context: Context): number | CharSet {
  const { cursor } = context;
  if (!cursor.eat('\\')) return readPosixClass(context) ?? cursor.takeChar();
  if (cursor.eat('b')) return 0x08;
  if (cursor.isAt('g')) return cursor.takeChar();
  return readSetEscape(context) ?? readCharEscape(context);
}

function readPosixClass(context: Context): CharSet | undefined {
  const { cursor, flags, mode } = context;
  const start = cursor.index;
  const [, kind, written] = cursor.take(POSIX_ITEM) ?? [];
  if (kind === undefined) return undefined;
  if (kind !== ':') cursor.refuse('a POSIX collating element', start);
  const name = written.replace(/^\^/, '');
  context.mentions.classNames.push(written);
  const eitherCase = flags.caseless && !mode.unicodeClasses && (name === 'upper' || name === 'lower');
  const set = posixClass(eitherCase ? 'alpha' : name, mode);
  if (!set) return cursor.fail(`unknown POSIX class ${name}`, start);
  return withoutImpliedTerminator(context, name === written ? set : complement(set));
}

function eatSyntax(context: Context, symbol: string): boolean {
  if (context.quoting || !context.cursor.eat(symbol)) return false;
  if (symbol !== ']') skipIgnored(context);
  return true;
}

function skipIgnored(context: Context): void {
  do skipQuoteMarks(context);
  while (context.flags.freeSpaceInBrackets && !context.quoting && context.cursor.take(/[ \t]+/y));
}
