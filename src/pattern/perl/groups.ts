// Reads everything that starts with a parenthesis, except verbs and comments.
import { MAX_NESTING } from '../limits.js';
import { alternation, type Condition, EMPTY, lookahead, type Node } from '../tree.js';
import type { Context, Flags } from './context.js';
import { backreference } from './escapes.js';
import { skipCallout } from './verbs.js';

export type ReadAlternatives = (context: Context, resetNumbers?: boolean) => Node[];
type Lookaround = Omit<Extract<Node, { kind: 'look' }>, 'kind' | 'item'>;

/** Each kind of lookaround, and the ways to open it. */
const LOOKS: readonly (readonly [RegExp, Lookaround])[] = [
  [/\?=|\*pla:|\*positive_lookahead:/y, { behind: false, negated: false }],
  [/\?!|\*nla:|\*negative_lookahead:/y, { behind: false, negated: true }],
  [/\?<=|\*plb:|\*positive_lookbehind:/y, { behind: true, negated: false }],
  [/\?<!|\*nlb:|\*negative_lookbehind:/y, { behind: true, negated: true }],
  [/\?\*|\*napla:|\*non_atomic_positive_lookahead:/y, { behind: false, negated: false, reentrant: true }],
  [/\?<\*|\*naplb:|\*non_atomic_positive_lookbehind:/y, { behind: true, negated: false, reentrant: true }],
];

/** The release of PCRE2 whose language this is, for `(?(VERSION>=10.4)...)`. */
const VERSION = 10.42;
const NEVER: Condition = { kind: 'never' };
const ALWAYS: Condition = { kind: 'matches', look: lookahead(EMPTY) };

const FLAG_SWITCH = /\(\?(\^[imnsxJU]*|[imnsxJU]*(?:-[imnsxJU]*)?)\)/y;
const FLAG_GROUP = /\?(\^[imnsxJU]*|[imnsxJU]*(?:-[imnsxJU]*)?):/y;
const FLAG_LETTERS = Object.entries({
  i: 'caseless',
  m: 'multiline',
  n: 'noAutoCapture',
  s: 'dotAll',
  x: 'freeSpace',
  J: 'duplicateNames',
  U: 'ungreedy',
} as const);

/** Reads a change of flags such as `(?i)`, if one comes next. */
export function readFlagSwitch(context: Context): boolean {
  const letters = context.cursor.take(FLAG_SWITCH)?.[1];
  if (letters !== undefined) context.flags = applyFlagLetters(context.flags, letters);
  return letters !== undefined;
}

function applyFlagLetters(flags: Flags, letters: string): Flags {
  if (letters.startsWith('^')) return applyFlagLetters(applyFlagLetters(flags, '-imnsx'), letters.slice(1));
  const [on, off = ''] = letters.split('-');
  const result = { ...flags };
  for (const [letter, flag] of FLAG_LETTERS)
    result[flag] = (flags[flag] || on.includes(letter)) && !off.includes(letter);
  if (letters.includes('x')) result.freeSpaceInBrackets = result.freeSpace && on.includes('xx');
  return result;
}

/** Reads a group, from its `(` to its `)`. */
export function readGroup(context: Context, readAlternatives: ReadAlternatives): Node {
  const { cursor, flags } = context;
  const opening = cursor.index++;
  const reference = readReference(context);
  if (reference) return reference;
  if (++context.depth > MAX_NESTING) cursor.fail(`groups are nested more than ${MAX_NESTING} deep`, opening);
  const group = readInside(context, readAlternatives);
  if (!cursor.eat(')')) cursor.failAsRegex('missing )', opening);
  context.depth--;
  context.flags = flags;
  return group;
}

/** Reads the rest of a call or back-reference in parentheses, such as `(?1)`, `(?&name)` or `(?P=name)`. */
function readReference(context: Context): Node | undefined {
  const { cursor, groups } = context;
  if (cursor.eat('?R)')) return { kind: 'call', group: 0 };
  if (cursor.eat('?P=')) return backreference(context, groups.named(groups.readName(')')));
  if (cursor.take(/\?&|\?P>/y)) return { kind: 'call', group: groups.named(groups.readName(')'))[0] };
  const number = cursor.take(/\?([+-]?\d+)\)/y)?.[1];
  return number === undefined ? undefined : { kind: 'call', group: groups.called(number) };
}

function readInside(context: Context, readAlternatives: ReadAlternatives): Node {
  const { cursor, flags, groups } = context;
  const body = (): Node => alternation(readAlternatives(context));
  if (!cursor.peek(/\?|\*[a-z]/y)) {
    return flags.noAutoCapture ? body() : { kind: 'group', index: groups.open(), item: body() };
  }
  const look = LOOKS.find(([opener]) => cursor.take(opener))?.[1];
  if (look) return readLook(context, look, body);
  if (cursor.take(/\?>|\*atomic:/y)) return { kind: 'atomic', item: body() };
  if (cursor.eat('?|')) return alternation(readAlternatives(context, true));
  if (cursor.peek(/\?\(/y)) return readConditional(context, readAlternatives);
  const quote = cursor.take(/\?P?<|\?'/y)?.[0];
  if (quote) {
    const name = groups.readName(quote === "?'" ? "'" : '>');
    return { kind: 'group', index: groups.open(name, flags.duplicateNames), item: body() };
  }
  if (cursor.peek(/\*(a?sr|(atomic_)?script_run):/y)) cursor.refuse('a script run');
  const [, letters] =
    cursor.take(FLAG_GROUP) ?? cursor.fail(`unknown kind of group after (${cursor.text[cursor.index]}`);
  context.flags = applyFlagLetters(flags, letters);
  return body();
}

function readLook(context: Context, look: Lookaround, body: () => Node): Node {
  const position = context.cursor.index;
  const { isInLookaround } = context;
  context.isInLookaround = true;
  const item = body();
  context.isInLookaround = isInLookaround;
  if (look.behind) context.lookbehinds.push({ item, position });
  return { kind: 'look', item, ...look };
}

function readConditional(context: Context, readAlternatives: ReadAlternatives): Node {
  const { cursor } = context;
  const start = cursor.index++;
  const isDefinition = cursor.isAt('(DEFINE)');
  const condition = readCondition(context, () => readGroup(context, readAlternatives));
  const [yes, no, ...more] = readAlternatives(context);
  if (isDefinition && no) cursor.fail('a DEFINE group cannot have alternatives', start);
  if (more.length > 0) cursor.fail('a conditional group has more than two alternatives', start);
  return { kind: 'conditional', condition, yes, no: no ?? EMPTY };
}

/** Reads the condition of a conditional group, with its parentheses. */
function readCondition(context: Context, readGroup: () => Node): Condition {
  const { cursor, groups } = context;
  if (cursor.peek(/\([?*]/y)) return readLookCondition(context, readGroup);
  cursor.expect('(');
  if (cursor.eat('DEFINE)')) return NEVER;
  const [, atLeast, version] = cursor.take(/VERSION(>?)=(\d+(?:\.\d\d?)?)\)/y) ?? [];
  if (version) return (atLeast ? VERSION >= Number(version) : VERSION === Number(version)) ? ALWAYS : NEVER;
  const number = cursor.take(/([+-]?\d+)\)/y)?.[1];
  if (number) return { kind: 'captured', groups: [groups.numbered(number)] };
  if (cursor.eat('R&')) return { kind: 'recursing', groups: groups.named(groups.readName(')')) };
  const quoted = groups.readDelimitedName('<>', "''");
  if (quoted) cursor.expect(')');
  const name = quoted ?? groups.readName(')');
  if (quoted || !/^R\d*$/.test(name) || groups.hasName(name)) return { kind: 'captured', groups: groups.named(name) };
  return { kind: 'recursing', groups: /^R0*$/.test(name) ? [] : [groups.numbered(name.slice(1))] };
}

function readLookCondition({ cursor }: Context, readGroup: () => Node): Condition {
  skipCallout(cursor);
  while (cursor.take(/\(\?#[^)]*\)/y));
  const start = cursor.index;
  const opensLook = cursor.peek(/\((\?<?[=!]|\*([pn]l[ab]|(posi|nega)tive_look(ahead|behind)):)/y);
  return opensLook ? { kind: 'matches', look: readGroup() } : cursor.fail('a lookaround is expected here', start);
}
