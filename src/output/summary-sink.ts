import type { Source } from '../input/receiver.js';
import type { Detail, Sink, Summary } from '../search/sink.js';
import type { PrintContext } from './context.js';

/** Writes the one entry that a source gets in a list or a count. */
export type EntryWriter = (source: Source, count: number) => void;

/** The sink of -c, -l, -L and -q, in every style: it decides which sources get an entry. */
export class SummarySink implements Sink {
  readonly needsLineNumbers = false;
  readonly #context: PrintContext;
  readonly #writeEntry: EntryWriter;
  /** The current source; undefined if it is skipped as binary. */
  #source: Source | undefined;

  constructor(context: PrintContext, writeEntry: EntryWriter) {
    this.#context = context;
    this.#writeEntry = writeEntry;
  }

  begin(source: Source): Detail {
    const { spec, writer } = this.#context;
    const isIgnored = source.binary && spec.binaryFiles === 'without-match';
    this.#source = isIgnored && !spec.behavior.listsSkippedBinaries ? undefined : source;
    writer.begin(source);
    if (isIgnored) return 'nothing';
    return spec.report === 'count' ? 'count' : 'existence';
  }

  line(): void {
    // `begin` asks for no lines.
  }

  gap(): void {
    // Without lines there are no gaps.
  }

  end(summary: Summary): void {
    if (this.#source === undefined || !this.#hasEntry(summary)) return;
    this.#writeEntry(this.#source, summary.count);
    this.#context.writer.flush();
  }

  #hasEntry({ count, bytes, failsQuery }: Summary): boolean {
    switch (this.#context.spec.report) {
      case 'count':
        return !failsQuery && count >= this.#context.select.minCount;
      case 'files-with-matches':
        return count > 0;
      case 'files-without-match':
        // The empty pattern matches every file, even one without lines.
        return count === 0 && !(bytes === 0 && this.#context.pattern.matchesAll);
      default:
        return false;
    }
  }
}
