import type { Source } from '../../input/receiver.js';
import type { Block } from '../block.js';
import type { BatchPrinter } from '../template/batch-printer.js';

/** What the search of one source came to. */
export interface SourceResult {
  /** Selected blocks. */
  readonly count: number;
  readonly matches: number;
  readonly matchedLines: number;
  readonly bytesSearched: number;
  /** Where a NUL showed the source to be binary; -1 if none did. */
  readonly nulOffset: number;
}

/** One of ripgrep's ways to print a source: its lines, JSON events, or a summary. */
export interface BlockPrinter {
  /** What it needs to see. With less than `blocks`, the searcher does the counting. */
  readonly detail: 'existence' | 'count' | 'blocks';
  readonly needsMatches: boolean;
  /** A selected block without a match, as under -v, counts as one match. */
  readonly countsEveryBlock?: boolean;
  /** It goes on printing in a source that is known to be binary. */
  readonly acceptsBinary: boolean;
  /** How many bytes of the source's output count as printed in the statistics, once it has ended. */
  readonly bytesPrinted: number;
  /** Prints lines in place of `print`, if the options allow that. */
  readonly batches?: BatchPrinter;
  /** Its batches are right only for lines that are valid UTF-8. */
  readonly needsUtf8?: boolean;
  begin(source: Source): void;
  print(block: Block): void;
  gap?(): void;
  /** Returns the count that the source adds to the totals. */
  end(result: SourceResult): number;
}
