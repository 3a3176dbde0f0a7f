import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { LineList } from '../line-list.js';
import { Dfa } from './dfa.js';
import type { Nfa } from './nfa.js';

/**
 * The share of wasted bytes above which a filter does not pay. Checking single lines is about four times slower than
 * running the DFA over all the text.
 */
const MAX_WASTED_SHARE = 1 / 4;
/** A filter is rated after this many bytes, or as soon as it has wasted its whole allowance for them. */
const TRIAL_BYTES = layout.MAX_WASTED_BYTES / MAX_WASTED_SHARE;
/** A filter with a bad rating is disabled for this many bytes. */
const RETRY_BYTES = 32 * TRIAL_BYTES;
const UNBOUNDED = 2 ** 31 - 1;

/** A scanner that skips the lines that cannot match. The DFA checks each line whose hit does not prove a match. */
export interface LineFilter {
  readonly scanner: number;
  /** How many bytes before a hit a match may start. */
  readonly reach: number;
  /** An exact needle proves a match only if no word character stands beside it. */
  readonly needsWholeWord?: boolean;
}

/** Lists the lines that hold a match. It uses the first filter that is not disabled, or else the DFA alone. */
export class LineFinder {
  readonly #kernel: Kernel;
  readonly #dfa: Dfa;
  readonly #address: number;
  readonly #filters: readonly LineFilter[];
  /** How many filters, from the first on, are disabled. */
  #disabledFilters = 0;
  #trialBytes = 0;
  #wastedBytes = 0;
  #bytesUntilRetry = 0;

  constructor(kernel: Kernel, regex: Regex, createNfa: () => Nfa, filters: readonly LineFilter[] = []) {
    this.#kernel = kernel;
    this.#dfa = new Dfa(kernel, regex, 'lines', createNfa);
    this.#address = kernel.allocate(layout.FILTER_SIZE);
    this.#filters = filters;
  }

  findLines(from: number, to: number, found: LineList): number {
    found.length = 0;
    const filter = this.#filters.at(this.#disabledFilters);
    const stop = filter ? this.#findByFilter(filter, from, to, found) : this.#findByDfa(from, to, found);
    if (this.#disabledFilters > 0) this.#bytesUntilRetry -= stop - from;
    if (filter) this.#rateFilter(stop - from, this.#kernel.read(this.#address + layout.FILTER_WASTE));
    if (this.#bytesUntilRetry <= 0) this.#disabledFilters = 0;
    return stop;
  }

  #findByFilter({ scanner, reach, needsWholeWord }: LineFilter, from: number, to: number, found: LineList): number {
    const kernel = this.#kernel;
    kernel.write(this.#address + layout.FILTER_SCANNER, scanner);
    kernel.write(this.#address + layout.FILTER_REACH, Math.min(UNBOUNDED, reach));
    kernel.write(this.#address + layout.FILTER_NEEDS_WHOLE_WORD, needsWholeWord ? 1 : 0);
    found.length = kernel.loops.listLinesByFilter(
      this.#address,
      this.#dfa.address,
      from,
      to,
      found.address,
      found.wanted,
    );
    return kernel.read(this.#address + layout.FILTER_STOP);
  }

  #findByDfa(from: number, to: number, found: LineList): number {
    let at = from;
    do {
      found.length += this.#kernel.loops.listLinesByDfa(this.#dfa.address, at, to, found.freeSlot);
      at = this.#dfa.field(layout.DFA_STOP);
    } while (at < to && !found.isFull);
    return at;
  }

  #rateFilter(coveredBytes: number, wastedBytes: number): void {
    this.#trialBytes += coveredBytes;
    this.#wastedBytes += wastedBytes;
    if (this.#trialBytes < TRIAL_BYTES && this.#wastedBytes <= layout.MAX_WASTED_BYTES) return;
    if (this.#wastedBytes > MAX_WASTED_SHARE * this.#trialBytes) {
      this.#disabledFilters++;
      this.#bytesUntilRetry = RETRY_BYTES;
    }
    this.#trialBytes = this.#wastedBytes = 0;
  }
}
