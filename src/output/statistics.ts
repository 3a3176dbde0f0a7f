import { uptimeMs } from '../base/system.js';
import type { Summary } from '../search/sink.js';
import type { Totals } from './destination.js';

/** Of a source or a search, with the names that ripgrep's JSON has. */
export interface Statistics {
  readonly elapsed: { readonly secs: number; readonly nanos: number; readonly human: string };
  readonly searches: number;
  readonly searches_with_match: number;
  readonly bytes_searched: number;
  readonly bytes_printed: number;
  readonly matched_lines: number;
  readonly matches: number;
}

/** Adds up the tallies of sources, and the time since it was made. */
export class StatisticsSum {
  bytesPrinted = 0;
  #matches = 0;
  #matchedLines = 0;
  #sourcesMatched = 0;
  readonly #startTime = uptimeMs();

  add({ tally }: Pick<Summary, 'tally'>): void {
    if (tally === undefined) return;
    this.bytesPrinted += tally.bytesPrinted;
    this.#matches += tally.matches;
    this.#matchedLines += tally.matchedLines;
    if (tally.matchedLines > 0) this.#sourcesMatched++;
  }

  total({ sourcesSearched, bytes }: Pick<Totals, 'sourcesSearched' | 'bytes'>): Statistics {
    const seconds = (uptimeMs() - this.#startTime) / 1000;
    return {
      elapsed: { secs: Math.floor(seconds), nanos: Math.floor((seconds % 1) * 1e9), human: `${seconds.toFixed(6)}s` },
      searches: sourcesSearched,
      searches_with_match: this.#sourcesMatched,
      bytes_searched: bytes,
      bytes_printed: this.bytesPrinted,
      matched_lines: this.#matchedLines,
      matches: this.#matches,
    };
  }
}
