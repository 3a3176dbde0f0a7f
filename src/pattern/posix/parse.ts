// The parser for POSIX extended and basic regexes (ERE and BRE). This file has the grammar: alternatives, sequences,
// groups and repeats. The other files read brackets, escapes and counts, and `SetBuilder` applies the flags in force.
import { expandedSize, MAX_EXPANDED_SIZE, MAX_NESTING } from '../limits.js';
import type { ParsedTerm, TermOptions, TermParser } from '../term.js';
import {
  alternation,
  appendTo,
  assertion,
  type Branch,
  char,
  concat,
  EMPTY,
  literal,
  lookahead,
  type Node,
  repeat,
} from '../tree.js';
import { Groups, literalChar, readEscape } from './atoms.js';
import { readBrackets } from './brackets.js';
import { Cursor } from '../cursor.js';
import { type OperatorPrefix, readBounds } from './repeats.js';
import { SetBuilder } from './set-builder.js';

export const parseExtended: TermParser = (text, options, before) => new Parser('', text, options, before).parse();
export const parseBasic: TermParser = (text, options, before) => new Parser('\\', text, options, before).parse();

const FLAG_LETTERS = { i: 'caseless', s: 'dotAll', x: 'freeSpace' } as const;

class Parser {
  readonly #prefix: OperatorPrefix;
  readonly #cursor: Cursor;
  readonly #sets: SetBuilder;
  readonly #groups: Groups;
  readonly #isBasic: boolean;
  /** An operator that has nothing to apply to is not an error. */
  readonly #isLenient: boolean;
  readonly #warnings: string[] = [];
  #depth = 0;
  /** Counts repeats of a repeat, as in `a**`. They deepen the tree as groups do, so they have the same limit. */
  #stackedRepeats = 0;
  /** The alternative being read holds a `(?^...)`. */
  #isNegative = false;
  /** Inside `\Q...\E`. */
  #isQuoting = false;

  constructor(prefix: OperatorPrefix, text: string, options: TermOptions, groupsBefore: number) {
    this.#prefix = prefix;
    this.#cursor = new Cursor(text);
    this.#sets = new SetBuilder(options);
    this.#groups = new Groups(groupsBefore);
    this.#isBasic = prefix !== '';
    this.#isLenient = options.behavior.toleratesStrayOperators && !this.#isBasic;
  }

  parse(): ParsedTerm {
    const branches: Branch[] = [];
    do {
      this.#isNegative = false;
      this.#groups.closed = [];
      const tree = this.#readSequence();
      branches.push({ tree, negative: this.#isNegative });
    } while (this.#cursor.eat(`${this.#prefix}|`));
    if (!this.#cursor.atEnd) this.#cursor.failAsRegex(`this ${this.#prefix}) closes no group`);
    const { spansLines, namesCr, mentions, hasExtensions } = this.#sets;
    const groupNames = this.#groups.names;
    const warnings = this.#warnings;
    return { branches, groupNames, spansLines: spansLines && hasExtensions, namesCr, mentions, warnings };
  }

  #readSequence(): Node {
    const items: Node[] = [];
    for (this.#skipIgnored(); !this.#endsSequence(); this.#skipIgnored()) {
      const isGroup = this.#cursor.isAt(`${this.#prefix}(`);
      const atom = this.#readAtom(items);
      if (atom.kind === 'assertion' && !isGroup) this.#checkForStrayRepeat(items);
      // In a BRE, the star of `^*` is an ordinary character.
      appendTo(items, this.#isBasic && atom.kind === 'assertion' ? atom : this.#readRepeats(atom));
    }
    return concat(items);
  }

  #endsSequence(): boolean {
    const cursor = this.#cursor;
    if (cursor.atEnd || this.#isQuoting) return cursor.atEnd;
    const canClose = this.#depth > 0 || !this.#isLenient;
    return cursor.isAt(`${this.#prefix}|`) || (canClose && cursor.isAt(`${this.#prefix})`));
  }

  /** Moves past comments, free space, and the marks around quoted text. */
  #skipIgnored(): void {
    const cursor = this.#cursor;
    while (this.#sets.hasExtensions) {
      if (cursor.eat('\\E')) this.#isQuoting = false;
      else if (this.#isQuoting) return;
      else if (cursor.eat('\\Q')) this.#isQuoting = true;
      else if (!this.#isBasic && cursor.take(/\(\?#[^)]*\)/y)) continue;
      else if (!this.#sets.flags.freeSpace || !cursor.take(/[\t-\r ]+|#[^\n]*/y)) return;
    }
  }

  #readAtom(before: readonly Node[]): Node {
    const cursor = this.#cursor;
    const sets = this.#sets;
    // Take a run of letters at once, for speed. The last one is left, because a repeat may follow it.
    const letters = cursor.take(/\w+(?=\w)/y)?.[0];
    if (letters) return literal(letters, sets.flags.caseless);
    if (this.#isQuoting) return literalChar(cursor.takeChar(), sets);
    if (cursor.isAt(`${this.#prefix}(`)) return this.#readGroup();
    if (cursor.isAt('[')) return char(readBrackets(cursor, sets));
    if (cursor.eat('.')) return char(sets.dot());
    if ((!this.#isBasic || before.length === 0) && cursor.eat('^')) return assertion('line-start');
    if (this.#takeDollar()) return assertion('line-end');
    if (this.#checkForStrayRepeat(before)) return EMPTY;
    return cursor.isAt('\\') ? readEscape(cursor, sets, this.#groups) : literalChar(cursor.takeChar(), sets);
  }

  /** Whether a repeat comes next in an ERE, where there is nothing to repeat. Only a lenient parser accepts that. */
  #checkForStrayRepeat(before: readonly Node[]): boolean {
    const cursor = this.#cursor;
    const start = cursor.index;
    if (this.#isBasic || !readBounds(cursor, this.#prefix, this.#isLenient)) return false;
    if (!this.#isLenient) cursor.failAsRegex('there is nothing here to repeat', start);
    cursor.index = start;
    const operator = cursor.isAt('{') ? '{...}' : cursor.text[start];
    if (before.every(({ kind }) => kind === 'assertion')) this.#warnings.push(`${operator} at start of expression`);
    return true;
  }

  /** In a BRE, a `$` is an anchor only at the end of an alternative. */
  #takeDollar(): boolean {
    return this.#cursor.take(this.#isBasic ? /\$(?=$|\\[|)])/y : /\$/y) !== undefined;
  }

  #readRepeats(atom: Node): Node {
    const cursor = this.#cursor;
    let node = atom;
    for (;;) {
      this.#skipIgnored();
      const start = cursor.index;
      const bounds = this.#isQuoting ? undefined : readBounds(cursor, this.#prefix, this.#isLenient);
      if (!bounds) return node;
      if (node !== atom && cursor.text[start] === '+' && !this.#isLenient) {
        cursor.failAsRegex('this + follows another repeat', start);
      }
      if (node !== atom && ++this.#stackedRepeats > MAX_NESTING) {
        cursor.fail(`repeats nest more than ${MAX_NESTING} deep`, start);
      }
      node = repeat(node, ...bounds, this.#sets.hasExtensions && cursor.eat(`${this.#prefix}?`));
      if (expandedSize(node) > MAX_EXPANDED_SIZE) {
        cursor.fail(`this repeat would be over ${MAX_EXPANDED_SIZE} characters long when written out`, start);
      }
    }
  }

  #readGroup(): Node {
    const cursor = this.#cursor;
    const start = cursor.index;
    cursor.eat(`${this.#prefix}(`);
    const readBody = (): Node => this.#readGroupBody(start);
    if (!this.#sets.hasExtensions || this.#isBasic || !cursor.eat('?'))
      return this.#groups.capture(undefined, readBody);
    const name = cursor.take(/P?<([A-Za-z_]\w*)>/y)?.[1];
    if (name) return this.#groups.capture(name, readBody);
    if (cursor.eat('=')) return lookahead(readBody());
    if (cursor.eat('^')) {
      if (this.#depth > 0) cursor.fail('a negative pattern cannot stand inside a group', start);
      this.#isNegative = true;
      return readBody();
    }
    return this.#readFlagGroup(start);
  }

  /** Reads the rest of `(?i)`, which holds to the end of the enclosing group, or of `(?i:...)`. */
  #readFlagGroup(start: number): Node {
    const [, on, off, end] =
      this.#cursor.take(/([imsx]*)-?([imsx]*)([:)])/y) ??
      this.#cursor.fail(this.#cursor.isAt('#') ? 'this comment is never closed' : 'this kind of group needs -P', start);
    const outer = this.#sets.flags;
    const flags = { ...outer };
    for (const [letter, flag] of Object.entries(FLAG_LETTERS)) {
      flags[flag] = (outer[flag] || on.includes(letter)) && !off.includes(letter);
    }
    this.#sets.flags = flags;
    if (end === ')') return EMPTY;
    const body = this.#readGroupBody(start);
    this.#sets.flags = outer;
    return body;
  }

  #readGroupBody(start: number): Node {
    const cursor = this.#cursor;
    if (++this.#depth > MAX_NESTING) cursor.fail(`groups nest more than ${MAX_NESTING} deep`, start);
    const flags = this.#sets.flags;
    const alternatives = [this.#readSequence()];
    while (cursor.eat(`${this.#prefix}|`)) alternatives.push(this.#readSequence());
    if (!cursor.eat(`${this.#prefix})`)) cursor.failAsRegex(`this ${this.#prefix}( is never closed`, start);
    this.#sets.flags = flags;
    this.#depth--;
    return alternation(alternatives);
  }
}
