import { LimitError } from '../base/errors.js';
import type { Receiver, Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import { endsAtByte } from '../match/line-ends.js';
import { LineList } from '../match/line-list.js';
import { type CompiledPattern, type Matcher, BacktrackLimitError } from '../match/matcher.js';
import { lowestCost } from './best-cost.js';
import { FileQueryEvaluator } from './file-query.js';
import { LineCounter } from './line-counter.js';
import { MatchCursor } from './match-cursor.js';
import { Reporter } from './reporter.js';
import { LineScan, type Scan } from './scan.js';
import { Selector } from './selector.js';
import type { Detail, OutputHold, Sink, Summary } from './sink.js';
import { SpanningScan } from './spanning-scan.js';
import type { SelectSpec } from './spec.js';
import { LineBuffer } from './line-buffer.js';

const PUSH_BYTES = 256 << 10;
const NO_SOURCE: Source = { path: '', members: [], binary: false };

/** Searches source after source for one pattern, and tells a sink. Build it last: its window grows in place then. */
export class Searcher implements Receiver {
  /** Of the source that ended last. */
  summary: Summary = { count: 0, bestCost: Infinity, bytes: 0 };
  /** It needs to be told the right line number when it resumes. */
  readonly countsLines: boolean;

  readonly #kernel: Kernel;
  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #holdback: OutputHold;
  readonly #window: LineBuffer;
  readonly #counter: LineCounter;
  readonly #cursor: MatchCursor;
  readonly #scan: Scan;
  readonly #reporter: Reporter;
  readonly #selector: Selector;
  readonly #judge: FileQueryEvaluator | undefined;
  /** For the first of the two passes of -Zbest. */
  readonly #costedLines: LineList | undefined;

  #source = NO_SOURCE;
  #demand: Detail = 'nothing';
  #wantsMore = false;
  #isHolding = false;
  /** Offsets: where the search of the source began; of its first line within -K; of the first that is undecided. */
  #resumedAt = 0;
  #rangeStart = 0;
  #decidedTo = 0;
  /** How much decided text the window held on to when it last dropped any. */
  #keptBytes = 0;

  constructor(kernel: Kernel, pattern: CompiledPattern, select: SelectSpec, sink: Sink, holdback: OutputHold) {
    const { matcher, fileQuery, terminator, unicode, lineEnds = endsAtByte(kernel, terminator) } = pattern;
    const window = new LineBuffer(kernel, terminator, lineEnds);
    const scanWith = (cursor: MatchCursor): Scan =>
      cursor.matcher.spansLines ? new SpanningScan(cursor, window, select) : new LineScan(cursor);
    const scanOf = (term: Matcher): Scan => scanWith(new MatchCursor(kernel, term, unicode));
    this.#kernel = kernel;
    this.#select = select;
    this.#sink = sink;
    this.#holdback = holdback;
    this.#window = window;
    this.#counter = new LineCounter(window);
    this.#cursor = new MatchCursor(kernel, matcher, unicode);
    this.#scan = scanWith(this.#cursor);
    this.#reporter = new Reporter(select, sink, this.#scan, window, this.#counter);
    this.#selector = new Selector(kernel, this.#scan, this.#reporter, lineEnds, select.invert);
    this.#judge = fileQuery && new FileQueryEvaluator(kernel, fileQuery, fileQuery.terms.map(scanOf), window);
    this.#costedLines = select.bestOnly ? new LineList(kernel) : undefined;
    const hasRange = select.firstLine > 1 || select.lastLine < Infinity;
    this.countsLines = sink.needsLineNumbers || hasRange || pattern.mayHitBacktrackLimit === true;
  }

  /** The offset after the last selected line. */
  get consumed(): number {
    return Math.min(this.#reporter.selectedTo, this.#resumedAt + this.summary.bytes);
  }

  begin(source: Source): boolean {
    this.#source = source;
    this.#demand = this.#sink.begin(source);
    this.#reporter.begin(this.#demand);
    this.#scan.reset();
    this.#judge?.reset();
    this.#cursor.maxCost = Infinity;
    this.resumeAt(0, 1);
    this.#wantsMore = this.#demand !== 'nothing';
    this.#isHolding = this.#wantsMore && this.#judge !== undefined;
    if (this.#isHolding) this.#holdback.hold();
    return this.#wantsMore;
  }

  /** Says, right after `begin`, that the chunks start further into the source, at the start of a line. */
  resumeAt(offset: number, lineNumber: number): void {
    this.#resumedAt = this.#rangeStart = this.#decidedTo = offset;
    this.#window.shift = offset - this.#window.start;
    this.#keptBytes = 0;
    this.#counter.set(offset, lineNumber);
    this.#reporter.skipTo(offset);
  }

  reserve(size: number): number {
    return this.#window.reserve(size);
  }

  commit(length: number, isLast = false): boolean {
    if (!this.#wantsMore) return false;
    // A search that throws is over.
    this.#wantsMore = false;
    this.#window.append(length);
    if (isLast) this.#window.close();
    try {
      this.#wantsMore = this.#advance(isLast) && !isLast;
    } catch (error) {
      if (!(error instanceof BacktrackLimitError)) throw error;
      throw new LimitError(`line ${this.#counter.numberAt(error.address)}: ${error.message}`);
    }
    return this.#wantsMore;
  }

  push(bytes: Uint8Array): boolean {
    for (let at = 0; at < bytes.length && this.#wantsMore; at += PUSH_BYTES) {
      const piece = bytes.subarray(at, at + PUSH_BYTES);
      const address = this.reserve(piece.length);
      this.#kernel.bytes.set(piece, address);
      this.commit(piece.length);
    }
    return this.#wantsMore;
  }

  end(): void {
    try {
      this.commit(0, true);
    } finally {
      this.#conclude();
    }
  }

  /** Searches the window's new lines. Returns whether later ones could matter. */
  #advance(isComplete: boolean): boolean {
    const window = this.#window;
    if (this.#costedLines && !isComplete) return true;
    if (this.#select.firstLine > 1) this.#skipToFirstLine();
    const from = this.#decidedTo - window.shift;
    const rangeEnd = this.#rangeEnd(from);
    const to = Math.min(rangeEnd, window.linesEnd);
    this.#judge?.read(this.#rangeStart, to, isComplete);
    if (this.#judge?.verdict === false) return false;
    if (this.#costedLines) {
      this.#cursor.maxCost = lowestCost(this.#scan, from, to, this.#costedLines);
      this.#scan.reset();
    }

    const decidedTo = this.#selector.select(from, to, isComplete);
    this.#decidedTo = decidedTo + window.shift;
    this.#reporter.showContextUpTo(decidedTo);
    if (this.#isHolding && this.#judge?.verdict) this.#release();
    if (decidedTo >= rangeEnd) return this.#finishLastMatch(isComplete);
    if (isComplete) return false;
    this.#dropDecided(decidedTo);
    return !this.#reporter.hasEnough || this.#reporter.owesContext || this.#isHolding;
  }

  /** A match that starts within -K is shown whole. Returns whether more of the source is needed for that. */
  #finishLastMatch(isComplete: boolean): boolean {
    const window = this.#window;
    this.#reporter.stop();
    if (this.#reporter.hasEnough) return false;
    this.#decidedTo = this.#selector.select(this.#decidedTo - window.shift, window.linesEnd, isComplete) + window.shift;
    return !this.#reporter.hasEnough;
  }

  #skipToFirstLine(): void {
    const window = this.#window;
    const from = this.#decidedTo - window.shift;
    const missing = this.#select.firstLine - this.#counter.numberAt(from);
    if (missing <= 0) return;
    const start = window.countLines(from, window.linesEnd) <= missing ? window.linesEnd : window.linesOn(from, missing);
    this.#rangeStart = this.#decidedTo = start + window.shift;
    this.#reporter.skipTo(this.#rangeStart);
  }

  /** The address after the last line of -K, or Infinity if that line is not in the window yet. */
  #rangeEnd(from: number): number {
    if (this.#select.lastLine === Infinity) return Infinity;
    const left = this.#select.lastLine + 1 - this.#counter.numberAt(from);
    return this.#window.countLines(from, this.#window.linesEnd) < left ? Infinity : this.#window.linesOn(from, left);
  }

  #dropDecided(decidedTo: number): void {
    if (this.countsLines) this.#counter.numberAt(decidedTo);
    // Finding where a long context starts means going back through it, so that waits until it has doubled.
    const window = this.#window;
    if (window.end - window.start < 2 * this.#keptBytes) return;
    const keepFrom = Math.min(this.#scan.keepFrom(decidedTo), this.#reporter.keepFrom(decidedTo));
    window.start = this.#judge?.keepFrom(keepFrom) ?? keepFrom;
    this.#keptBytes = decidedTo - window.start;
  }

  #release(): void {
    this.#isHolding = false;
    this.#holdback.release();
  }

  #conclude(): void {
    const window = this.#window;
    let count = this.#reporter.count < this.#select.minCount ? 0 : this.#reporter.count;
    if (this.#isHolding) {
      this.#judge?.conclude();
      if (!this.#judge?.verdict) {
        count = 0;
        this.#holdback.discard();
        this.#sink.begin(this.#source);
      }
      this.#release();
    }
    // A query can hold by what a source lacks, and then no line is selected.
    if (this.#demand === 'existence')
      count = this.#judge?.verdict && this.#select.minCount <= 1 ? 1 : Math.min(1, count);
    const bytes = window.end - Number(window.hasSentinel) + window.shift - this.#resumedAt;
    this.summary = { count, bestCost: this.#cursor.maxCost, bytes, failsQuery: this.#judge?.verdict === false };
    window.clear();
    this.#sink.end(this.summary);
  }
}
