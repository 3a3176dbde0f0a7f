import type { Source } from '../../input/receiver.js';
import type { PrintContext } from '../context.js';
import { EventWriter } from '../json-lines/event-writer.js';
import { nativePath } from '../names.js';
import type { Template } from '../template/template.js';
import type { Block, BlockPrinter, SourceResult } from './block.js';
import type { RipgrepStyle } from './spec.js';

/** ripgrep's --json. */
export class JsonPrinter implements BlockPrinter {
  readonly detail = 'blocks';
  readonly needsMatches = true;
  readonly acceptsBinary = true;
  readonly needsUtf8 = true;
  readonly counter: { ordinal: number };
  bytesPrinted = 0;
  readonly #context: PrintContext;
  readonly #events: EventWriter;
  readonly #replaces: boolean;

  constructor(context: PrintContext, style: RipgrepStyle) {
    this.#replaces = style.replacement !== undefined;
    this.#context = context;
    this.#events = new EventWriter(context, context.spec.lineNumber);
    this.counter = this.#events.counter;
  }

  begin({ path }: Source): void {
    this.#events.begin(nativePath(path, this.#context.spec.pathSeparator));
  }

  print(block: Block): void {
    this.#events.write(block);
  }

  template(): Template | undefined {
    return this.#replaces ? undefined : this.#events.template();
  }

  end({ count, matches, matchedLines, bytesSearched, nulOffset }: SourceResult): number {
    this.bytesPrinted = this.#context.writer.length;
    const counts = { bytes_searched: bytesSearched, matched_lines: matchedLines, matches };
    this.#events.end(counts, nulOffset < 0 ? null : nulOffset);
    return count;
  }
}
