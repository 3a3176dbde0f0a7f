import type { LineList } from '../match/line-list.js';
import { Match } from '../match/matcher.js';
import type { MatchCursor } from './match-cursor.js';
import type { Scan } from './scan.js';
import { SpanList } from './span-list.js';
import type { SelectSpec } from './spec.js';
import type { LineBuffer } from './line-buffer.js';

/** How far a lookbehind can see into the lines above. */
const LOOKBEHIND_BYTES = 4096;
/** While a longer match than this is undecided, it is tried again only when its text has doubled. */
const EAGER_BYTES = 64 << 10;

/**
 * The scan for a matcher whose matches may hold terminators. It lists one line at a time, once it knows all the matches
 * that start in it. A match that ends right after a terminator touches the next line too.
 */
export class SpanningScan implements Scan {
  readonly spansLines = true;
  readonly #cursor: MatchCursor;
  readonly #window: LineBuffer;
  readonly #select: SelectSpec;
  /** The bytes that a match must have in a line to count as reaching it. */
  readonly #leastOverlap: number;
  readonly #spans = new SpanList();
  /** Every match that starts before this offset has been found. */
  #searchedTo = 0;
  /** Searching on is pointless until the window's lines reach this far. */
  #retryAt = 0;
  /** How far the window's lines reached when the cursor was last given them. */
  #loadedTo = -1;

  readonly #match = new Match();
  /** Of the line whose matches are being handed out: the next one's index, and the offset of its terminator. */
  #nextSpan = 0;
  #lineEnd = 0;

  constructor(cursor: MatchCursor, window: LineBuffer, select: SelectSpec) {
    this.#cursor = cursor;
    this.#window = window;
    this.#select = select;
    this.#leastOverlap = select.resumesAfterLastLine ? 1 : 0;
  }

  keepFrom(decidedTo: number): number {
    const { start, shift } = this.#window;
    // The last match from before the window may reach into it.
    this.#spans.dropFirst(this.#spans.firstFrom(start + shift) - 1);
    return this.#window.linesBack(Math.max(start, decidedTo - LOOKBEHIND_BYTES), 0, start);
  }

  reset(): void {
    this.#spans.dropFirst(Infinity);
    this.#searchedTo = this.#retryAt = 0;
    this.#loadedTo = -1;
    this.#cursor.followsMatch = false;
  }

  findLines(from: number, to: number, found: LineList, isSourceComplete: boolean): number {
    const window = this.#window;
    const spans = this.#spans;
    const { shift } = window;
    found.length = 0;
    this.#skipTo(from + shift);
    const next = spans.firstFrom(from + shift);
    const isContinued = spans.endBefore(next) >= from + shift + this.#leastOverlap;
    const isTouched = isContinued || next < spans.length || this.#findAnother(isSourceComplete);
    const first = isTouched ? spans.startOf(next) : this.#searchedTo;
    const start = isContinued ? from : window.linesBack(Math.min(first - shift, to), 0, from);
    if (start === to || !isTouched) return start;

    const end = window.endOfLine(start) + shift;
    while (this.#searchedTo <= end && this.#findAnother(isSourceComplete));
    if (this.#searchedTo <= end) return start;
    found.add(start, end - shift);
    return end - shift + 1;
  }

  continuedTo(start: number): number {
    const { shift } = this.#window;
    const end = this.#spans.endBefore(this.#spans.firstFrom(start + shift));
    return end < start + shift + this.#leastOverlap ? -1 : end - shift;
  }

  firstMatch(start: number, end: number): Match | undefined {
    const { shift } = this.#window;
    this.#nextSpan = this.#spans.firstFrom(start + shift);
    this.#lineEnd = end + shift;
    return this.nextMatch();
  }

  nextMatch(): Match | undefined {
    if (this.#spans.startOf(this.#nextSpan) > this.#lineEnd) return undefined;
    this.#spans.copyTo(this.#match, this.#nextSpan++, this.#window.shift);
    return this.#match;
  }

  #skipTo(offset: number): void {
    if (offset <= this.#searchedTo) return;
    this.#searchedTo = offset;
    this.#cursor.followsMatch = false;
  }

  /** After a match that spans lines, moves the search to the start of a line. */
  #skipRestOfLine(match: Match): void {
    const window = this.#window;
    const firstLineEnd = window.endOfLine(match.start);
    if (match.end <= firstLineEnd) return;
    if (this.#select.resumesAfterFirstLine) match.end = firstLineEnd;
    const terminator = window.endOfLine(Math.max(firstLineEnd, match.end - 1));
    this.#searchedTo = terminator + 1 + window.shift;
    this.#cursor.followsMatch = false;
  }

  /** Adds the next match to the spans, if the window shows that there is one. */
  #findAnother(isSourceComplete: boolean): boolean {
    const cursor = this.#cursor;
    const { start, linesEnd, textEnd, hasSentinel, shift } = this.#window;
    if (!isSourceComplete && linesEnd + shift < this.#retryAt) return false;
    const from = (cursor.at = this.#searchedTo - shift);
    const { subject } = cursor;
    if (this.#loadedTo !== linesEnd + shift || subject.start !== start || subject.end !== textEnd)
      cursor.load(start, textEnd);
    this.#loadedTo = linesEnd + shift;
    subject.startsInput = start + shift === 0;
    subject.endsInput = isSourceComplete;
    const outcome = cursor.next();
    const { match } = cursor;
    // No line starts after the last terminator, at least not yet.
    if (outcome === 'found' && (match.start < textEnd || hasSentinel)) {
      this.#searchedTo = match.end + shift;
      if (this.#select.resumesAfterLastLine || this.#select.resumesAfterFirstLine) this.#skipRestOfLine(match);
      this.#spans.add(match, shift);
      return true;
    }
    const decidedTo = outcome === 'undecided' ? Math.max(cursor.at, match.start) : linesEnd;
    if (decidedTo > from) cursor.followsMatch = false;
    this.#searchedTo = decidedTo + shift;
    const pending = linesEnd - decidedTo;
    this.#retryAt = linesEnd + shift + (pending > EAGER_BYTES ? pending : 1);
    return false;
  }
}
