import { LimitError } from '../../base/errors.js';
import { memoized } from '../../base/memoized.js';
import { caseVariants } from '../../pattern/case-folding.js';
import { type CharSet, memoizedBySet } from '../../pattern/char-set.js';
import type { Assertion } from '../../pattern/tree.js';

/** What a state does before it goes on to its `next`, and what its `operand` means. */
export const Op = {
  fail: 0,
  /** Reads the character `operand`. */
  exact: 1,
  /** Reads a character whose `foldedChar` is `operand`. */
  folded: 2,
  /** Reads a member of `sets[operand]`. */
  set: 3,
  /** Also goes to `operand`, with lower priority. */
  split: 4,
  /** Tests `assertions[operand]`. */
  assert: 5,
  /** A match; of a negative pattern if `operand` is 1. */
  accept: 6,
} as const;
export type Op = (typeof Op)[keyof typeof Op];

/** The state with no transitions. */
export const FAIL = 0;
const MAX_NFA_STATES = 1 << 27;

/** The canonical form of a character when case is ignored: its lowest case variant. */
export function foldedChar(char: number, unicode: boolean): number {
  return Math.min(...caseVariants(char, unicode));
}

/** A Thompson automaton over characters, as parallel arrays that are indexed by state. */
export class Nfa {
  ops: Uint8Array = new Uint8Array(64);
  operands: Int32Array = new Int32Array(64);
  next: Int32Array = new Int32Array(64);
  /**
   * For the split before an optional copy in a counted repeat, a number that identifies the repeat; otherwise 0. Within
   * one repeat, a higher state has more copies to come.
   */
  repeats: Int32Array = new Int32Array(64);
  hasCountedRepeats = false;
  /**
   * For a state in one of the many required copies of a repeat, the same place in the last of them; otherwise 0. Of two
   * such states the lower has fewer copies to come, and so reaches a match if the other does.
   */
  places: Int32Array = new Int32Array(64);
  /** The places in repeats that have a maximum, and end their pattern. There the lower state's match is the shorter. */
  readonly boundedPlaces = new Set<number>();
  size = 1;
  start = FAIL;
  readonly sets: CharSet[] = [];
  readonly assertions: Assertion[] = [];
  /**
   * For each state in or after a lazy repeat, a number that identifies its pattern; 0 for other states. Once that
   * pattern matches, its states of lower priority are dropped. Undefined if no repeat is lazy.
   */
  lazyScopes: Int32Array | undefined;
  /** Equal sets share a number, because each new input character is tested against every set. */
  readonly setNumber = memoizedBySet((set) => this.sets.push(set) - 1);
  readonly assertionNumber = memoized((assertion: Assertion) => this.assertions.push(assertion) - 1);

  add(op: Op, operand: number, next: number): number {
    if (this.size === this.ops.length) this.#grow();
    this.ops[this.size] = op;
    this.operands[this.size] = operand;
    this.next[this.size] = next;
    return this.size++;
  }

  split(preferred: number, other: number): number {
    return this.add(Op.split, other, preferred);
  }

  /** Calls `enter` for the states reachable from `first`, and goes on from those for which it returns true. */
  explore(first: number, enter: (state: number) => boolean): void {
    const seen = new Set([FAIL, first]);
    for (const state of seen) {
      if (state === FAIL || !enter(state)) continue;
      seen.add(this.next[state]);
      if (this.ops[state] === Op.split) seen.add(this.operands[state]);
    }
  }

  /** The operands of those states that read a character, by their kind. By default it looks at all states. */
  operandsOfReaders(states?: readonly number[]): Record<'exact' | 'folded' | 'sets', Set<number>> {
    const found = { exact: new Set<number>(), folded: new Set<number>(), sets: new Set<number>() };
    for (let index = 0; index < (states?.length ?? this.size); index++) {
      const state = states?.[index] ?? index;
      if (this.ops[state] === Op.exact) found.exact.add(this.operands[state]);
      else if (this.ops[state] === Op.folded) found.folded.add(this.operands[state]);
      else if (this.ops[state] === Op.set) found.sets.add(this.operands[state]);
    }
    return found;
  }

  #grow(): void {
    if (this.size >= MAX_NFA_STATES) throw new LimitError('the pattern is too large once its repeats are written out');
    const { ops, operands, next, repeats, places, size } = this;
    (this.ops = new Uint8Array(2 * size)).set(ops);
    (this.operands = new Int32Array(2 * size)).set(operands);
    (this.next = new Int32Array(2 * size)).set(next);
    (this.repeats = new Int32Array(2 * size)).set(repeats);
    (this.places = new Int32Array(2 * size)).set(places);
  }
}
