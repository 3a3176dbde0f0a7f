import { DFA_STOP } from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { LineList } from '../line-list.js';
import type { Prefilter } from '../literals/prefilter.js';
import { Dfa } from './dfa.js';
import type { Nfa } from './nfa.js';

/** A prefilter is judged each time it has covered this many bytes. */
const TRIAL_BYTES = 256 << 10;
/** Judging one line at a time is about four times slower than the lanes, so beyond this share a prefilter is a loss. */
const WASTE_LIMIT = 1 / 4;
/** How many bytes a prefilter that failed its trial sits out. */
const REST_BYTES = 32 * TRIAL_BYTES;

/** Lists the lines that hold a match: by their needles while that pays, and otherwise by the DFA alone. */
export class LineFinder {
  readonly #kernel: Kernel;
  readonly #dfa: Dfa;
  readonly #prefilter: Prefilter | undefined;
  #trialBytes = 0;
  #wastedBytes = 0;
  #restBytes = 0;

  constructor(kernel: Kernel, regex: Regex, createNfa: () => Nfa, prefilter?: Prefilter) {
    this.#kernel = kernel;
    this.#dfa = new Dfa(kernel, regex, 'lines', createNfa);
    this.#prefilter = prefilter;
  }

  findLines(from: number, to: number, found: LineList): number {
    found.length = 0;
    if (this.#prefilter === undefined || this.#restBytes > 0) return this.#findByDfa(from, to, found);
    const stop = this.#prefilter.findLines(this.#dfa.address, from, to, found);
    this.#judgePrefilter(stop - from, this.#prefilter.wastedBytes);
    return stop;
  }

  #findByDfa(from: number, to: number, found: LineList): number {
    let at = from;
    do {
      found.length += this.#kernel.loops.listLinesByDfa(this.#dfa.address, at, to, found.freeSlot);
      at = this.#dfa.field(DFA_STOP);
    } while (at < to && !found.isFull);
    if (this.#restBytes > 0) this.#restBytes -= at - from;
    return at;
  }

  #judgePrefilter(coveredBytes: number, wastedBytes: number): void {
    this.#trialBytes += coveredBytes;
    this.#wastedBytes += wastedBytes;
    if (this.#trialBytes < TRIAL_BYTES) return;
    if (this.#wastedBytes > WASTE_LIMIT * this.#trialBytes) this.#restBytes = REST_BYTES;
    this.#trialBytes = this.#wastedBytes = 0;
  }
}
