import { CR, isStray } from '../../base/utf8.js';
import { FINAL_CR, INNER_CR, INPUT_EDGE } from '../../kernel/assembly/layout.js';
import { type CharSet, contains } from '../../pattern/char-set.js';
import type { Assertion, Regex } from '../../pattern/tree.js';
import { foldedChar, type Nfa, Op } from './nfa.js';

/** What an assertion needs to know about the character on one side of a position. `holds` relies on the order. */
export const Side = {
  other: 0,
  word: 1,
  mark: 2,
  stray: 3,
  lineBreak: 4,
  finalCr: 5,
  terminator: 6,
  inputEdge: 7,
} as const;
export type Side = (typeof Side)[keyof typeof Side];

function isWord(side: Side): boolean {
  return side === Side.word || side === Side.mark;
}

export function holds(assertion: Assertion, before: Side, after: Side): boolean {
  switch (assertion) {
    case 'line-start':
      return before >= Side.terminator;
    case 'line-end':
      return after >= Side.finalCr;
    case 'after-break':
      return before >= Side.lineBreak;
    case 'before-break':
      return after >= Side.lineBreak;
    case 'outside-crlf':
      return before !== Side.finalCr || after !== Side.terminator;
    case 'input-start':
      return before === Side.inputEdge;
    case 'input-end':
      return after === Side.inputEdge;
    case 'word-boundary':
      return isWord(before) !== isWord(after);
    case 'no-word-boundary':
      return isWord(before) === isWord(after) && before !== Side.stray && after !== Side.stray;
    case 'word-start':
      return !isWord(before) && isWord(after);
    case 'word-end':
      return isWord(before) && !isWord(after);
    case 'not-before-mark':
      return after !== Side.mark;
    case 'no-word-before':
      return !isWord(before) && before !== Side.stray;
    case 'no-word-after':
      return !isWord(after) && after !== Side.stray;
  }
}

/** Characters that an automaton cannot tell apart. */
export interface CharClass {
  /** Its column in the DFA, from 1. */
  readonly column: number;
  readonly side: Side;
  /** The operands of the `exact` and `folded` states that read it, or -1. */
  readonly exact: number;
  readonly folded: number;
  /** Which of the automaton's sets hold it. */
  readonly inSet: readonly boolean[];
}

/** Assigns a class to each character when it first occurs in the input, so that Unicode is never enumerated. */
export class Alphabet {
  readonly #nfa: Nfa;
  readonly #regex: Regex;
  readonly #exactChars = new Set<number>();
  readonly #foldedChars = new Set<number>();
  readonly #testsWords: boolean;
  readonly #lineBreaks: CharSet | undefined;
  readonly #bySignature = new Map<string, CharClass>();
  readonly #byChar = new Map<number, CharClass>();

  constructor(nfa: Nfa, regex: Regex) {
    this.#nfa = nfa;
    this.#regex = regex;
    this.#testsWords = nfa.assertions.some((assertion) => assertion.includes('word'));
    this.#lineBreaks = nfa.assertions.some((assertion) => assertion.includes('break')) ? regex.lineBreaks : undefined;
    for (let state = 0; state < nfa.size; state++) {
      if (nfa.ops[state] === Op.exact) this.#exactChars.add(nfa.operands[state]);
      else if (nfa.ops[state] === Op.folded) this.#foldedChars.add(nfa.operands[state]);
    }
  }

  classOf(char: number): CharClass {
    let charClass = this.#byChar.get(char);
    if (charClass === undefined) this.#byChar.set(char, (charClass = this.#classify(char)));
    return charClass;
  }

  #classify(given: number): CharClass {
    const { terminator, spansLines, unicode } = this.#regex;
    const char = given === FINAL_CR || given === INNER_CR ? CR : given;
    const isReadable = char !== INPUT_EDGE && (spansLines || char !== terminator);
    const foldedForm = isReadable && this.#foldedChars.size > 0 ? foldedChar(char, unicode) : -1;
    const side = given === FINAL_CR ? Side.finalCr : this.#sideOf(char);
    const exact = isReadable && this.#exactChars.has(char) ? char : -1;
    const folded = this.#foldedChars.has(foldedForm) ? foldedForm : -1;
    let memberships = '';
    for (const set of this.#nfa.sets) {
      const isExcepted = given === FINAL_CR && set.exceptFinalCr;
      memberships += isReadable && !isExcepted && contains(set, char) ? '+' : '-';
    }
    const signature = `${side} ${exact} ${folded} ${memberships}`;
    let charClass = this.#bySignature.get(signature);
    if (charClass === undefined) {
      const inSet = Array.from(memberships, (sign) => sign === '+');
      this.#bySignature.set(
        signature,
        (charClass = { column: this.#bySignature.size + 1, side, exact, folded, inSet }),
      );
    }
    return charClass;
  }

  #sideOf(char: number): Side {
    if (char === INPUT_EDGE) return Side.inputEdge;
    if (char === this.#regex.terminator) return Side.terminator;
    if (this.#lineBreaks && contains(this.#lineBreaks, char)) return Side.lineBreak;
    if (this.#regex.marks && contains(this.#regex.marks, char)) return Side.mark;
    if (!this.#testsWords) return Side.other;
    if (this.#regex.wordTestsNeedUtf8 && isStray(char)) return Side.stray;
    return contains(this.#regex.wordChars, char) ? Side.word : Side.other;
  }
}
