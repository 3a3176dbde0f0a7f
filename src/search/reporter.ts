import type { LineList } from '../match/line-list.js';
import type { LineCounter } from './line-counter.js';
import { LineView } from './line-view.js';
import type { Scan } from './scan.js';
import type { Detail, Sink } from './sink.js';
import type { SelectSpec } from './spec.js';
import type { LineBuffer } from './line-buffer.js';

/** Takes the selected lines of a source in order: counts them, and shows the sink those that it wants, with context. */
export class Reporter {
  count = 0;
  /** The offset after the last selected line. */
  selectedTo = 0;

  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #window: LineBuffer;
  readonly #counter: LineCounter;
  readonly #line: LineView;
  readonly #countsMatches: boolean;
  /** Each listed line adds one to the count, whatever it holds. */
  readonly #countsByLength: boolean;
  /** Under -v the matches are in the context lines. */
  readonly #contextMatchLimit: number;

  #showsLines = false;
  #maxCount = 0;
  #before = 0;
  #after = 0;
  /** The offset after the last line that was shown, or else of the first that may be. */
  #shownTo = 0;
  #hasShown = false;
  /** How many lines from `#shownTo` on are due as context. */
  #contextDue = 0;
  /** The offset of the last line that a counted match reaches into. */
  #matchedTo = -1;

  constructor(select: SelectSpec, sink: Sink, scan: Scan, window: LineBuffer, counter: LineCounter) {
    this.#select = select;
    this.#sink = sink;
    this.#window = window;
    this.#counter = counter;
    this.#line = new LineView(scan, window);
    this.#countsMatches = select.unit === 'matches' && !select.invert;
    this.#countsByLength = select.invert || (!this.#countsMatches && !scan.spansLines);
    this.#contextMatchLimit = select.invert ? Infinity : 0;
  }

  /** How many more selected lines could still matter. */
  get wanted(): number {
    return this.#maxCount - this.count;
  }

  /** The count has reached its limit, and no line is left that a counted match reaches into. */
  get hasEnough(): boolean {
    return this.count >= this.#maxCount && this.#matchedTo < this.selectedTo;
  }

  get owesContext(): boolean {
    return this.#contextDue > 0 && !(this.#select.stopsAtMaxCount && this.hasEnough);
  }

  begin(demand: Detail): void {
    const { before, after, minCount, maxCount } = this.#select;
    const showsAll = demand === 'everything' || (demand === 'lines' && before === Infinity && after === Infinity);
    this.#showsLines = demand === 'lines' || demand === 'everything';
    this.#maxCount = demand === 'existence' ? Math.min(maxCount, Math.max(1, minCount)) : maxCount;
    this.#before = this.#showsLines && !showsAll ? before : 0;
    this.#after = showsAll ? Infinity : this.#showsLines ? after : 0;
    this.#contextDue = showsAll ? Infinity : 0;
    this.count = this.selectedTo = this.#shownTo = 0;
    this.#hasShown = false;
    this.#matchedTo = -1;
  }

  /** Takes no more matches and no more context. The lines that the last match reaches into are still reported. */
  stop(): void {
    this.#maxCount = this.count;
    this.#after = this.#contextDue = 0;
  }

  /** Leaves out the lines before an offset, even as context. */
  skipTo(offset: number): void {
    this.#shownTo = offset;
  }

  /** The address from which the window must be kept for the context before a line that is yet to come. */
  keepFrom(decidedTo: number): number {
    if (this.#before === 0) return decidedTo;
    const window = this.#window;
    return window.linesBack(decidedTo, this.#before, Math.max(window.start, this.#shownTo - window.shift));
  }

  report(lines: LineList): void {
    if (this.#countsByLength && !this.#showsLines) {
      const taken = Math.min(lines.length, this.wanted);
      this.count += taken;
      if (taken > 0) this.selectedTo = lines.end(taken - 1) + 1 + this.#window.shift;
      return;
    }
    let offersRuns = this.#countsByLength && this.#before === 0 && this.#after === 0;
    for (let index = this.#passOverEarly(lines); index < lines.length && !this.hasEnough;) {
      const taken = offersRuns ? this.#offerRun(lines, index) : 0;
      offersRuns = taken > 0;
      if (taken === 0) this.#take(lines.start(index), lines.end(index));
      index += Math.max(1, taken);
    }
  }

  /** Shows the context that is due, of the lines before an address. */
  showContextUpTo(to: number): void {
    if (!this.owesContext) return;
    for (let start = this.#shownTo - this.#window.shift; start < to && this.#contextDue > 0; this.#contextDue--) {
      start = this.#showContext(start);
    }
  }

  /** Counts the lines that come before the one that reaches the minimum, and returns how many those are. */
  #passOverEarly(lines: LineList): number {
    const line = this.#line;
    let index = 0;
    for (; index < lines.length && this.count < this.#select.minCount; index++) {
      line.moveTo(lines.start(index), lines.end(index), true, Infinity);
      const count = this.count + this.#weightOf(line);
      if (count >= this.#select.minCount) break;
      this.count = count;
    }
    return index;
  }

  /** What a selected line adds to the count. */
  #weightOf(line: LineView): number {
    if (this.#countsByLength) return 1;
    const matches = line.countMatches();
    // A line may be selected for what it lacks, and then it counts though it has no match.
    if (matches === 0) return line.continuedTo < 0 ? 1 : 0;
    return this.#countsMatches ? matches : 1;
  }

  /** Returns how many lines the sink took. */
  #offerRun(lines: LineList, first: number): number {
    const sink = this.#sink;
    if (sink.lines === undefined) return 0;
    const number = sink.needsLineNumbers ? this.#counter.numberAt(lines.start(first)) : 0;
    const run = { lines, first, length: Math.min(lines.length - first, this.wanted), taken: 0, number };
    sink.lines(run);
    if (run.taken === 0) return 0;
    this.count += run.taken;
    this.selectedTo = this.#shownTo = lines.end(first + run.taken - 1) + 1 + this.#window.shift;
    this.#hasShown = true;
    if (sink.needsLineNumbers) this.#counter.set(this.selectedTo, run.number + 1);
    return run.taken;
  }

  #take(start: number, end: number): void {
    const line = this.#line;
    const { wanted } = this;
    if (this.#showsLines) this.#leadUpTo(start);
    line.moveTo(start, end, true, this.#select.invert ? 0 : this.#countsMatches || wanted === 0 ? wanted : Infinity);
    if (this.#showsLines) this.#show(line);
    this.#contextDue = this.#after;
    this.selectedTo = end + 1 + this.#window.shift;
    this.count += this.#weightOf(line);
    const reach = this.#select.resumesAfterLastLine ? line.lastMatchEnd - 1 : line.lastMatchEnd;
    this.#matchedTo = Math.max(this.#matchedTo, reach + this.#window.shift);
  }

  #leadUpTo(start: number): void {
    this.showContextUpTo(start);
    let first = this.keepFrom(start);
    const resumesAt = this.#select.splitsAdjoiningContext && this.#after > 0 ? start : first;
    if (this.#hasShown && resumesAt + this.#window.shift > this.#shownTo) this.#sink.gap();
    while (first < start) first = this.#showContext(first);
  }

  /** Returns the start of the next line. */
  #showContext(start: number): number {
    const end = this.#window.endOfLine(start);
    this.#line.moveTo(start, end, false, this.#contextMatchLimit);
    this.#show(this.#line);
    return end + 1;
  }

  #show(line: LineView): void {
    const nextOffset = line.end + 1 + this.#window.shift;
    if (this.#sink.needsLineNumbers) {
      line.number = this.#counter.numberAt(line.start);
      this.#counter.set(nextOffset, line.number + 1);
    }
    this.#sink.line(line);
    this.#shownTo = nextOffset;
    this.#hasShown = true;
  }
}
