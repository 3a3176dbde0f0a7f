import type { LineBuffer } from './line-buffer.js';
import type { LineCounter } from './line-counter.js';
import type { LineView } from './line-view.js';
import type { ContextState, Detail, Sink } from './sink.js';
import type { SelectSpec } from './spec.js';

/** Passes selected lines to the sink, with their numbers, their context and the gaps between them. */
export class Presenter {
  readonly context: ContextState = { before: 0, after: 0, pending: 0, shownTo: 0, hasShown: false };

  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #buffer: LineBuffer;
  readonly #counter: LineCounter;
  readonly #line: LineView;
  /** How many matches a context line may show. Only under -v does it have any. */
  readonly #contextMatchLimit: number;

  constructor(select: SelectSpec, sink: Sink, buffer: LineBuffer, counter: LineCounter, line: LineView) {
    this.#select = select;
    this.#sink = sink;
    this.#buffer = buffer;
    this.#counter = counter;
    this.#line = line;
    this.#contextMatchLimit = select.invert ? Infinity : 0;
  }

  /** The `context` of a batch. */
  get batchContext(): ContextState | undefined {
    const { before, after, pending } = this.context;
    return before + after + pending > 0 ? this.context : undefined;
  }

  /** Whether a sink that is given `batchContext` has all that it needs to show the context. */
  get allowsBatches(): boolean {
    return this.batchContext === undefined || this.#select.splitsAdjoiningContext !== true;
  }

  begin(detail: Detail): void {
    const before = this.#sink.contextLines ?? this.#select.before;
    const after = this.#sink.contextLines ?? this.#select.after;
    const showsAll = detail === 'lines' && before === Infinity && after === Infinity;
    this.context.before = detail === 'lines' && !showsAll ? before : 0;
    this.context.after = showsAll ? Infinity : detail === 'lines' ? after : 0;
    this.context.pending = showsAll ? Infinity : 0;
    this.context.shownTo = 0;
    this.context.hasShown = false;
  }

  /** Shows at most this many more lines of context after a selected line. */
  limitContext(lines: number): void {
    this.context.after = 0;
    this.context.pending = Math.min(this.context.pending, lines);
  }

  /** Excludes the lines before an offset, even from the context. */
  skipTo(offset: number): void {
    this.context.shownTo = offset;
  }

  /** Records that the sink took selected lines in another way, up to an offset. */
  noteShownTo(offset: number): void {
    this.context.shownTo = offset;
    this.context.hasShown = true;
  }

  /** The address of the first byte that may still be needed as context before a later line. */
  keepFrom(decidedTo: number): number {
    if (this.context.before === 0) return decidedTo;
    const buffer = this.#buffer;
    return buffer.linesBack(
      decidedTo,
      this.context.before,
      Math.max(buffer.start, this.context.shownTo - buffer.shift),
    );
  }

  /** Shows the pending context, up to an address. */
  showContextUpTo(to: number): void {
    let start = this.context.shownTo - this.#buffer.shift;
    for (; start < to && this.context.pending > 0; this.context.pending--) start = this.#showContext(start);
  }

  /** Shows a selected line, after the gap and the context that come before it. */
  showSelected(start: number, end: number, matchLimit: number): void {
    let first = this.keepFrom(start);
    const resumesAt = this.#select.splitsAdjoiningContext && this.context.after > 0 ? start : first;
    if (this.context.hasShown && resumesAt + this.#buffer.shift > this.context.shownTo) this.#sink.gap();
    this.#line.isBeforeContext = true;
    while (first < start) first = this.#showContext(first);
    this.#line.isBeforeContext = false;
    this.#show(start, end, true, matchLimit);
    this.context.pending = this.context.after;
  }

  /** Shows the next line of the pending context as a selected one. */
  showSelectedAsContext(start: number, end: number, matchLimit: number): void {
    this.#show(start, end, true, matchLimit);
    this.context.pending--;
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
