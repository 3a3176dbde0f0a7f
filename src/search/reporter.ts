import type { LineList } from '../match/line-list.js';
import type { SpanList } from '../match/span-list.js';
import type { LineBuffer } from './line-buffer.js';
import type { LineCounter } from './line-counter.js';
import { LineView } from './line-view.js';
import { Presenter } from './presenter.js';
import type { Scan } from './scan.js';
import type { Batch, Detail, Sink, SpanBatch } from './sink.js';
import { type SelectSpec, terminatorEndsMatch } from './spec.js';

/** Receives the selected lines of a source in order, counts them, applies the limits, and has them shown. */
export class Reporter {
  count = 0;
  /** The offset after the last selected line. */
  selectedTo = 0;
  readonly line: LineView;
  readonly presenter: Presenter;

  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #buffer: LineBuffer;
  readonly #counter: LineCounter;
  readonly #countsMatches: boolean;
  /** Each listed line counts as one, so its matches need not be located. */
  readonly #countsByLength: boolean;

  #showsLines = false;
  #maxCount = 0;
  /** The offset up to which the last counted match reaches. */
  #matchedTo = -1;

  constructor(select: SelectSpec, sink: Sink, scan: Scan, buffer: LineBuffer, counter: LineCounter) {
    this.#select = select;
    this.#sink = sink;
    this.#buffer = buffer;
    this.#counter = counter;
    this.line = new LineView(scan, buffer);
    this.presenter = new Presenter(select, sink, buffer, counter, this.line);
    this.#countsMatches = select.unit === 'matches' && !select.invert;
    this.#countsByLength = select.invert || (!this.#countsMatches && !scan.spansLines);
  }

  /** How much the count may still grow before it reaches its limit. */
  get wanted(): number {
    return Math.max(0, this.#maxCount - this.count);
  }

  /** Whether the count has reached its limit and every line of the last match has been reported. */
  get hasReachedLimit(): boolean {
    return this.count >= this.#maxCount && this.#matchedTo < this.selectedTo;
  }

  get hasPendingContext(): boolean {
    return this.presenter.context.pending > 0 && !(this.#select.stopsAtMaxCount && this.hasReachedLimit);
  }

  /** Whether more lines must be searched. Under -v the lines of context hold the matches. */
  get wantsLines(): boolean {
    return !this.hasReachedLimit || (this.hasPendingContext && (this.#select.invert || this.#selectsInContext));
  }

  /** Whether `reportSpans` may be used for the current source. */
  get takesSpans(): boolean {
    if (this.#maxCount < Infinity || !this.presenter.allowsBatches) return false;
    return this.#showsLines ? this.#sink.spans !== undefined : !this.#countsByLength;
  }

  get #selectsInContext(): boolean {
    const { selectsInTrailingContext = false, after, maxCount } = this.#select;
    return selectsInTrailingContext && after < Infinity && this.count >= maxCount;
  }

  begin(detail: Detail): void {
    const { minCount, maxCount } = this.#select;
    this.#showsLines = detail === 'lines';
    this.#maxCount = detail === 'existence' ? Math.min(maxCount, Math.max(1, minCount)) : maxCount;
    this.presenter.begin(detail);
    this.count = this.selectedTo = 0;
    this.#matchedTo = -1;
  }

  /** Takes no more matches, and at most this much context. The lines that the last match reaches are still reported. */
  stop(contextLines = 0): void {
    this.#maxCount = this.count;
    this.presenter.limitContext(contextLines);
  }

  report(lines: LineList): void {
    const needsEachLine = !this.#countsByLength || this.#select.stopsAtNonmatch === true;
    if (!needsEachLine && !this.#showsLines) {
      const taken = Math.min(lines.length, this.wanted);
      this.count += taken;
      if (taken > 0) this.selectedTo = lines.end(taken - 1) + 1 + this.#buffer.shift;
      return;
    }
    let offersBatches = !needsEachLine && this.presenter.allowsBatches;
    for (let index = this.#skipBelowMinimum(lines); index < lines.length && this.wantsLines;) {
      const taken = offersBatches && this.wanted > 0 ? this.#offerBatch(lines, index) : 0;
      offersBatches = taken > 0;
      if (taken === 0) this.#take(lines.start(index), lines.end(index));
      index += Math.max(1, taken);
    }
  }

  /** Reports the first `length` matches of a list, which are all that start in a range. Returns how far it got. */
  reportSpans(spans: SpanList, length: number, from: number, to: number): Pick<SpanBatch, 'taken' | 'stop'> {
    const { shift, terminator } = this.#buffer;
    if (length === 0 && (spans.previousEnd === 0 || from === to)) return { taken: 0, stop: to };
    const text = this.#buffer;
    const number = this.#numberAt(from);
    const context = this.presenter.batchContext;
    const batch = {
      text,
      context,
      spans,
      length,
      from,
      to,
      number,
      numberedAt: from,
      taken: 0,
      stop: from,
      lineCount: 0,
    };
    if (this.#showsLines) {
      this.#sink.spans?.print(batch);
      this.#noteNumber(batch);
    } else {
      batch.taken = length;
      batch.stop = to;
      if (!this.#countsMatches) batch.lineCount = spans.countLines(length, to, terminator);
    }
    this.count += this.#countsMatches ? batch.taken : batch.lineCount;
    this.selectedTo = batch.stop + shift;
    if (batch.taken > 0) this.#noteMatchEnd(spans.end(batch.taken - 1));
    return batch;
  }

  /** No line is selected between the last one and an address. Shows the context that is due there. */
  passTo(to: number): void {
    if (this.#select.stopsAtNonmatch && this.selectedTo > 0 && to + this.#buffer.shift > this.selectedTo) this.stop(1);
    if (this.hasPendingContext) this.presenter.showContextUpTo(to);
  }

  /** Counts, without showing them, the lines before the one that reaches --min-count. Returns how many it skipped. */
  #skipBelowMinimum(lines: LineList): number {
    const line = this.line;
    let index = 0;
    for (; index < lines.length && this.count < this.#select.minCount; index++) {
      line.moveTo(lines.start(index), lines.end(index), true, Infinity);
      const count = this.count + this.#countOf(line);
      if (count >= this.#select.minCount) break;
      this.count = count;
    }
    return index;
  }

  /** What a selected line adds to the count. */
  #countOf(line: LineView): number {
    if (this.#countsByLength) return 1;
    const matches = line.countMatches();
    // A Boolean query can select a line that has no match, and such a line counts as one.
    if (matches === 0) return line.continuedTo < 0 ? 1 : 0;
    return this.#countsMatches ? matches : 1;
  }

  /** Offers the sink several lines at once, and returns how many it took. */
  #offerBatch(lines: LineList, first: number): number {
    const sink = this.#sink;
    if (sink.lines === undefined) return 0;
    const length = Math.min(lines.length - first, this.wanted);
    const text = this.#buffer;
    const context = this.presenter.batchContext;
    const numberedAt = lines.start(first);
    const batch = { text, context, lines, first, length, number: this.#numberAt(numberedAt), numberedAt, taken: 0 };
    sink.lines(batch);
    if (batch.taken === 0) return 0;
    this.count += batch.taken;
    this.selectedTo = lines.end(first + batch.taken - 1) + 1 + this.#buffer.shift;
    if (context === undefined) this.presenter.noteShownTo(this.selectedTo);
    this.#noteNumber(batch);
    return batch.taken;
  }

  #numberAt(at: number): number {
    return this.#sink.needsLineNumbers ? this.#counter.numberAt(at) : 0;
  }

  #noteNumber({ number, numberedAt }: Batch): void {
    if (this.#sink.needsLineNumbers) this.#counter.set(numberedAt + this.#buffer.shift, number);
  }

  #noteMatchEnd(end: number): void {
    const reach = terminatorEndsMatch(this.#select) ? end - 1 : end;
    this.#matchedTo = Math.max(this.#matchedTo, reach + this.#buffer.shift);
  }

  #take(start: number, end: number): void {
    const line = this.line;
    const { shift } = this.#buffer;
    this.passTo(start);
    if (this.hasReachedLimit) return this.#takeAsContext(start, end);
    const { wanted } = this;
    const matchLimit = this.#select.invert ? 0 : this.#countsMatches || wanted === 0 ? wanted : Infinity;
    if (this.#showsLines) this.presenter.showSelected(start, end, matchLimit);
    else line.moveTo(start, end, true, matchLimit);
    this.selectedTo = end + 1 + shift;
    this.count += this.#countOf(line);
    this.#noteMatchEnd(line.lastMatchEnd);
  }

  #takeAsContext(start: number, end: number): void {
    if (!this.#selectsInContext || !this.hasPendingContext) return;
    this.presenter.showSelectedAsContext(start, end, this.#select.invert ? 0 : Infinity);
    this.selectedTo = end + 1 + this.#buffer.shift;
    this.count += this.#countOf(this.line);
  }
}
