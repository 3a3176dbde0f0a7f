import { bisect } from '../base/bisect.js';
import { Match } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';

const NO_GROUPS: readonly number[] = [];

/**
 * The matches found in a source, in order. Positions are stored as offsets, because addresses change when the buffer
 * moves. They are kept in parallel arrays, because an object for each match is costly to collect.
 */
export class MatchList {
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #costs: number[] = [];
  readonly #groups: (readonly number[])[] = [];

  get length(): number {
    return this.#starts.length;
  }

  /** `shift` converts an address to an offset. */
  add({ start, end, cost, groups }: Match, shift: number): void {
    this.#starts.push(start + shift);
    this.#ends.push(end + shift);
    this.#costs.push(cost);
    this.#groups.push(groups.length === 0 ? NO_GROUPS : groups.map((address) => (address < 0 ? -1 : address + shift)));
  }

  /** The reverse of `add`. */
  copyTo(match: Match, index: number, shift: number): void {
    const groups = this.#groups[index];
    match.start = this.#starts[index] - shift;
    match.end = this.#ends[index] - shift;
    match.cost = this.#costs[index];
    if (match.groups.length > groups.length) match.groups.length = groups.length;
    for (let at = 0; at < groups.length; at++) match.groups[at] = groups[at] < 0 ? -1 : groups[at] - shift;
  }

  /** The start of a match, or Infinity for an index past the last. */
  startOf(index: number): number {
    return index < this.length ? this.#starts[index] : Infinity;
  }

  /** Where the match before this one ends; -1 if there is none. */
  endBefore(index: number): number {
    return index > 0 ? this.#ends[index - 1] : -1;
  }

  /** The index of the first match that starts at this offset or later. */
  firstFrom(offset: number): number {
    const starts = this.#starts;
    const high = starts.length;
    // The answer is nearly always among the last matches, so try those first.
    const low = high > 2 && starts[high - 3] < offset ? high - 2 : 0;
    return bisect(low, high, (index) => starts[index] < offset);
  }

  /** Moves the matches from an index on to the end of a span list. */
  moveInto(spans: SpanList, first: number, shift: number): void {
    const match = new Match();
    for (let index = first; index < this.length; index++) {
      this.copyTo(match, index, shift);
      spans.add(match.start, match.end, match.groups);
    }
    for (const list of [this.#starts, this.#ends, this.#costs, this.#groups]) list.length = first;
  }

  dropFirst(count: number): void {
    for (const list of [this.#starts, this.#ends, this.#costs, this.#groups]) list.splice(0, count);
  }
}
