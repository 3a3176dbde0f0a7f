// This folder turns the text of a source into calls of a `Sink`: the selected lines, their context, and a count.
//
// A `Searcher` receives the text in chunks and keeps it in a `LineBuffer`. A `Scan` runs the matcher over the buffer
// and lists the matching lines. The `Selector` applies -v to that list. The `Reporter` counts the selected lines and
// applies -m, and the `Presenter` passes them to the sink with their context. Matches within a line are located only if
// the sink asks for them. Where it needs them all, the `SpanSelector` goes first, and passes on
// lists of matches instead of lines.
import { LimitError } from '../base/errors.js';
import type { Receiver, Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import { endsAtByte } from '../match/line-ends.js';
import { LineList } from '../match/line-list.js';
import { type CompiledPattern, type Matcher, BacktrackLimitError } from '../match/matcher.js';
import { SpanList } from '../match/span-list.js';
import { MAX_SOURCE_BYTES } from '../syntax/outline.js';
import { FileQueryEvaluator } from './file-query.js';
import { LineCounter } from './line-counter.js';
import { MatchCursor } from './match-cursor.js';
import { Reporter } from './reporter.js';
import { LineScan, lowestCost, type Scan } from './scan.js';
import { Selector } from './selector.js';
import type { Detail, OutputHold, Sink, Summary } from './sink.js';
import { LineSpanLister } from './line-span-lister.js';
import { SpanSelector, usesSpans } from './span-selector.js';
import { SpanningScan } from './spanning-scan.js';
import type { SelectSpec } from './spec.js';
import { LineBuffer } from './line-buffer.js';

const PUSH_BYTES = 256 << 10;
const NO_SOURCE: Source = { path: '', members: [], binary: false };

/**
 * Searches one source after another for a pattern, and reports to a sink. Create it after everything else that
 * allocates in the kernel, so that its buffer can grow in place.
 */
export class Searcher implements Receiver {
  /** The summary of the last source that was finished. */
  summary: Summary = { count: 0, bestCost: Infinity, bytes: 0 };
  /** Whether line numbers are tracked. If so, `resumeAt` must be given the true one. */
  readonly countsLines: boolean;

  readonly #kernel: Kernel;
  readonly #select: SelectSpec;
  readonly #sink: Sink;
  readonly #outputHold: OutputHold;
  readonly #buffer: LineBuffer;
  readonly #counter: LineCounter;
  readonly #cursor: MatchCursor;
  readonly #scan: Scan;
  readonly #reporter: Reporter;
  readonly #selector: Selector;
  readonly #spanSelector: SpanSelector | undefined;
  readonly #evaluator: FileQueryEvaluator | undefined;
  readonly #syntax: CompiledPattern['syntax'];
  readonly #inputEdge: CompiledPattern['inputEdge'];
  /** Scratch list for -Zbest, whose first pass finds the lowest cost. */
  readonly #firstPassLines: LineList | undefined;

  #source = NO_SOURCE;
  #detail: Detail = 'nothing';
  #wantsMore = false;
  #isOtherLanguage = false;
  #isHolding = false;
  /** Three offsets: where the search began, where the range of -K starts, and the first line not yet searched. */
  #resumedAt = 0;
  #rangeStart = 0;
  #decidedTo = 0;
  /** How many searched bytes were kept for context the last time that text was dropped. */
  #keptBytes = 0;

  constructor(kernel: Kernel, pattern: CompiledPattern, select: SelectSpec, sink: Sink, outputHold: OutputHold) {
    const { matcher, fileQuery, terminator, unicode, lineEnds = endsAtByte(kernel, terminator) } = pattern;
    const buffer = new LineBuffer(kernel, terminator, lineEnds);
    const scanWith = (cursor: MatchCursor, lister?: LineSpanLister): Scan =>
      cursor.matcher.spansLines ? new SpanningScan(cursor, buffer, select) : new LineScan(cursor, lister);
    const scanOf = (term: Matcher): Scan => scanWith(new MatchCursor(kernel, term, unicode));
    this.#kernel = kernel;
    this.#select = select;
    this.#syntax = pattern.syntax;
    this.#inputEdge = select.hasLineAfterEnd ? pattern.inputEdge : undefined;
    this.#sink = sink;
    this.#outputHold = outputHold;
    this.#buffer = buffer;
    this.#counter = new LineCounter(buffer);
    this.#cursor = new MatchCursor(kernel, matcher, unicode);
    const listsSpans = pattern.lineEnds === undefined && usesSpans(select, sink, matcher);
    this.#scan = scanWith(this.#cursor, listsSpans ? new LineSpanLister(kernel, this.#cursor, lineEnds) : undefined);
    this.#reporter = new Reporter(select, sink, this.#scan, buffer, this.#counter);
    this.#selector = new Selector(kernel, this.#scan, this.#reporter, lineEnds, select.invert);
    if (listsSpans)
      this.#spanSelector = new SpanSelector(
        this.#scan,
        this.#reporter,
        buffer,
        new SpanList(kernel, sink.spans?.groups),
      );
    this.#evaluator = fileQuery && new FileQueryEvaluator(kernel, fileQuery, fileQuery.terms.map(scanOf), buffer);
    this.#firstPassLines = select.bestOnly ? new LineList(kernel) : undefined;
    const hasRange = select.firstLine > 1 || select.lastLine < Infinity;
    this.countsLines = sink.needsLineNumbers || hasRange || pattern.mayHitBacktrackLimit === true;
  }

  /** The offset after the last selected line. */
  get consumed(): number {
    return Math.min(this.#reporter.selectedTo, this.#resumedAt + this.summary.bytes);
  }

  begin(source: Source): boolean {
    this.#source = source;
    this.#isOtherLanguage = this.#syntax?.begin(source) === false;
    if (this.#isOtherLanguage) return (this.#wantsMore = false);
    this.#detail = this.#sink.begin(source);
    this.#reporter.begin(this.#detail);
    this.#scan.reset();
    this.#evaluator?.reset();
    this.#cursor.maxCost = Infinity;
    this.resumeAt(0, 1);
    this.#wantsMore = this.#detail !== 'nothing';
    this.#isHolding = this.#wantsMore && this.#evaluator !== undefined;
    if (this.#isHolding) this.#outputHold.hold();
    return this.#wantsMore;
  }

  /** Call right after `begin` if the chunks start at a later line of the source. */
  resumeAt(offset: number, lineNumber: number): void {
    this.#resumedAt = this.#rangeStart = this.#decidedTo = offset;
    this.#buffer.shift = offset - this.#buffer.start;
    this.#keptBytes = 0;
    this.#counter.set(offset, lineNumber);
    this.#reporter.presenter.skipTo(offset);
  }

  reserve(size: number): number {
    return this.#buffer.reserve(size);
  }

  commit(length: number, isLast = false): boolean {
    if (!this.#wantsMore) return false;
    // Cleared first, so that the search ends if the matcher throws.
    this.#wantsMore = false;
    this.#buffer.append(length);
    if (isLast) this.#buffer.close(this.#hasLineAfterEnd());
    try {
      this.#wantsMore = this.#advance(isLast) && !isLast && this.#sink.isDone !== true;
    } catch (error) {
      if (!(error instanceof BacktrackLimitError)) throw error;
      throw new LimitError(`line ${this.#counter.numberAt(error.address)}: ${error.message}`);
    }
    return this.#wantsMore;
  }

  #hasLineAfterEnd(): boolean {
    const { start, end } = this.#buffer;
    return this.#inputEdge === 'input-end' || (this.#inputEdge === 'input-start' && start === end);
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
    if (this.#isOtherLanguage) {
      this.summary = { count: 0, bestCost: Infinity, bytes: 0, isOtherLanguage: true };
      return;
    }
    try {
      this.commit(0, true);
    } finally {
      this.#conclude();
    }
  }

  /** Searches the new lines in the buffer. Returns whether more of the source is needed. */
  #advance(isComplete: boolean): boolean {
    const buffer = this.#buffer;
    const mayParse = buffer.end + buffer.shift <= MAX_SOURCE_BYTES;
    const awaitsParse = mayParse && (this.#syntax !== undefined || this.#sink.needsWholeText === true);
    if (!isComplete && (this.#firstPassLines || awaitsParse)) return true;
    if (awaitsParse) {
      this.#syntax?.load(buffer.start, buffer.textEnd);
      this.#sink.load?.({ start: buffer.start, end: buffer.textEnd, view: this.#reporter.line });
    }
    if (this.#select.firstLine > 1) this.#skipToFirstLine();
    const from = this.#decidedTo - buffer.shift;
    const rangeEnd = this.#rangeEnd(from);
    const to = Math.min(rangeEnd, buffer.linesEnd);
    this.#evaluator?.read(this.#rangeStart, to, isComplete);
    if (this.#evaluator?.verdict === false) return false;
    if (this.#firstPassLines) {
      this.#cursor.maxCost = lowestCost(this.#scan, from, to, this.#firstPassLines);
      this.#scan.reset();
    }

    const rest = this.#spanSelector?.select(from, to, isComplete) ?? from;
    const decidedTo = this.#selector.select(rest, to, isComplete);
    this.#decidedTo = decidedTo + buffer.shift;
    this.#reporter.passTo(decidedTo);
    if (this.#isHolding && this.#evaluator?.verdict) this.#release();
    if (decidedTo >= rangeEnd) return this.#finishLastMatch(isComplete);
    if (isComplete) return false;
    this.#dropDecided(decidedTo);
    return !this.#reporter.hasReachedLimit || this.#reporter.hasPendingContext || this.#isHolding;
  }

  /** A match that starts within -K is shown whole. Returns whether more of the source is needed for that. */
  #finishLastMatch(isComplete: boolean): boolean {
    const buffer = this.#buffer;
    this.#reporter.stop();
    if (this.#reporter.hasReachedLimit) return false;
    this.#decidedTo = this.#selector.select(this.#decidedTo - buffer.shift, buffer.linesEnd, isComplete) + buffer.shift;
    return !this.#reporter.hasReachedLimit;
  }

  #skipToFirstLine(): void {
    const buffer = this.#buffer;
    const from = this.#decidedTo - buffer.shift;
    const missing = this.#select.firstLine - this.#counter.numberAt(from);
    if (missing <= 0) return;
    const start = buffer.countLines(from, buffer.linesEnd) <= missing ? buffer.linesEnd : buffer.linesOn(from, missing);
    this.#rangeStart = this.#decidedTo = start + buffer.shift;
    this.#reporter.presenter.skipTo(this.#rangeStart);
  }

  /** The address after the last line of -K, or Infinity if that line has not been read yet. */
  #rangeEnd(from: number): number {
    if (this.#select.lastLine === Infinity) return Infinity;
    const left = this.#select.lastLine + 1 - this.#counter.numberAt(from);
    return this.#buffer.countLines(from, this.#buffer.linesEnd) < left ? Infinity : this.#buffer.linesOn(from, left);
  }

  #dropDecided(decidedTo: number): void {
    if (this.countsLines) this.#counter.numberAt(decidedTo);
    // Finding the start of a long context takes a backward scan, so it is done only when the buffer has doubled.
    const buffer = this.#buffer;
    if (buffer.end - buffer.start < 2 * this.#keptBytes) return;
    const keepFrom = Math.min(this.#scan.keepFrom(decidedTo), this.#reporter.presenter.keepFrom(decidedTo));
    buffer.start = this.#evaluator?.keepFrom(keepFrom) ?? keepFrom;
    this.#keptBytes = decidedTo - buffer.start;
  }

  #release(): void {
    this.#isHolding = false;
    this.#outputHold.release();
  }

  #conclude(): void {
    const buffer = this.#buffer;
    let count = this.#reporter.count < this.#select.minCount ? 0 : this.#reporter.count;
    if (this.#isHolding) {
      this.#evaluator?.conclude();
      if (!this.#evaluator?.verdict) {
        count = 0;
        this.#outputHold.discard();
        this.#sink.begin(this.#source);
      }
      this.#release();
    }
    // A query such as `-x` can be satisfied by a source in which no line is selected.
    if (this.#detail === 'existence')
      count = this.#evaluator?.verdict && this.#select.minCount <= 1 ? 1 : Math.min(1, count);
    const bytes = buffer.end - Number(buffer.hasAddedTerminator) + buffer.shift - this.#resumedAt;
    this.summary = { count, bestCost: this.#cursor.maxCost, bytes, failsQuery: this.#evaluator?.verdict === false };
    try {
      this.summary = this.#sink.end(this.summary) ?? this.summary;
    } finally {
      buffer.clear();
    }
  }
}
