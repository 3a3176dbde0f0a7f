import type { Match } from '../match/matcher.js';
import type { Scan } from './scan.js';
import type { Line, MovableLine } from './sink.js';
import type { LineBuffer } from './line-buffer.js';

/** The `Line` that a sink receives. One object is reused for every line, to avoid an allocation for each. */
export class LineView implements MovableLine {
  start = 0;
  end = 0;
  number = 0;
  selected = false;
  isBeforeContext = false;
  function: Line['function'];
  startsFunction = false;
  continuedTo = -1;
  matchLimit = 0;
  lastMatchEnd = 0;

  readonly #scan: Scan;
  readonly #buffer: LineBuffer;
  /** How many matches have been returned since `firstMatch`; -1 before that call. */
  #shown = -1;
  #isExhausted = false;

  constructor(scan: Scan, buffer: LineBuffer) {
    this.#scan = scan;
    this.#buffer = buffer;
  }

  get terminated(): boolean {
    return this.end !== this.#buffer.textEnd;
  }

  get offset(): number {
    return this.start + this.#buffer.shift;
  }

  get readableTo(): number {
    return this.#buffer.textEnd;
  }

  moveTo(start: number, end: number, selected: boolean, matchLimit: number): void {
    this.start = start;
    this.end = end;
    this.selected = selected;
    this.function = undefined;
    this.startsFunction = false;
    this.continuedTo = selected || matchLimit > 0 ? this.#scan.continuedTo(start) : -1;
    this.matchLimit = matchLimit;
    this.lastMatchEnd = start;
    this.#shown = -1;
  }

  firstMatch(): Match | undefined {
    this.#shown = 0;
    return this.#record(this.matchLimit > 0 ? this.#scan.firstMatch(this.start, this.end) : undefined);
  }

  nextMatch(): Match | undefined {
    return this.#record(this.#isExhausted || this.#shown >= this.matchLimit ? undefined : this.#scan.nextMatch());
  }

  /** Counts the line's matches. It continues from the last one that the sink read, so none is searched for twice. */
  countMatches(): number {
    if (this.#shown < 0) this.firstMatch();
    while (this.nextMatch() !== undefined);
    return this.#shown;
  }

  #record(match: Match | undefined): Match | undefined {
    this.#isExhausted = match === undefined;
    if (match === undefined) return undefined;
    this.#shown++;
    this.lastMatchEnd = match.end;
    return match;
  }
}
