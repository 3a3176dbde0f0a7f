// Which characters an automaton can read, for the kernel to skip the others by SIMD.
import { caseVariants } from '../../pattern/case-folding.js';
import { contains, mayGoBeyondAscii } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import { type Nfa, Op } from './nfa.js';

const ASCII = Array.from({ length: 0x80 }, (_, char) => char);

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
  return mayBeEmpty ? { ascii: ASCII, beyondAscii: true } : charsReadBy(states, nfa, regex);
}

/** A superset of the characters that a match can hold. */
export function allCharsOf(nfa: Nfa, regex: Regex): Chars {
  const { ascii, beyondAscii } = charsReadBy(nfa.ops.subarray(0, nfa.size).keys(), nfa, regex);
  return { ascii: ascii.filter((char) => regex.spansLines || char !== regex.terminator), beyondAscii };
}

function charsReadBy(states: Iterable<number>, nfa: Nfa, { unicode }: Regex): Chars {
  const [exact, folded, sets] = [new Set<number>(), new Set<number>(), new Set<number>()];
  for (const state of states) {
    const op = nfa.ops[state];
    (op === Op.exact ? exact : op === Op.folded ? folded : op === Op.set ? sets : undefined)?.add(nfa.operands[state]);
  }
  for (const char of folded) for (const variant of caseVariants(char, unicode)) exact.add(variant);
  const classes = [...sets].map((set) => nfa.sets[set]);
  return {
    ascii: ASCII.filter((char) => exact.has(char) || classes.some((set) => contains(set, char))),
    beyondAscii: [...exact].some((char) => char >= 0x80) || classes.some(mayGoBeyondAscii),
  };
}
