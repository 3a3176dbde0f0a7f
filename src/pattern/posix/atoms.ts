// Reads the escapes that stand outside brackets, and keeps the groups that they may refer to.
import { ANYTHING, fromRanges } from '../char-set.js';
import {
  alternation,
  type Assertion,
  assertion,
  char,
  concat,
  literal,
  lookahead,
  type Node,
  repeat,
} from '../tree.js';
import type { Cursor } from '../cursor.js';
import { readCharEscape, readClassEscape } from './escapes.js';
import type { SetBuilder } from './set-builder.js';

type Assertions = Readonly<Record<string, Assertion | undefined>>;

const WORD_ASSERTIONS: Assertions = { b: 'word-boundary', B: 'no-word-boundary', '<': 'word-start', '>': 'word-end' };
const TRADITIONAL_ASSERTIONS: Assertions = { ...WORD_ASSERTIONS, '`': 'line-start', "'": 'line-end' };
const EXTENDED_ASSERTIONS: Assertions = { ...WORD_ASSERTIONS, A: 'input-start', z: 'input-end' };

export function literalChar(code: number, sets: SetBuilder): Node {
  sets.listed(code);
  return literal(String.fromCodePoint(code), sets.flags.caseless);
}

/** Reads the escape whose backslash comes next. */
export function readEscape(cursor: Cursor, sets: SetBuilder, groups: Groups): Node {
  const start = cursor.index++;
  if (cursor.atEnd) cursor.fail('the pattern ends in a backslash', start);
  const test = (sets.hasExtensions ? EXTENDED_ASSERTIONS : TRADITIONAL_ASSERTIONS)[cursor.text[cursor.index]];
  if (test) {
    cursor.index++;
    sets.spansLines ||= test.startsWith('input');
    return assertion(test);
  }
  const code = readCharEscape(cursor, sets);
  if (code !== undefined) return literalChar(code, sets);
  const set = readClassEscape(cursor, sets);
  if (set) return char(sets.folded(set));
  const reference = groups.readReference(cursor, sets.flags.caseless, !sets.hasExtensions);
  if (reference) return reference;
  if (sets.hasExtensions && cursor.take(/[GKgk]/y)) cursor.fail('this escape needs -P', start);
  return (sets.hasExtensions ? readLineEscape(cursor, sets) : undefined) ?? literalChar(cursor.takeChar(), sets);
}

/** Reads `\R`, `\X` or `\Z`, which make the pattern span lines. */
function readLineEscape(cursor: Cursor, sets: SetBuilder): Node | undefined {
  const letter = cursor.take(/[RXZ]/y)?.[0];
  if (!letter) return undefined;
  const terminator = char(sets.listed(sets.terminator));
  if (letter === 'X') return char(ANYTHING);
  if (letter === 'R') {
    return alternation([literal('\r\n'), char(fromRanges(sets.unicode ? '\n-\r\x85\u2028\u2029' : '\n-\r'))]);
  }
  return lookahead(concat([repeat(terminator, 0, 1), assertion('input-end')]));
}

/** The capturing groups of one pattern, and which of them a back-reference may name at this point. */
export class Groups {
  readonly names: (string | undefined)[] = [];
  /** The groups that a back-reference here may name: those already closed in this top-level alternative. */
  closed: number[] = [];
  readonly #before: number;

  constructor(before: number) {
    this.#before = before;
  }

  capture(name: string | undefined, readBody: () => Node): Node {
    const number = this.names.push(name);
    const item = readBody();
    this.closed.push(number);
    return { kind: 'group', index: this.#before + number, item };
  }

  /** Reads `1`, `g{1}` or `g{name}` behind a backslash, if that comes next. */
  readReference(cursor: Cursor, caseless: boolean, digitOnly: boolean): Node | undefined {
    const start = cursor.index - 1;
    const [, digit, reference = digit] = cursor.take(digitOnly ? /([1-9])/y : /([1-9])|g\{(\w+)\}/y) ?? [];
    if (reference === undefined) return undefined;
    const number = /^\d+$/.test(reference) ? Number(reference) : this.names.indexOf(reference) + 1;
    if (!this.closed.includes(number)) cursor.fail(`no group ${reference} ends before this back-reference`, start);
    return { kind: 'backreference', groups: [this.#before + number], caseless };
  }
}
