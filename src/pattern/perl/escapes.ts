// Reads the escapes that stand outside brackets.
import { CR } from '../../base/utf8.js';
import { ANYTHING, caseless, single } from '../char-set.js';
import { assertion, char, literal, type Node } from '../tree.js';
import { readCharEscape, readSetEscape } from './characters.js';
import type { Context } from './context.js';
import { lastLineEnd, lineBreak, notNewline, subjectEnd, subjectStart } from './lines.js';

export function literalChar(context: Context, codePoint: number): Node {
  const { flags, mode } = context;
  if (codePoint === mode.terminator) context.namesNewline = true;
  if (codePoint === CR) context.namesCr = true;
  context.mentions.ranges.push([codePoint, codePoint]);
  // Under (*UCP) the bytes above ASCII have the cases of Latin-1.
  const isLatin1 = codePoint >= 0x80 && mode.unicodeClasses && !mode.unicode;
  if (flags.caseless && isLatin1) return char(caseless(single(codePoint), true));
  return literal(String.fromCodePoint(codePoint), flags.caseless);
}

export function backreference(context: Context, groups: readonly number[]): Node {
  return { kind: 'backreference', groups, caseless: context.flags.caseless };
}

/** Reads what follows a backslash. */
export function readEscape(context: Context): Node {
  const special = readReference(context) ?? readSpecial(context);
  if (special) return special;
  const set = readSetEscape(context);
  return set ? char(set) : literalChar(context, readCharEscape(context));
}

function readSpecial(context: Context): Node | undefined {
  const { cursor, mode } = context;
  const start = cursor.index - 1;
  switch (cursor.take(/[AbBCGKRXzZ]|N(?!\{U\+)/y)?.[0]) {
    case 'A':
      return subjectStart(mode);
    case 'z':
      return subjectEnd(mode);
    case 'Z':
      return lastLineEnd(mode);
    case 'b':
      return assertion('word-boundary');
    case 'B':
      return assertion('no-word-boundary');
    case 'G':
      return { kind: 'verb', verb: 'search-start' };
    case 'K':
      if (context.isInLookaround) cursor.fail('\\K is not allowed in a lookaround', start);
      return { kind: 'verb', verb: 'keep' };
    case 'C':
      return mode.unicode ? cursor.refuse('\\C in a UTF-8 pattern', start) : char(ANYTHING);
    case 'N':
      if (cursor.peek(/\{(?!\d+,?\d*\})/y)) cursor.refuse('\\N{name}', start);
      return notNewline(mode);
    case 'R':
      context.namesNewline = true;
      return lineBreak(mode.plainLineBreaks);
    case 'X':
      return { kind: 'verb', verb: 'grapheme' };
    default:
      return undefined;
  }
}

function readReference(context: Context): Node | undefined {
  const { cursor, groups } = context;
  if (cursor.eat('g')) return readAfterG(context);
  if (cursor.eat('k')) {
    const name = groups.readDelimitedName('<>', "''", '{}') ?? cursor.fail("\\k needs <name>, 'name' or {name}");
    return backreference(context, groups.named(name));
  }
  const digits = cursor.peek(/[1-9]\d*/y)?.[0];
  if (digits === undefined) return undefined;
  const isOctal = digits.length > 1 && digits[0] < '8' && Number(digits) > groups.latest;
  if (isOctal) return undefined;
  cursor.eat(digits);
  return backreference(context, [groups.numbered(digits)]);
}

/** `\g` makes a back-reference when braces or nothing enclose the group, and a call with `<>` or quotes. */
function readAfterG(context: Context): Node {
  const { cursor, groups } = context;
  const referred = cursor.take(/([+-]?\d+)|\{([+-]?\d+)\}/y);
  if (referred) return backreference(context, [groups.numbered(referred[1] ?? referred[2])]);
  if (cursor.eat('{')) return backreference(context, groups.named(groups.readName('}')));
  const called = cursor.take(/<([+-]?\d+)>|'([+-]?\d+)'/y);
  if (called) return { kind: 'call', group: groups.called(called[1] ?? called[2]) };
  const name = groups.readDelimitedName('<>', "''") ?? cursor.fail('\\g needs the number or name of a group');
  return { kind: 'call', group: groups.named(name)[0] };
}
