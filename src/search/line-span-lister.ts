import type { Kernel } from '../kernel/kernel.js';
import type { LineEnds } from '../match/line-ends.js';
import { LineList } from '../match/line-list.js';
import { BacktrackLimitError, type Subject } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';
import type { MatchCursor } from './match-cursor.js';

/** Few enough that their matches usually fit in the span list. Those that do not must be listed again. */
const LINES_AT_ONCE = 512;

/**
 * Lists the matches in a range of lines. Where the matcher cannot do that in one call, it asks for one after another.
 */
export class LineSpanLister {
  readonly #cursor: MatchCursor;
  readonly #ends: LineEnds;
  readonly #lines: LineList;
  /** The range in which the cursor has stopped within a line. */
  #pausedIn: Subject | undefined;

  constructor(kernel: Kernel, cursor: MatchCursor, ends: LineEnds) {
    this.#cursor = cursor;
    this.#ends = ends;
    this.#lines = new LineList(kernel);
    this.#lines.wanted = LINES_AT_ONCE;
  }

  /** As `Matcher.findSpans`, but it gets nowhere only at a line that is selected without a match. */
  findSpans(range: Subject, from: number, spans: SpanList): number {
    const cursor = this.#cursor;
    if (this.#pausedIn === range) return this.#finishLine(range, spans);
    const stop = cursor.matcher.findSpans?.(range, from, spans) ?? from;
    if (stop > from || spans.length > 0) return stop;
    const lineStart = this.#ends.startOfLine(range.start, from);
    if (lineStart === from && spans.lastEnd !== from) return this.#listByLines(range, from, spans);
    cursor.startLine(lineStart, this.#ends.endOfLine(from, range.end));
    cursor.at = from;
    cursor.followsMatch = spans.lastEnd === from;
    return this.#finishLine(range, spans);
  }

  #listByLines(range: Subject, from: number, spans: SpanList): number {
    const lines = this.#lines;
    const stop = this.#cursor.matcher.findLines(from, range.end, lines);
    for (let index = 0; index < lines.length; index++) {
      const listed = spans.length;
      this.#cursor.startLine(lines.start(index), lines.end(index));
      const next = this.#finishLine(range, spans);
      if (this.#pausedIn) return next;
      if (spans.length === listed) return lines.start(index);
    }
    return stop;
  }

  /** Lists the matches in the rest of the cursor's line, until the list is full. */
  #finishLine(range: Subject, spans: SpanList): number {
    const cursor = this.#cursor;
    const { match, subject } = cursor;
    this.#pausedIn = range;
    try {
      for (let room = spans.room; room > 0; room--) {
        if (cursor.next() !== 'found') {
          this.#pausedIn = undefined;
          return subject.end + 1;
        }
        spans.add(match.start, match.end, match.groups);
      }
    } catch (error) {
      // The matches before it are reported first. The next call hits the limit again, and throws.
      if (!(error instanceof BacktrackLimitError) || spans.length === 0) throw error;
    }
    return cursor.at;
  }
}
