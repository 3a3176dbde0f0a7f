import { getOrAdd, memoized } from '../../base/memoized.js';
import { CR } from '../../base/utf8.js';
import { FINAL_CR, INNER_CR, INPUT_EDGE } from '../../kernel/assembly/layout.js';
import { contains } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import { Side, sideOf } from '../sides.js';
import { foldedChar, type Nfa } from './nfa.js';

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

/** Gives the class of a character. */
export type Alphabet = (char: number) => CharClass;

/** Assigns a class to each character when it first occurs in the input, so that Unicode is never enumerated. */
export function alphabetOf(nfa: Nfa, regex: Regex): Alphabet {
  const { terminator, spansLines, unicode, marks, lineBreaks, wordChars, wordTestsNeedUtf8 } = regex;
  // What no assertion tests would only add classes.
  const tests = nfa.assertions.join();
  const words = tests.includes('word') && { wordChars, wordTestsNeedUtf8 };
  const sideRules = { terminator, marks, ...words, lineBreaks: tests.includes('break') ? lineBreaks : undefined };
  const operands = nfa.operandsOfReaders();
  const classes = new Map<string, CharClass>();

  return memoized((given) => {
    const char = given === FINAL_CR || given === INNER_CR ? CR : given;
    const isReadable = char !== INPUT_EDGE && (spansLines || char !== terminator);
    const foldedForm = isReadable && operands.folded.size > 0 ? foldedChar(char, unicode) : -1;
    const side = given === FINAL_CR ? Side.finalCr : char === INPUT_EDGE ? Side.inputEdge : sideOf(char, sideRules);
    const exact = isReadable && operands.exact.has(char) ? char : -1;
    const folded = operands.folded.has(foldedForm) ? foldedForm : -1;
    const inSet = nfa.sets.map(
      (set) => isReadable && !(given === FINAL_CR && set.exceptFinalCr) && contains(set, char),
    );
    const signature = `${side} ${exact} ${folded} ${inSet.map(Number).join('')}`;
    return getOrAdd(classes, signature, () => ({ column: classes.size + 1, side, exact, folded, inSet }));
  });
}
