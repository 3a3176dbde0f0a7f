import type { Source } from '../../input/receiver.js';
import type { Batch, Detail, Line, LineBatch, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';

/** Passes on a part's own lines, and not those around it that were searched for the sake of context. */
export class OwnLinesSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly contextLines: number | undefined;
  readonly spans: SpanSink | undefined;
  /** How many selected lines it has passed on. */
  count = 0;
  readonly #sink: Sink;
  readonly #onLeadingGap: () => void;
  #start = 0;
  #end = 0;
  /** Where the line starts that would follow the last one without a gap. */
  #nextOffset = -1;
  #hasPassedLine = false;

  /** Whether a gap before the first line shows depends on the earlier parts, so that gap goes to `onLeadingGap`. */
  constructor(sink: Sink, onLeadingGap: () => void) {
    this.needsLineNumbers = sink.needsLineNumbers;
    this.contextLines = sink.contextLines;
    this.spans = sink.spans && { groups: sink.spans.groups, print: (batch) => this.#printSpans(batch) };
    this.#sink = sink;
    this.#onLeadingGap = onLeadingGap;
  }

  /** Comes before `begin`, with the offsets of the part's own lines. */
  keep(start: number, end: number): void {
    this.#start = start;
    this.#end = end;
    this.#nextOffset = -1;
    this.#hasPassedLine = false;
    this.count = 0;
  }

  begin(source: Source): Detail {
    return this.#sink.begin(source);
  }

  line(line: Line): void {
    const followsGap = line.offset !== this.#nextOffset;
    this.#nextOffset = line.offset + line.end + 1 - line.start;
    if (line.offset < this.#start || line.offset >= this.#end) return;
    if (followsGap && this.#hasPassedLine) this.#sink.gap();
    else if (followsGap) this.#onLeadingGap();
    this.#hasPassedLine = true;
    if (line.selected) this.count++;
    this.#sink.line(line);
  }

  lines(batch: LineBatch): void {
    if (!this.#isOwn(batch)) return;
    this.#sink.lines?.(batch);
    this.#noteTaken(batch, batch.taken);
  }

  gap(): void {
    // `line` finds the gaps from the offsets, since some lie outside the part.
  }

  get isDone(): boolean {
    return this.#sink.isDone === true;
  }

  end(summary: Summary): Summary | undefined {
    return this.#sink.end({ ...summary, count: this.count }) ?? undefined;
  }

  #printSpans(batch: SpanBatch): void {
    if (!this.#isOwn(batch)) return;
    this.#sink.spans?.print(batch);
    this.#noteTaken(batch, batch.lineCount);
  }

  /** Whether all that a batch may show, its context and gaps included, belongs to the part. */
  #isOwn({ context, text }: Batch): boolean {
    return context !== undefined && this.#hasPassedLine && text.textEnd + text.shift <= this.#end;
  }

  #noteTaken({ context }: Batch, selectedLines: number): void {
    this.count += selectedLines;
    if (context) this.#nextOffset = context.shownTo;
  }
}
