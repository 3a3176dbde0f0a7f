import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Dfa } from './dfa.js';

/** The value of `after` when the following text has not been read yet. */
export const NOT_KNOWN = -1;
const CHECKPOINT_BYTES = 256;
const FRESH_START = 0;

/** A range of the kernel's memory, and the characters that assertions see before and after it. */
export interface Haystack {
  start: number;
  end: number;
  before: number;
  after: number;
}

/**
 * Runs a DFA forwards to the end of the longest match. It may have to read far past that end, which is quadratic for
 * `a|a.*b` on a long line of `a`. Once that happens, it records at regular checkpoints the states that led to no match,
 * and later runs stop when they reach one.
 */
export class EndFinder {
  /** Results of `run`: where it stopped, the entry that it stopped with, and the entry of the match. */
  stop = 0;
  stopEntry = 0;
  matchEntry = 0;
  readonly #kernel: Kernel;
  readonly #dfa: Dfa;
  /** The checkpoints that led to no match. A key joins the address, the DFA's generation and the entry. */
  #deadEnds: Set<string> | undefined;

  constructor(kernel: Kernel, dfa: Dfa) {
    this.#kernel = kernel;
    this.#dfa = dfa;
  }

  /** Clears the checkpoints. Call it whenever the text changes. */
  forget(): void {
    this.#deadEnds = undefined;
  }

  /** As the kernel's `findEnd`. */
  run(text: Haystack, from: number, idleStopFrom: number): number {
    if (this.#deadEnds) return this.#runWithCheckpoints(text, from, idleStopFrom, this.#deadEnds);
    const matchEnd = this.#run(text, text.end, from, idleStopFrom, FRESH_START);
    if (matchEnd !== 0 && this.stop - matchEnd > CHECKPOINT_BYTES) this.#deadEnds = new Set();
    return matchEnd;
  }

  #runWithCheckpoints(text: Haystack, from: number, idleStopFrom: number, deadEnds: Set<string>): number {
    let matchEnd = 0;
    let sinceMatch: string[] = [];
    for (let at = from, entry = FRESH_START; ; at = this.stop, entry = this.stopEntry) {
      const to = Math.min(text.end, (at | (CHECKPOINT_BYTES - 1)) + 1);
      const found = this.#run(text, to, at, idleStopFrom, entry);
      if (found !== 0) [matchEnd, sinceMatch] = [found, []];
      const place = `${this.stop} ${this.#dfa.field(layout.DFA_GENERATION)} ${this.stopEntry}`;
      if (this.stopEntry & layout.DEAD || deadEnds.has(place)) break;
      if (this.stop < to || to === text.end) return matchEnd;
      sinceMatch.push(place);
    }
    for (const place of sinceMatch) deadEnds.add(place);
    this.stopEntry = layout.DEAD;
    return matchEnd;
  }

  #run({ start, end, before, after }: Haystack, to: number, from: number, idleStopFrom: number, entry: number): number {
    const dfa = this.#dfa;
    const following = to === end ? after : NOT_KNOWN;
    const matchEnd = this.#kernel.loops.findEnd(dfa.address, start, to, before, following, from, idleStopFrom, entry);
    this.stop = dfa.field(layout.DFA_STOP);
    this.stopEntry = dfa.field(layout.DFA_STOP_ENTRY);
    if (matchEnd !== 0) this.matchEntry = dfa.field(layout.DFA_MATCH_ENTRY);
    return matchEnd;
  }
}
