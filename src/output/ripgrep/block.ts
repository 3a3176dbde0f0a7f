import type { Source } from '../../input/receiver.js';
import type { LinesEvent } from '../json-lines/event-writer.js';
import type { Template } from '../template/template.js';

/** What ripgrep prints at once: one line, or under -U a run of lines that matches touch. */
export type Block = LinesEvent;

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
  /** How many bytes of the source's output so far count as printed in the statistics. */
  readonly bytesPrinted: number;
  begin(source: Source): void;
  print(block: Block): void;
  /** What `print` prints for a selected line, if a template can describe that. */
  template?(): Template | undefined;
  /** Holds the `ordinal` of its template. */
  readonly counter?: { ordinal: number };
  /** Its template is right only for lines that are valid UTF-8. */
  readonly needsUtf8?: boolean;
  gap?(): void;
  /** Returns the count that the source adds to the totals. */
  end(result: SourceResult): number;
}
