import type { LineList } from '../match/line-list.js';
import { Match } from '../match/matcher.js';
import type { MatchCursor } from './match-cursor.js';
import type { Scan } from './scan.js';
import type { Window } from './window.js';

/** How far a lookbehind can see into the lines above. */
const LOOKBEHIND_BYTES = 4096;
/** While a longer match than this is undecided, it is tried again only when its text has doubled. */
const EAGER_BYTES = 64 << 10;

/** All positions here are offsets, since matches outlast the moves of the window. */
interface Span {
  readonly start: number;
  readonly end: number;
  readonly cost: number;
  readonly groups: readonly number[];
}

interface TouchedLine {
  readonly continuedTo: number;
  readonly spans: readonly Span[];
}

const NO_SPANS: readonly Span[] = [];

/**
 * The scan for a matcher whose matches may hold terminators. It lists one line at a time, once it knows all the matches
 * that start in it. A match that ends right after a terminator touches the next line too.
 */
export class SpanningScan implements Scan {
  readonly spansLines = true;
  readonly #cursor: MatchCursor;
  readonly #window: Window;
  readonly #usesUpLines: boolean;
  /** The lines that were listed and are still in the window, by their start. */
  readonly #lines = new Map<number, TouchedLine>();
  /** Matches that were found and start in a line that is not listed yet. */
  #unlisted: Span[] = [];
  /** Every match that starts before this has been found. */
  #searchedTo = 0;
  /** The end of the last match that starts in a listed line. */
  #reachedTo = -1;
  /** Searching on is pointless until the window's lines reach this far. */
  #retryAt = 0;
  /** How far the window's lines reached when the cursor was last given them. */
  #loadedTo = -1;

  readonly #match = new Match();
  #spans = NO_SPANS;
  #nextSpan = 0;

  constructor(cursor: MatchCursor, window: Window, usesUpLines = false) {
    this.#cursor = cursor;
    this.#window = window;
    this.#usesUpLines = usesUpLines;
  }

  keepFrom(decidedTo: number): number {
    const { start, shift } = this.#window;
    for (const offset of this.#lines.keys()) {
      if (offset - shift >= start) break;
      this.#lines.delete(offset);
    }
    return this.#window.linesBack(Math.max(start, decidedTo - LOOKBEHIND_BYTES), 0, start);
  }

  reset(): void {
    this.#lines.clear();
    this.#unlisted = [];
    this.#searchedTo = this.#retryAt = 0;
    this.#reachedTo = this.#loadedTo = -1;
    this.#cursor.followsMatch = false;
  }

  findLines(from: number, to: number, found: LineList, isSourceComplete: boolean): number {
    const window = this.#window;
    const { shift } = window;
    found.length = 0;
    this.#skipTo(from + shift);
    const isContinued = this.#reachedTo >= from + shift;
    if (!isContinued && this.#unlisted.length === 0) this.#findAnother(isSourceComplete);
    const first = this.#unlisted.at(0)?.start ?? this.#searchedTo;
    const start = isContinued ? from : window.linesBack(Math.min(first - shift, to), 0, from);
    if (start === to || (!isContinued && this.#unlisted.length === 0)) return start;

    const end = window.endOfLine(start) + shift;
    while (this.#searchedTo <= end && this.#findAnother(isSourceComplete));
    if (this.#searchedTo <= end) return start;
    const spans = this.#unlisted.filter((span) => span.start <= end);
    this.#unlisted = this.#unlisted.slice(spans.length);
    this.#lines.set(start + shift, { continuedTo: isContinued ? this.#reachedTo : -1, spans });
    this.#reachedTo = spans.at(-1)?.end ?? this.#reachedTo;
    found.add(start, end - shift);
    return end - shift + 1;
  }

  continuedTo(start: number): number {
    const { shift } = this.#window;
    const offset = this.#lines.get(start + shift)?.continuedTo ?? -1;
    return offset < 0 ? -1 : offset - shift;
  }

  firstMatch(start: number): Match | undefined {
    this.#spans = this.#lines.get(start + this.#window.shift)?.spans ?? NO_SPANS;
    this.#nextSpan = 0;
    return this.nextMatch();
  }

  nextMatch(): Match | undefined {
    const span = this.#spans.at(this.#nextSpan++);
    if (span === undefined) return undefined;
    const { shift } = this.#window;
    const match = this.#match;
    match.start = span.start - shift;
    match.end = span.end - shift;
    match.cost = span.cost;
    match.groups.splice(0, Infinity, ...span.groups.map((offset) => (offset < 0 ? -1 : offset - shift)));
    return match;
  }

  #skipTo(offset: number): void {
    if (offset <= this.#searchedTo) return;
    this.#searchedTo = offset;
    this.#cursor.followsMatch = false;
  }

  #useUpLastLine(match: Match): void {
    const window = this.#window;
    if (match.end <= window.endOfLine(match.start)) return;
    const terminator = window.endOfLine(match.end - 1);
    match.end = Math.min(match.end, terminator);
    this.#searchedTo = terminator + 1 + window.shift;
    this.#cursor.followsMatch = false;
  }

  /** Adds the next match to the unlisted ones, if the window shows that there is one. */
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
      const groups = match.groups.map((address) => (address < 0 ? -1 : address + shift));
      this.#searchedTo = match.end + shift;
      if (this.#usesUpLines) this.#useUpLastLine(match);
      this.#unlisted.push({ start: match.start + shift, end: match.end + shift, cost: match.cost, groups });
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
