import type { LineList } from '../match/line-list.js';
import { BacktrackLimitError, Match, type Subject } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';
import type { MatchCursor } from './match-cursor.js';
import type { Scan } from './scan.js';
import { MatchList } from './match-list.js';
import { type SelectSpec, terminatorEndsMatch } from './spec.js';
import type { LineBuffer } from './line-buffer.js';

/** How many bytes of earlier lines are kept for lookbehinds. */
const LOOKBEHIND_BYTES = 4096;
/** An unfinished match longer than this is retried only when its text has doubled, which keeps the time linear. */
const EAGER_BYTES = 64 << 10;

/**
 * The scan for a matcher whose matches may hold terminators. It lists one line at a time, once it knows all the matches
 * that start in it. A match that ends right after a terminator touches the next line too.
 */
export class SpanningScan implements Scan {
  readonly spansLines = true;
  readonly #cursor: MatchCursor;
  readonly #buffer: LineBuffer;
  readonly #select: SelectSpec;
  /** The bytes that a match must have in a line to count as reaching it. */
  readonly #leastOverlap: number;
  readonly #skipsRestOfLine: boolean;
  readonly #matches = new MatchList();
  /** Every match that starts before this offset has been found. */
  #searchedTo = 0;
  /** The search is not retried until the buffer's lines reach this offset. */
  #retryAt = 0;
  /** The offset at which the text ended when it was last loaded into the cursor. */
  #loadedTo = -1;

  readonly #match = new Match();
  /** For `nextMatch`: the index of the next match, and the offset of the current line's terminator. */
  #nextIndex = 0;
  #lineEnd = 0;

  constructor(cursor: MatchCursor, buffer: LineBuffer, select: SelectSpec) {
    this.#cursor = cursor;
    this.#buffer = buffer;
    this.#select = select;
    const { resumesAfterLastLine = false, resumesAfterFirstLine = false, invert } = select;
    this.#leastOverlap = terminatorEndsMatch(select) ? 1 : 0;
    this.#skipsRestOfLine = resumesAfterLastLine || resumesAfterFirstLine || (invert && terminatorEndsMatch(select));
  }

  keepFrom(decidedTo: number): number {
    const { start, shift } = this.#buffer;
    // Keep the last match that starts before the buffer, since it may reach into it.
    this.#matches.dropFirst(this.#matches.firstFrom(start + shift) - 1);
    return this.#buffer.linesBack(Math.max(start, decidedTo - LOOKBEHIND_BYTES), 0, start);
  }

  reset(): void {
    this.#matches.dropFirst(Infinity);
    this.#searchedTo = this.#retryAt = 0;
    this.#loadedTo = -1;
    this.#cursor.followsMatch = false;
  }

  findLines(from: number, to: number, found: LineList, isSourceComplete: boolean): number {
    const buffer = this.#buffer;
    const matches = this.#matches;
    const { shift } = buffer;
    found.length = 0;
    this.#skipTo(from + shift);
    const next = matches.firstFrom(from + shift);
    const isContinued = matches.endBefore(next) >= from + shift + this.#leastOverlap;
    const hasMatch = isContinued || next < matches.length || this.#findAnother(isSourceComplete);
    const first = hasMatch ? matches.startOf(next) : this.#searchedTo;
    const start = isContinued ? from : buffer.linesBack(Math.min(first - shift, to), 0, from);
    if (start === to || !hasMatch) return start;

    const end = buffer.endOfLine(start) + shift;
    while (this.#searchedTo <= end && this.#findAnother(isSourceComplete));
    if (this.#searchedTo <= end) return start;
    found.add(start, end - shift);
    return end - shift + 1;
  }

  findSpans(range: Subject, from: number, spans: SpanList): number {
    const buffer = this.#buffer;
    const matches = this.#matches;
    const { shift } = buffer;
    this.#skipTo(from + shift);
    const next = matches.firstFrom(from + shift);
    spans.restart(matches.endBefore(next) < from + shift ? 0 : matches.endBefore(next) - shift);
    if (this.#skipsRestOfLine || matches.length - next > spans.capacity) return from;
    const fillsList = this.#cursor.matcher.findSpans !== undefined;
    if (!fillsList) this.#findUpTo(next + spans.capacity, range.endsInput);
    matches.moveInto(spans, next, shift);
    if (fillsList) this.#fill(spans, range);
    return buffer.linesBack(Math.min(this.#searchedTo - shift, range.end), 0, from);
  }

  keepSpans(spans: SpanList, taken: number): void {
    // The last match that was taken may reach into the lines to come.
    for (let index = Math.max(0, taken - 1); index < spans.length; index++) {
      spans.copyTo(this.#match, index);
      this.#matches.add(this.#match, this.#buffer.shift);
    }
  }

  continuedTo(start: number): number {
    const { shift } = this.#buffer;
    const end = this.#matches.endBefore(this.#matches.firstFrom(start + shift));
    return end < start + shift + this.#leastOverlap ? -1 : end - shift;
  }

  firstMatch(start: number, end: number): Match | undefined {
    const { shift } = this.#buffer;
    this.#nextIndex = this.#matches.firstFrom(start + shift);
    this.#lineEnd = end + shift;
    return this.nextMatch();
  }

  nextMatch(): Match | undefined {
    if (this.#matches.startOf(this.#nextIndex) > this.#lineEnd) return undefined;
    this.#matches.copyTo(this.#match, this.#nextIndex++, this.#buffer.shift);
    return this.#match;
  }

  #skipTo(offset: number): void {
    if (offset <= this.#searchedTo) return;
    this.#searchedTo = offset;
    this.#cursor.followsMatch = false;
  }

  /**
   * Finds matches until so many are stored. It leaves an error to `findLines`, so that the earlier lines come first.
   */
  #findUpTo(count: number, isSourceComplete: boolean): void {
    try {
      while (this.#matches.length < count && this.#findAnother(isSourceComplete));
    } catch (error) {
      if (!(error instanceof BacktrackLimitError)) throw error;
    }
  }

  /** Has the matcher add to the list. A last line without a terminator is left to `findLines`. */
  #fill(spans: SpanList, { endsInput, version }: Subject): void {
    const buffer = this.#buffer;
    const { start, linesEnd, shift } = buffer;
    const end = buffer.hasAddedTerminator ? buffer.linesBack(linesEnd - 1, 0, start) : linesEnd;
    const from = this.#searchedTo - shift;
    if (from >= end || (!endsInput && linesEnd + shift < this.#retryAt)) return;
    const subject = { start, end, startsInput: start + shift === 0, endsInput: false, version };
    const stop = this.#cursor.matcher.findSpans?.(subject, from, spans) ?? from;
    this.#searchedTo = stop + shift;
    this.#cursor.followsMatch = spans.lastEnd === stop;
  }

  #endsWithLine({ start, end }: Match): boolean {
    return end > start && this.#buffer.linesBack(end, 0, end - 1) === end;
  }

  /** After a match that spans lines, moves the search to the start of a line. */
  #skipRestOfLine(match: Match): void {
    const buffer = this.#buffer;
    const firstLineEnd = buffer.endOfLine(match.start);
    if (match.end <= firstLineEnd) return;
    if (this.#select.resumesAfterFirstLine) match.end = firstLineEnd;
    const terminator = buffer.endOfLine(Math.max(firstLineEnd, match.end - 1));
    this.#searchedTo = terminator + 1 + buffer.shift;
    this.#cursor.followsMatch = false;
  }

  /** Finds the next match and stores it. Returns false if there is none, or more input is needed to tell. */
  #findAnother(isSourceComplete: boolean): boolean {
    const cursor = this.#cursor;
    const { start, linesEnd, textEnd, hasAddedTerminator, shift } = this.#buffer;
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
    // An empty match after the last terminator belongs to no line.
    if (outcome === 'found' && (match.start < textEnd || hasAddedTerminator)) {
      this.#searchedTo = match.end + shift;
      if (this.#skipsRestOfLine) this.#skipRestOfLine(match);
      else if (this.#select.terminatorEndsMatch && this.#endsWithLine(match)) cursor.followsMatch = false;
      this.#matches.add(match, shift);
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
