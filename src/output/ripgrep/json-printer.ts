import type { Source } from '../../input/receiver.js';
import type { PrintContext } from '../context.js';
import { EventWriter } from '../json-lines/event-writer.js';
import type { Block, BlockPrinter, SourceResult } from './block.js';

/** ripgrep's --json. */
export class JsonPrinter implements BlockPrinter {
  readonly detail = 'blocks';
  readonly needsMatches = true;
  readonly acceptsBinary = true;
  bytesPrinted = 0;
  readonly #context: PrintContext;
  readonly #events: EventWriter;

  constructor(context: PrintContext) {
    this.#context = context;
    this.#events = new EventWriter(context, context.spec.lineNumber);
  }

  begin({ path }: Source): void {
    this.#events.begin(path);
  }

  print(block: Block): void {
    this.#events.write(block);
  }

  end({ count, matches, matchedLines, bytesSearched, nulOffset }: SourceResult): number {
    this.bytesPrinted = this.#context.writer.length;
    const counts = { bytes_searched: bytesSearched, matched_lines: matchedLines, matches };
    this.#events.end(counts, nulOffset < 0 ? null : nulOffset);
    return count;
  }
}
