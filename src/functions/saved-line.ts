import type { Match } from '../match/matcher.js';
import type { Line } from '../search/sink.js';

type Position = Pick<
  Line,
  'start' | 'end' | 'terminated' | 'number' | 'offset' | 'selected' | 'isBeforeContext' | 'continuedTo' | 'readableTo'
>;

/** A copy of a `Line` and its matches, which is valid for as long as its text stays in the kernel. */
export class SavedLine implements Line {
  readonly start: number;
  readonly end: number;
  readonly terminated: boolean;
  readonly number: number;
  readonly offset: number;
  readonly selected: boolean;
  readonly isBeforeContext: boolean | undefined;
  readonly continuedTo: number;
  readonly readableTo: number;
  function: Line['function'];
  startsFunction = false;
  readonly #matches: Match[] = [];
  #next = 0;

  constructor(line: Position & Partial<Line>) {
    this.start = line.start;
    this.end = line.end;
    this.terminated = line.terminated;
    this.number = line.number;
    this.offset = line.offset;
    this.selected = line.selected;
    this.isBeforeContext = line.isBeforeContext;
    this.continuedTo = line.continuedTo;
    this.readableTo = line.readableTo;
    for (let match = line.firstMatch?.(); match; match = line.nextMatch?.()) {
      const { start, end, cost, branch, groups } = match;
      this.#matches.push({ start, end, cost, branch, groups: [...groups] });
    }
  }

  firstMatch(): Match | undefined {
    this.#next = 0;
    return this.nextMatch();
  }

  nextMatch(): Match | undefined {
    return this.#matches[this.#next++];
  }
}
