import { CR } from '../../base/utf8.js';
import { FINAL_CR, INNER_CR, INPUT_EDGE } from '../../kernel/assembly/layout.js';
import { contains } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import { Side, sideOf, type SideRules } from '../sides.js';
import { foldedChar, type Nfa, Op } from './nfa.js';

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
  readonly #sideRules: SideRules;
  readonly #exactChars = new Set<number>();
  readonly #foldedChars = new Set<number>();
  readonly #bySignature = new Map<string, CharClass>();
  readonly #byChar = new Map<number, CharClass>();

  constructor(nfa: Nfa, regex: Regex) {
    this.#nfa = nfa;
    this.#regex = regex;
    // What no assertion tests would only add classes.
    const tests = nfa.assertions.join();
    const { terminator, marks, lineBreaks, wordChars, wordTestsNeedUtf8 } = regex;
    const words = tests.includes('word') && { wordChars, wordTestsNeedUtf8 };
    this.#sideRules = { terminator, marks, ...words, lineBreaks: tests.includes('break') ? lineBreaks : undefined };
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
    const side =
      given === FINAL_CR ? Side.finalCr : char === INPUT_EDGE ? Side.inputEdge : sideOf(char, this.#sideRules);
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
}
