import type { Match } from '../match/matcher.js';
import type { Scan } from './scan.js';
import type { Line } from './sink.js';
import type { LineBuffer } from './line-buffer.js';

/** The one `Line` that a searcher shows its sink, moved from line to line. */
export class LineView implements Line {
  start = 0;
  end = 0;
  number = 0;
  selected = false;
  continuedTo = -1;
  /** How many of its matches are shown: 0 for a line that is known to have none. */
  matchLimit = 0;
  lastMatchEnd = 0;

  readonly #scan: Scan;
  readonly #window: LineBuffer;
  /** How many matches were handed out since `firstMatch`; -1 before that. */
  #shown = -1;
  #isExhausted = false;

  constructor(scan: Scan, window: LineBuffer) {
    this.#scan = scan;
    this.#window = window;
  }

  get terminated(): boolean {
    return this.end !== this.#window.textEnd;
  }

  get offset(): number {
    return this.start + this.#window.shift;
  }

  get readableTo(): number {
    return this.#window.textEnd;
  }

  moveTo(start: number, end: number, selected: boolean, matchLimit: number): void {
    this.start = start;
    this.end = end;
    this.selected = selected;
    this.continuedTo = selected || matchLimit > 0 ? this.#scan.continuedTo(start) : -1;
    this.matchLimit = matchLimit;
    this.lastMatchEnd = start;
    this.#shown = -1;
  }

  firstMatch(): Match | undefined {
    this.#shown = 0;
    return this.#tally(this.matchLimit > 0 ? this.#scan.firstMatch(this.start, this.end) : undefined);
  }

  nextMatch(): Match | undefined {
    return this.#tally(this.#isExhausted || this.#shown >= this.matchLimit ? undefined : this.#scan.nextMatch());
  }

  /** Goes on from where the sink stopped, so no match is found twice. */
  countMatches(): number {
    if (this.#shown < 0) this.firstMatch();
    while (this.nextMatch() !== undefined);
    return this.#shown;
  }

  #tally(match: Match | undefined): Match | undefined {
    this.#isExhausted = match === undefined;
    if (match === undefined) return undefined;
    this.#shown++;
    this.lastMatchEnd = match.end;
    return match;
  }
}
