// The language of -%. From loosest to tightest: space or AND, `|` or OR, `-` or NOT, then a group or a word.
import { MAX_QUERY_NESTING } from '../limits.js';
import { Cursor } from '../cursor.js';
import type { PatternTerm } from '../spec.js';
import { isRegexSyntax } from '../syntaxes.js';
import { type Formula, join, not } from './formula.js';

/** A quote that is never closed runs to the end. */
const QUOTED = /"(?!$)((?:[^"\\]|\\[^]?)*)"?/y;
/** The parts of a regex in which spaces, bars and parentheses are not query syntax: quotes, brackets and escapes. */
const REGEX_PIECE = /\\Q[^]*?(?:\\E|$)|\[\^?\]?(?:\[:\^?\w+:\]|\\[^]|[^\]\\])*\]?|\\[^]/y;

export function readQuery(query: PatternTerm): Formula<PatternTerm> {
  return query.text.trim() === '' ? { kind: 'term', term: { ...query, text: '' } } : new QueryReader(query).read();
}

class QueryReader {
  readonly #query: PatternTerm;
  readonly #cursor: Cursor;
  readonly #isRegex: boolean;
  /** For each `(` that is closed, the index after its `)`. */
  readonly #groupEnds = new Map<number, number>();

  constructor(query: PatternTerm) {
    this.#query = query;
    this.#cursor = new Cursor(query.text);
    this.#isRegex = isRegexSyntax(query.syntax);
  }

  read(): Formula<PatternTerm> {
    this.#pairParentheses();
    return this.#readAll(0, this.#cursor.text.length);
  }

  #pairParentheses(): void {
    const cursor = new Cursor(this.#cursor.text);
    const open: number[] = [];
    while (!cursor.atEnd) {
      if (cursor.eat('(')) open.push(cursor.index - 1);
      else if (open.length > 0 && cursor.eat(')')) this.#groupEnds.set(open.pop() ?? 0, cursor.index);
      else if (!cursor.take(QUOTED)) this.#takePiece(cursor);
    }
  }

  #takePiece(cursor: Cursor): string {
    return (this.#isRegex ? cursor.take(REGEX_PIECE)?.[0] : undefined) ?? cursor.text[cursor.index++];
  }

  #readAll(depth: number, end: number): Formula<PatternTerm> {
    const cursor = this.#cursor;
    if (depth > MAX_QUERY_NESTING) cursor.fail(`the query nests more than ${MAX_QUERY_NESTING} deep`);
    const operands = [];
    do {
      const alternatives = [this.#readOperand(depth, end)];
      while (cursor.take(/\s*\|+|\s+OR\s/y)) alternatives.push(this.#readOperand(depth, end));
      operands.push(join('or', alternatives));
    } while (cursor.take(/\s+(?:AND\s)?/y)?.[0].trim() || cursor.index < end);
    return join('and', operands);
  }

  #readOperand(depth: number, end: number): Formula<PatternTerm> {
    const cursor = this.#cursor;
    let isNegated = false;
    cursor.take(/\s+/y);
    while (cursor.take(/(?:-|NOT\s)\s*(?=[^\s|)])/y)) isNegated = !isNegated;
    const operand = this.#readGroup(depth) ?? { kind: 'term', term: { ...this.#query, text: this.#readWord(end) } };
    return isNegated ? not(operand) : operand;
  }

  /**
   * Reads a group of the query. Its parentheses must stand alone: in `(a|b)+`, `(a)b` and `(?i:a)` they are part of a
   * regex.
   */
  #readGroup(depth: number): Formula<PatternTerm> | undefined {
    const cursor = this.#cursor;
    const end = this.#groupEnds.get(cursor.index);
    if (end === undefined || /[^\s|)]/.test(cursor.text.charAt(end))) return undefined;
    if (cursor.isAt('()') || (this.#isRegex && (cursor.isAt('(?') || cursor.isAt('(*')))) return undefined;
    cursor.index++;
    const group = this.#readAll(depth + 1, end - 1);
    cursor.index = end;
    return group;
  }

  #readWord(end: number): string {
    const cursor = this.#cursor;
    const start = cursor.index;
    let word = '';
    let nestedUntil = 0;
    while (cursor.index < end && (cursor.index < nestedUntil || !/[\s|]/.test(cursor.text[cursor.index]))) {
      nestedUntil = Math.max(nestedUntil, this.#groupEnds.get(cursor.index) ?? 0);
      const quoted = cursor.take(QUOTED)?.[1];
      word += quoted === undefined ? this.#takePiece(cursor) : this.#quote(quoted.replaceAll('\\"', '"'));
    }
    if (cursor.index === start) cursor.fail('the query lacks a pattern here');
    return word;
  }

  /** Escapes `text` so that it matches literally. */
  #quote(text: string): string {
    if (this.#isRegex && text !== '') return `\\Q${text.replaceAll('\\E', '\\E\\\\E\\Q')}\\E`;
    return this.#query.syntax === 'glob' ? text.replace(/[*?[\\]/g, '\\$&') : text;
  }
}
