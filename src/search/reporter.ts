import type { LineList } from '../match/line-list.js';
import type { LineCounter } from './line-counter.js';
import { LineView } from './line-view.js';
import type { Scan } from './scan.js';
import type { Detail, Sink } from './sink.js';
import type { SelectSpec } from './spec.js';
import type { LineBuffer } from './line-buffer.js';

/** Receives the selected lines of a source in order, counts them, and passes them to the sink with their context. */
export class Reporter {
  count = 0;
  /** The offset after the last selected line. */
  selectedTo = 0;

  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #buffer: LineBuffer;
  readonly #counter: LineCounter;
  readonly #line: LineView;
  readonly #countsMatches: boolean;
  /** Each listed line counts as one, so its matches need not be located. */
  readonly #countsByLength: boolean;
  /** How many matches a context line may show. Only under -v does it have any. */
  readonly #contextMatchLimit: number;

  #showsLines = false;
  #maxCount = 0;
  #before = 0;
  #after = 0;
  /** The offset after the last line that was shown. At first, the offset of the first line that may be shown. */
  #shownTo = 0;
  #hasShown = false;
  /** How many lines from `#shownTo` on must still be shown as context. */
  #pendingContext = 0;
  /** The offset at which the last counted match ends. */
  #matchedTo = -1;

  constructor(select: SelectSpec, sink: Sink, scan: Scan, buffer: LineBuffer, counter: LineCounter) {
    this.#select = select;
    this.#sink = sink;
    this.#buffer = buffer;
    this.#counter = counter;
    this.#line = new LineView(scan, buffer);
    this.#countsMatches = select.unit === 'matches' && !select.invert;
    this.#countsByLength = select.invert || (!this.#countsMatches && !scan.spansLines);
    this.#contextMatchLimit = select.invert ? Infinity : 0;
  }

  /** How much the count may still grow before it reaches its limit. */
  get wanted(): number {
    return this.#maxCount - this.count;
  }

  /** Whether the count has reached its limit and every line of the last match has been reported. */
  get hasReachedLimit(): boolean {
    return this.count >= this.#maxCount && this.#matchedTo < this.selectedTo;
  }

  get hasPendingContext(): boolean {
    return this.#pendingContext > 0 && !(this.#select.stopsAtMaxCount && this.hasReachedLimit);
  }

  begin(detail: Detail): void {
    const { before, after, minCount, maxCount } = this.#select;
    const showsAll = detail === 'everything' || (detail === 'lines' && before === Infinity && after === Infinity);
    this.#showsLines = detail === 'lines' || detail === 'everything';
    this.#maxCount = detail === 'existence' ? Math.min(maxCount, Math.max(1, minCount)) : maxCount;
    this.#before = this.#showsLines && !showsAll ? before : 0;
    this.#after = showsAll ? Infinity : this.#showsLines ? after : 0;
    this.#pendingContext = showsAll ? Infinity : 0;
    this.count = this.selectedTo = this.#shownTo = 0;
    this.#hasShown = false;
    this.#matchedTo = -1;
  }

  /** Takes no more matches and no more context. The lines that the last match reaches into are still reported. */
  stop(): void {
    this.#maxCount = this.count;
    this.#after = this.#pendingContext = 0;
  }

  /** Excludes the lines before an offset, even from the context. */
  skipTo(offset: number): void {
    this.#shownTo = offset;
  }

  /** The address of the first byte that may still be needed as context before a later line. */
  keepFrom(decidedTo: number): number {
    if (this.#before === 0) return decidedTo;
    const buffer = this.#buffer;
    return buffer.linesBack(decidedTo, this.#before, Math.max(buffer.start, this.#shownTo - buffer.shift));
  }

  report(lines: LineList): void {
    if (this.#countsByLength && !this.#showsLines) {
      const taken = Math.min(lines.length, this.wanted);
      this.count += taken;
      if (taken > 0) this.selectedTo = lines.end(taken - 1) + 1 + this.#buffer.shift;
      return;
    }
    let offersBatches = this.#countsByLength && this.#before === 0 && this.#after === 0;
    for (let index = this.#skipBelowMinimum(lines); index < lines.length && !this.hasReachedLimit;) {
      const taken = offersBatches ? this.#offerBatch(lines, index) : 0;
      offersBatches = taken > 0;
      if (taken === 0) this.#take(lines.start(index), lines.end(index));
      index += Math.max(1, taken);
    }
  }

  /** Shows the pending context after the last selected line, up to an address. */
  showContextUpTo(to: number): void {
    if (!this.hasPendingContext) return;
    for (
      let start = this.#shownTo - this.#buffer.shift;
      start < to && this.#pendingContext > 0;
      this.#pendingContext--
    ) {
      start = this.#showContext(start);
    }
  }

  /** Counts, without showing them, the lines before the one that reaches --min-count. Returns how many it skipped. */
  #skipBelowMinimum(lines: LineList): number {
    const line = this.#line;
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
    const number = sink.needsLineNumbers ? this.#counter.numberAt(lines.start(first)) : 0;
    const batch = { lines, first, length: Math.min(lines.length - first, this.wanted), taken: 0, number };
    sink.lines(batch);
    if (batch.taken === 0) return 0;
    this.count += batch.taken;
    this.selectedTo = this.#shownTo = lines.end(first + batch.taken - 1) + 1 + this.#buffer.shift;
    this.#hasShown = true;
    if (sink.needsLineNumbers) this.#counter.set(this.selectedTo, batch.number + 1);
    return batch.taken;
  }

  #take(start: number, end: number): void {
    const line = this.#line;
    const { wanted } = this;
    if (this.#showsLines) this.#showContextBefore(start);
    line.moveTo(start, end, true, this.#select.invert ? 0 : this.#countsMatches || wanted === 0 ? wanted : Infinity);
    if (this.#showsLines) this.#show(line);
    this.#pendingContext = this.#after;
    this.selectedTo = end + 1 + this.#buffer.shift;
    this.count += this.#countOf(line);
    const reach = this.#select.resumesAfterLastLine ? line.lastMatchEnd - 1 : line.lastMatchEnd;
    this.#matchedTo = Math.max(this.#matchedTo, reach + this.#buffer.shift);
  }

  #showContextBefore(start: number): void {
    this.showContextUpTo(start);
    let first = this.keepFrom(start);
    const resumesAt = this.#select.splitsAdjoiningContext && this.#after > 0 ? start : first;
    if (this.#hasShown && resumesAt + this.#buffer.shift > this.#shownTo) this.#sink.gap();
    this.#line.isBeforeContext = true;
    while (first < start) first = this.#showContext(first);
    this.#line.isBeforeContext = false;
  }

  /** Returns the start of the next line. */
  #showContext(start: number): number {
    const end = this.#buffer.endOfLine(start);
    this.#line.moveTo(start, end, false, this.#contextMatchLimit);
    this.#show(this.#line);
    return end + 1;
  }

  #show(line: LineView): void {
    const nextOffset = line.end + 1 + this.#buffer.shift;
    if (this.#sink.needsLineNumbers) {
      line.number = this.#counter.numberAt(line.start);
      this.#counter.set(nextOffset, line.number + 1);
    }
    this.#sink.line(line);
    this.#shownTo = nextOffset;
    this.#hasShown = true;
  }
}
