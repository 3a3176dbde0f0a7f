import type { LineBuffer } from './line-buffer.js';
import type { LineCounter } from './line-counter.js';
import type { LineView } from './line-view.js';
import type { Detail, Sink } from './sink.js';
import type { SelectSpec } from './spec.js';

/** Passes selected lines to the sink, with their numbers, their context and the gaps between them. */
export class Presenter {
  /** How many lines after the last that was shown are still due as context. */
  pendingContext = 0;

  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #buffer: LineBuffer;
  readonly #counter: LineCounter;
  readonly #line: LineView;
  /** How many matches a context line may show. Only under -v does it have any. */
  readonly #contextMatchLimit: number;

  #before = 0;
  #after = 0;
  /** The offset after the last line that was shown. At first, the offset of the first line that may be shown. */
  #shownTo = 0;
  #hasShown = false;

  constructor(select: SelectSpec, sink: Sink, buffer: LineBuffer, counter: LineCounter, line: LineView) {
    this.#select = select;
    this.#sink = sink;
    this.#buffer = buffer;
    this.#counter = counter;
    this.#line = line;
    this.#contextMatchLimit = select.invert ? Infinity : 0;
  }

  get showsContext(): boolean {
    return this.#before > 0 || this.#after > 0;
  }

  begin(detail: Detail): void {
    const { before, after } = this.#select;
    const showsAll = detail === 'everything' || (detail === 'lines' && before === Infinity && after === Infinity);
    this.#before = detail === 'lines' && !showsAll ? before : 0;
    this.#after = showsAll ? Infinity : detail === 'lines' ? after : 0;
    this.pendingContext = showsAll ? Infinity : 0;
    this.#shownTo = 0;
    this.#hasShown = false;
  }

  /** Shows at most this many more lines of context after a selected line. */
  limitContext(lines: number): void {
    this.#after = 0;
    this.pendingContext = Math.min(this.pendingContext, lines);
  }

  /** Excludes the lines before an offset, even from the context. */
  skipTo(offset: number): void {
    this.#shownTo = offset;
  }

  /** Records that the sink took selected lines in another way, up to an offset. */
  noteShownTo(offset: number): void {
    this.#shownTo = offset;
    this.#hasShown = true;
  }

  /** The address of the first byte that may still be needed as context before a later line. */
  keepFrom(decidedTo: number): number {
    if (this.#before === 0) return decidedTo;
    const buffer = this.#buffer;
    return buffer.linesBack(decidedTo, this.#before, Math.max(buffer.start, this.#shownTo - buffer.shift));
  }

  /** Shows the pending context, up to an address. */
  showContextUpTo(to: number): void {
    let start = this.#shownTo - this.#buffer.shift;
    for (; start < to && this.pendingContext > 0; this.pendingContext--) start = this.#showContext(start);
  }

  /** Shows a selected line, after the gap and the context that come before it. */
  showSelected(start: number, end: number, matchLimit: number): void {
    let first = this.keepFrom(start);
    const resumesAt = this.#select.splitsAdjoiningContext && this.#after > 0 ? start : first;
    if (this.#hasShown && resumesAt + this.#buffer.shift > this.#shownTo) this.#sink.gap();
    this.#line.isBeforeContext = true;
    while (first < start) first = this.#showContext(first);
    this.#line.isBeforeContext = false;
    this.#show(start, end, true, matchLimit);
    this.pendingContext = this.#after;
  }

  /** Shows the next line of the pending context as a selected one. */
  showSelectedAsContext(start: number, end: number, matchLimit: number): void {
    this.#show(start, end, true, matchLimit);
    this.pendingContext--;
  }

  /** Returns the start of the next line. */
  #showContext(start: number): number {
    const end = this.#buffer.endOfLine(start);
    this.#show(start, end, false, this.#contextMatchLimit);
    return end + 1;
  }

  #show(start: number, end: number, selected: boolean, matchLimit: number): void {
    const line = this.#line;
    const nextOffset = end + 1 + this.#buffer.shift;
    line.moveTo(start, end, selected, matchLimit);
    if (this.#sink.needsLineNumbers) {
      line.number = this.#counter.numberAt(start);
      this.#counter.set(nextOffset, line.number + 1);
    }
    this.#sink.line(line);
    this.noteShownTo(nextOffset);
  }
}
