// Reads alternatives, the items in each, and their quantifiers.
import { ANYTHING } from '../char-set.js';
import type { Newline } from '../spec.js';
import { appendTo, char, concat, repeat, type Node } from '../tree.js';
import { readBrackets } from './brackets.js';
import { skipQuoteMarks, type Context } from './context.js';
import { literalChar, readEscape } from './escapes.js';
import { readFlagSwitch, readGroup } from './groups.js';
import { caret, dollar, notNewline } from './lines.js';
import { readVerb, skipCallout } from './verbs.js';

const MAX_REPEAT = 65535;
const QUANTIFIER = /[*+?]|\{(\d+)(,?)(\d*)\}/y;
/** These test a position, and cannot be repeated. */
const POSITION_ESCAPE = /\\[AbBGKzZ]/y;
const BLANKS = /[\t-\r \x85\u200e\u200f\u2028\u2029]+/y;
const COMMENTS: Record<Newline, RegExp> = {
  lf: /#[^\n]*/y,
  cr: /#[^\r]*/y,
  nul: /#[^\0]*\0?/y,
  crlf: /#.*?(?:\r\n|$)/sy,
  anycrlf: /#[^\r\n]*/y,
  any: /#[^\n-\r\x85\u2028\u2029]*/y,
};

/** Reads up to a `)` or the end. Under `resetNumbers` each alternative numbers its groups from the same start. */
export function readAlternatives(context: Context, resetNumbers = false): Node[] {
  const { cursor, groups } = context;
  const first = groups.latest;
  let highest = first;
  const alternatives: Node[] = [];
  do {
    if (resetNumbers) groups.latest = first;
    alternatives.push(readSequence(context));
    highest = Math.max(highest, groups.latest);
  } while (cursor.eat('|'));
  groups.latest = highest;
  return alternatives;
}

function readSequence(context: Context): Node {
  const { cursor } = context;
  const items: Node[] = [];
  for (skipIgnored(context); !cursor.atEnd && (context.quoting || !cursor.peek(/[|)]/y)); skipIgnored(context)) {
    if (context.quoting || !(readFlagSwitch(context) || skipCallout(cursor))) appendTo(items, readItem(context));
  }
  return concat(items);
}

/** A quantifier after an item that cannot take one is left unread, and so is reported as the next item. */
function readItem(context: Context): Node {
  const { cursor, flags, mode } = context;
  if (context.quoting) return quantified(context, literalChar(context, cursor.takeChar()));
  if (cursor.peek(QUANTIFIER)) cursor.fail('nothing to repeat');
  if (cursor.eat('^')) return caret(mode, flags.multiline);
  if (cursor.eat('$')) return dollar(mode, flags.multiline);
  if (cursor.peek(POSITION_ESCAPE)) return readAtom(context);
  const verb = readVerb(cursor);
  if (verb) return verb.kind === 'verb' && verb.verb === 'accept' ? quantified(context, verb) : verb;
  return quantified(context, readAtom(context));
}

function readAtom(context: Context): Node {
  const { cursor } = context;
  if (cursor.isAt('(')) return readGroup(context, readAlternatives);
  if (cursor.isAt('[')) return readBrackets(context);
  if (cursor.eat('\\')) return readEscape(context);
  if (!cursor.eat('.')) return literalChar(context, cursor.takeChar());
  context.namesNewline ||= context.flags.dotAll;
  return context.flags.dotAll ? char(ANYTHING) : notNewline(context.mode);
}

function quantified(context: Context, item: Node): Node {
  const { cursor } = context;
  skipIgnored(context);
  const start = cursor.index;
  const quantifier = context.quoting ? undefined : cursor.take(QUANTIFIER);
  if (!quantifier) return item;
  const [min, max] = boundsOf(quantifier);
  if (quantifier.slice(1).some((count) => Number(count) > MAX_REPEAT)) {
    cursor.fail(`a repeat count is above ${MAX_REPEAT}`, start);
  }
  if (min > max) cursor.fail('the counts of a repeat are out of order', start);
  skipIgnored(context);
  const suffix = context.quoting ? undefined : cursor.take(/[+?]/y)?.[0];
  if (suffix === '+') return { kind: 'atomic', item: repeat(item, min, max) };
  return repeat(item, min, max, context.flags.ungreedy ? suffix !== '?' : suffix === '?');
}

function boundsOf([symbol, min, comma, max]: RegExpExecArray): [number, number] {
  if (min === undefined) return [symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Infinity];
  return [Number(min), comma ? Number(max || Infinity) : Number(min)];
}

/** Moves past comments, quote marks and, under `(?x)`, blanks. */
function skipIgnored(context: Context): void {
  const { cursor, flags, mode } = context;
  for (skipQuoteMarks(context); !context.quoting; skipQuoteMarks(context)) {
    if (cursor.isAt('(?#')) {
      if (!cursor.take(/[^)]*\)/y)) cursor.fail('missing ) after a comment');
    } else if (!flags.freeSpace || !(cursor.take(BLANKS) ?? cursor.take(COMMENTS[mode.newline]))) {
      return;
    }
  }
}
