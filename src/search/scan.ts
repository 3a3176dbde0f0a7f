import type { LineList } from '../match/line-list.js';
import type { Match, Subject } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';
import type { MatchCursor } from './match-cursor.js';
import type { LineSpanLister } from './line-span-lister.js';

/** Runs a matcher over the line buffer. It lists the matching lines, and on request finds the matches in one. */
export interface Scan {
  readonly spansLines: boolean;
  /** The address of the first byte that it still needs, once the lines before `decidedTo` have been searched. */
  keepFrom(decidedTo: number): number;
  /** Call at the start of each source. */
  reset(): void;
  /** As `Matcher.findLines`, except that it returns `from` when it needs more of the source to go on. */
  findLines(from: number, to: number, found: LineList, isSourceComplete: boolean): number;
  /**
   * As `Matcher.findSpans`. `range.endsInput` says that the source is complete. A spanning scan stops at a line's
   * start.
   */
  findSpans(range: Subject, from: number, spans: SpanList): number;
  /** Follows each `findSpans`, with how many of the matches were reported. It needs the others again. */
  keepSpans?(spans: SpanList, taken: number): void;
  /** As `Line.continuedTo`, for the line at `start`. */
  continuedTo(start: number): number;
  firstMatch(start: number, end: number): Match | undefined;
  nextMatch(): Match | undefined;
}

/** The scan for a matcher whose matches stay within a line. */
export class LineScan implements Scan {
  readonly spansLines = false;
  readonly #cursor: MatchCursor;
  readonly #lister: LineSpanLister | undefined;

  constructor(cursor: MatchCursor, lister?: LineSpanLister) {
    this.#cursor = cursor;
    this.#lister = lister;
  }

  keepFrom(decidedTo: number): number {
    return decidedTo;
  }

  reset(): void {
    this.#cursor.followsMatch = false;
  }

  findLines(from: number, to: number, found: LineList): number {
    const stop = this.#cursor.matcher.findLines(from, to, found);
    if (this.#cursor.maxCost < Infinity) found.retain((start, end) => this.firstMatch(start, end) !== undefined);
    return stop;
  }

  findSpans(range: Subject, from: number, spans: SpanList): number {
    return this.#lister?.findSpans(range, from, spans) ?? from;
  }

  continuedTo(): number {
    return -1;
  }

  firstMatch(start: number, end: number): Match | undefined {
    this.#cursor.startLine(start, end);
    return this.nextMatch();
  }

  nextMatch(): Match | undefined {
    return this.#cursor.next() === 'found' ? this.#cursor.match : undefined;
  }
}

/** The fewest edits that any fuzzy match in the lines of a complete source needs; Infinity if there is no match. */
export function lowestCost(scan: Scan, from: number, to: number, found: LineList): number {
  let lowest = Infinity;
  for (let at = from; at < to && lowest > 0;) {
    at = scan.findLines(at, to, found, true);
    for (let index = 0; index < found.length; index++) {
      for (let match = scan.firstMatch(found.start(index), found.end(index)); match; match = scan.nextMatch()) {
        lowest = Math.min(lowest, match.cost);
      }
    }
  }
  return lowest;
}
