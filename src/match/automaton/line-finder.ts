import * as layout from '../../kernel/assembly/layout.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { FindLines } from '../confirm.js';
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
export function lineFinder(kernel: Kernel, regex: Regex, createNfa: () => Nfa, filters: LineFilter[] = []): FindLines {
  const dfa = new Dfa(kernel, regex, 'lines', createNfa);
  const address = kernel.allocate(layout.FILTER_SIZE);
  /** How many filters, from the first on, are disabled. */
  let disabledFilters = 0;
  let trialBytes = 0;
  let wastedBytes = 0;
  let bytesUntilRetry = 0;

  const findByFilter = (filter: LineFilter, from: number, to: number, found: LineList): number => {
    kernel.write(address + layout.FILTER_SCANNER, filter.scanner);
    kernel.write(address + layout.FILTER_REACH, Math.min(UNBOUNDED, filter.reach));
    kernel.write(address + layout.FILTER_NEEDS_WHOLE_WORD, filter.needsWholeWord ? 1 : 0);
    found.length = kernel.loops.listLinesByFilter(address, dfa.address, from, to, found.address, found.wanted);
    return kernel.read(address + layout.FILTER_STOP);
  };

  const findByDfa: FindLines = (from, to, found) => {
    let at = from;
    do {
      found.length += kernel.loops.listLinesByDfa(dfa.address, at, to, found.freeSlot);
      at = dfa.field(layout.DFA_STOP);
    } while (at < to && !found.isFull);
    return at;
  };

  const rateFilter = (coveredBytes: number): void => {
    trialBytes += coveredBytes;
    wastedBytes += kernel.read(address + layout.FILTER_WASTE);
    if (trialBytes < TRIAL_BYTES && wastedBytes <= layout.MAX_WASTED_BYTES) return;
    if (wastedBytes > MAX_WASTED_SHARE * trialBytes) {
      disabledFilters++;
      bytesUntilRetry = RETRY_BYTES;
    }
    trialBytes = wastedBytes = 0;
  };

  return (from, to, found) => {
    found.length = 0;
    const filter = filters.at(disabledFilters);
    const stop = filter ? findByFilter(filter, from, to, found) : findByDfa(from, to, found);
    if (disabledFilters > 0) bytesUntilRetry -= stop - from;
    if (filter) rateFilter(stop - from);
    if (bytesUntilRetry <= 0) disabledFilters = 0;
    return stop;
  };
}
