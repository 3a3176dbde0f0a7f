// Reads the alternatives, repeats, groups and assertions of a pattern that is known to be valid.
import { getOrAdd } from '../../base/memoized.js';
import { ANYTHING, complement, fromRanges } from '../char-set.js';
import { Cursor } from '../cursor.js';
import { expandedSize, MAX_EXPANDED_SIZE, MAX_NESTING } from '../limits.js';
import { alternation, appendTo, assertion, char, concat, EMPTY, type Node, someNode } from '../tree.js';
import { byLookarounds } from '../word-tests.js';
import { readCharacter, readPair } from './characters.js';
import { classNode, setNode, setOf, skipBrackets } from './classes.js';
import { type Context, type Flags, readName } from './context.js';

export const LINE_TERMINATORS = fromRanges('\n\r\u2028\u2029');

const QUANTIFIER = /(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)/y;
const MODIFIERS: Readonly<Record<string, keyof Flags>> = { i: 'caseless', m: 'multiline', s: 'dotAll' };

export function readAlternatives(context: Context): Node {
  const alternatives = [readSequence(context)];
  while (context.cursor.eat('|')) alternatives.push(readSequence(context));
  return alternation(alternatives);
}

function readSequence(context: Context): Node {
  const { cursor } = context;
  const items: Node[] = [];
  while (!cursor.atEnd && !cursor.isAt('|') && !cursor.isAt(')'))
    appendTo(items, readRepeat(context, readAtom(context)));
  return concat(items);
}

function readRepeat({ cursor }: Context, item: Node): Node {
  const start = cursor.index;
  const quantifier = cursor.take(QUANTIFIER);
  if (!quantifier) return item;
  const [, sign, least, comma, most, lazy] = quantifier;
  const min = sign ? Number(sign === '+') : Number(least);
  const max = sign ? (sign === '?' ? 1 : Infinity) : comma ? Number(most || Infinity) : min;
  const node: Node = { kind: 'repeat', item, min, max, lazy: lazy !== '', resetsGroups: true };
  if (expandedSize(node) > MAX_EXPANDED_SIZE) cursor.fail('the repeat is too large', start);
  return node;
}

function readAtom(context: Context): Node {
  const { cursor, flags, mode } = context;
  const start = cursor.index;
  if (cursor.isAt('(')) return readGroup(context);
  if (cursor.eat('^'))
    return assertion(flags.multiline ? 'after-break' : mode.wholeInput ? 'input-start' : 'line-start');
  if (cursor.eat('$')) return assertion(flags.multiline ? 'before-break' : mode.wholeInput ? 'input-end' : 'line-end');
  if (cursor.eat('\\b')) return wordTest(context, 'word-boundary');
  if (cursor.eat('\\B')) return wordTest(context, 'no-word-boundary');
  if (cursor.eat('.')) {
    context.namesTerminator ||= flags.dotAll;
    return setNode(context, flags.dotAll ? ANYTHING : complement(LINE_TERMINATORS));
  }
  const special = readPair(context) ?? readReference(context);
  if (special) return special;
  if (cursor.isAt('[')) skipBrackets(context);
  else if (!cursor.take(mode.unicodeFlag ? /\\(?:[dswDSW]|[pP]\{[^}]*\})/y : /\\[dswDSW]/y))
    return readCharacter(context);
  return classNode(context, start, (source) => readSequence({ ...context, cursor: new Cursor(source) }));
}

function wordTest(context: Context, test: 'word-boundary' | 'no-word-boundary'): Node {
  if (context.flags.caseless === context.mode.caselessOfWords) return assertion(test);
  return byLookarounds(test, char(setOf(context, '\\w')));
}

/** A reference to a group that is not set matches the empty string. */
function readReference(context: Context): Node | undefined {
  const { cursor, mode, flags } = context;
  const number = Number(cursor.peek(/\\([1-9]\d*)/y)?.[1]);
  let groups: number[];
  if (number <= mode.groupCount && cursor.take(/\\\d+/y)) groups = [mode.groupsBefore + number];
  else if (mode.hasNamedGroups && cursor.eat('\\k<'))
    groups = getOrAdd(context.groupsByName, readName(context), () => []);
  else return undefined;
  const yes: Node = { kind: 'backreference', groups, caseless: flags.caseless };
  return { kind: 'conditional', condition: { kind: 'captured', groups }, yes, no: EMPTY };
}

function readGroup(context: Context): Node {
  const { cursor, flags, mode } = context;
  if (++context.depth > MAX_NESTING) cursor.fail(`groups are nested more than ${MAX_NESTING} deep`);
  const readBody = (): Node => {
    const body = readAlternatives(context);
    cursor.index++;
    context.flags = flags;
    context.depth--;
    return body;
  };
  const look = cursor.take(/\(\?(<?)([=!])/y);
  if (look) {
    const [item, behind, negated] = [readBody(), look[1] !== '', look[2] === '!'];
    return { kind: 'look', item, behind, negated, readsBackwards: behind && someNode(item, dependsOnDirection) };
  }
  const modifiers = cursor.take(/\(\?([ims]*)-?([ims]*):/y);
  if (modifiers) {
    for (const letter of modifiers[1] + modifiers[2]) {
      context.flags = { ...context.flags, [MODIFIERS[letter]]: modifiers[1].includes(letter) };
    }
    return readBody();
  }
  const name = cursor.take(/\((\?<)?/y)?.[1] ? readName(context) : undefined;
  const index = mode.groupsBefore + context.groupNames.push(name);
  if (name !== undefined) getOrAdd(context.groupsByName, name, (): number[] => []).push(index);
  return { kind: 'group', index, item: readBody() };
}

/** Other lookbehinds match the same, and faster, when they step back by their length and read forwards. */
function dependsOnDirection(node: Node): boolean {
  return node.kind === 'group' || node.kind === 'backreference' || (node.kind === 'repeat' && node.min !== node.max);
}
