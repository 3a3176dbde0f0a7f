// Bracket expressions. Escapes and set operators are extensions; without those, a backslash is an ordinary character.
import { codeOf } from '../case-folding.js';
import { type CharSet, contains, intersection, union, unionOf, without } from '../char-set.js';
import { MAX_NESTING } from '../limits.js';
import { isClassName, namedClass } from './classes.js';
import type { Cursor } from '../cursor.js';
import { readCharEscape, readClassEscape } from './escapes.js';
import type { SetBuilder } from './set-builder.js';

const SET_OPERATOR = /(--|&&|\|\|)(?=\[(?![:.=]))/y;
/** `[:space:]` without the outer brackets, which is almost always a mistake. */
const BARE_CLASS = /\^?:(?!:*\])[^\]\-[]*:\]/y;
const RANGE_DASH = /-(?=[^\]])/y;

/** Reads the bracket expression whose `[` comes next. `negation` matches the sign that negates it. */
export function readBrackets(cursor: Cursor, sets: SetBuilder, negation = /\^/y, depth = 0): CharSet {
  const start = cursor.index++;
  if (depth > MAX_NESTING) cursor.fail(`brackets nest more than ${MAX_NESTING} deep`, start);
  if (!sets.hasExtensions && cursor.take(BARE_CLASS)) {
    cursor.fail('a named class goes inside a bracket expression, as in [[:space:]]', start);
  }
  const negated = cursor.take(negation);
  const spannedLines = sets.spansLines;
  let members: CharSet[] = [];
  do {
    if (cursor.atEnd) cursor.failAsRegex('this [ is never closed', start);
    const operator = !sets.hasExtensions || members.length === 0 ? undefined : cursor.take(SET_OPERATOR)?.[0];
    if (operator)
      members = [combine(sets.folded(unionOf(members)), operator, readBrackets(cursor, sets, negation, ++depth))];
    else members.push(readMember(cursor, sets));
  } while (!cursor.eat(']'));
  const set = negated ? sets.negated(unionOf(members)) : sets.folded(unionOf(members));
  // `[^\n]` names the terminator but cannot match it, so the much faster search by lines still applies.
  if (sets.spansLines && !contains(set, sets.terminator)) sets.spansLines = spannedLines;
  return set;
}

function combine(left: CharSet, operator: string, right: CharSet): CharSet {
  if (operator === '||') return union(left, right);
  return operator === '--' ? without(left, right) : intersection(left, right);
}

function readMember(cursor: Cursor, sets: SetBuilder): CharSet {
  const start = cursor.index;
  const first = readElement(cursor, sets);
  const isClass = typeof first !== 'number';
  if ((isClass && sets.hasExtensions) || !takeRangeDash(cursor, sets)) return isClass ? first : sets.listed(first);
  const last = readElement(cursor, sets);
  if (isClass || typeof last !== 'number') cursor.fail('a class cannot be the end of a range', start);
  if (last < first) cursor.fail('this range ends before it starts', start);
  if (!sets.hasExtensions && cursor.take(RANGE_DASH)) cursor.fail('a range cannot start where another ends', start);
  return sets.listed(first, last);
}

function takeRangeDash(cursor: Cursor, sets: SetBuilder): boolean {
  return (!sets.hasExtensions || !cursor.isAt('--[')) && cursor.take(RANGE_DASH) !== undefined;
}

/** One character, or a class. */
function readElement(cursor: Cursor, sets: SetBuilder): number | CharSet {
  const start = cursor.index;
  const [, mark, name] = cursor.take(/\[([:.=])([^]{1,32}?)\1\]/y) ?? [];
  if (mark === ':') return posixClass(name, sets) ?? cursor.fail(`no class of characters is named '${name}'`, start);
  if (mark) return [...name].length === 1 ? codeOf(name) : cursor.fail(`'${name}' is not one character`, start);
  if (!sets.hasExtensions && cursor.take(/\[[:.=]/y)) cursor.fail('this [ is never closed', start);
  if (!sets.hasExtensions || !cursor.eat('\\')) return cursor.takeChar();
  return readCharEscape(cursor, sets) ?? readClassEscape(cursor, sets) ?? cursor.takeChar();
}

function posixClass(written: string, sets: SetBuilder): CharSet | undefined {
  if (sets.usesLibcClasses && (written === 'word' || written === 'ascii')) return undefined;
  const name = sets.usesLibcClasses ? written : written.replace(/^\^/, '').toLowerCase();
  if (!isClassName(name)) return undefined;
  const isCase = name === 'upper' || name === 'lower';
  const set = namedClass(isCase && sets.flags.caseless && sets.usesLibcClasses ? 'alpha' : name, sets);
  return sets.named(name, set, written[0] === '^');
}
