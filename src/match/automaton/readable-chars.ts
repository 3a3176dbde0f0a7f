// Which characters an automaton can read, for the kernel to skip the others by SIMD.
import { caseVariants } from '../../pattern/case-folding.js';
import { ASCII_CODES, contains, mayGoBeyondAscii } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import { type Nfa, Op } from './nfa.js';

export interface Chars {
  readonly ascii: readonly number[];
  readonly beyondAscii: boolean;
}

/** A superset of the characters at which a match can start. It takes every assertion to hold. */
export function firstCharsOf(nfa: Nfa, regex: Regex): Chars {
  const states: number[] = [];
  nfa.explore(nfa.start, (state) => {
    states.push(state);
    return nfa.ops[state] === Op.split || nfa.ops[state] === Op.assert;
  });
  const mayBeEmpty = regex.emptyMatches && states.some((state) => nfa.ops[state] === Op.accept);
  return mayBeEmpty ? { ascii: ASCII_CODES, beyondAscii: true } : charsReadBy(nfa, regex, states);
}

/** A superset of the characters that a match can hold. */
export function allCharsOf(nfa: Nfa, regex: Regex): Chars {
  const { ascii, beyondAscii } = charsReadBy(nfa, regex);
  return { ascii: ascii.filter((char) => regex.spansLines || char !== regex.terminator), beyondAscii };
}

function charsReadBy(nfa: Nfa, { unicode }: Regex, states?: readonly number[]): Chars {
  const { exact, folded, sets } = nfa.operandsOfReaders(states);
  for (const char of folded) for (const variant of caseVariants(char, unicode)) exact.add(variant);
  const classes = [...sets].map((set) => nfa.sets[set]);
  return {
    ascii: ASCII_CODES.filter((char) => exact.has(char) || classes.some((set) => contains(set, char))),
    beyondAscii: [...exact].some((char) => char >= 0x80) || classes.some(mayGoBeyondAscii),
  };
}
