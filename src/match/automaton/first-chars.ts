import { caseVariants } from '../../pattern/case-folding.js';
import { contains, mayGoBeyondAscii } from '../../pattern/char-set.js';
import type { Regex } from '../../pattern/tree.js';
import { type Nfa, Op } from './nfa.js';

const ASCII = [...Array(0x80).keys()];

export interface FirstChars {
  readonly ascii: readonly number[];
  readonly beyondAscii: boolean;
}

/** A superset of the characters at which a match can start. It takes every assertion to hold. */
export function firstCharsOf(nfa: Nfa, { emptyMatches, unicode }: Regex): FirstChars {
  const chars = new Set<number>();
  const sets = new Set<number>();
  let mayBeEmpty = false;
  nfa.explore(nfa.start, (state) => {
    const op = nfa.ops[state];
    const operand = nfa.operands[state];
    if (op === Op.exact) chars.add(operand);
    else if (op === Op.folded) for (const char of caseVariants(operand, unicode)) chars.add(char);
    else if (op === Op.set) sets.add(operand);
    else if (op === Op.accept) mayBeEmpty ||= emptyMatches;
    return op === Op.split || op === Op.assert;
  });
  const classes = [...sets].map((set) => nfa.sets[set]);
  return {
    ascii: ASCII.filter((char) => mayBeEmpty || chars.has(char) || classes.some((set) => contains(set, char))),
    beyondAscii: mayBeEmpty || [...chars].some((char) => char >= 0x80) || classes.some(mayGoBeyondAscii),
  };
}
