import type { Source } from '../../input/receiver.js';
import { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import { Columns } from '../columns.js';
import type { PrintContext } from '../context.js';
import { endOfLastLine } from '../line-parts.js';

/** The values for the fields of any format. Those about a source or the whole search have no others. */
export interface FormatInput {
  readonly output: {
    bytes(bytes: Uint8Array): void;
    number(value: number, width?: number): void;
  };
  readonly source: Source;
  /** Which match of the source this is, or which source of the search, from 1. */
  readonly ordinal: number;
}

/** The values for a source's entry under -c, -l or -L. */
export interface SummaryInput extends FormatInput {
  readonly count: number;
}

export const NO_SOURCE: Source = { path: '', members: [], binary: false };

/** The values for one match. One object is reused for all the matches of a thread. */
export class MatchInput implements FormatInput {
  readonly context: PrintContext;
  readonly output: FormatInput['output'];
  source = NO_SOURCE;
  ordinal = 0;
  /** Which of the source's matching lines this is, from 1. */
  lineOrdinal = 0;
  line!: Line;
  match: Match;
  readonly #wholeLine = new Match();
  readonly #columns: Columns;
  #lineOffset = -1;

  constructor(context: PrintContext) {
    this.context = context;
    this.output = context.writer;
    this.match = this.#wholeLine;
    this.#columns = new Columns(context.kernel, context.spec.tabs);
  }

  begin(source: Source): void {
    this.source = source;
    this.ordinal = this.lineOrdinal = 0;
    this.#lineOffset = -1;
    this.#columns.forget();
  }

  /** Moves to the next match. If there is none, as under -v, the whole line is used as the match. */
  advance(line: Line, match: Match | undefined): void {
    this.ordinal++;
    if (line.offset !== this.#lineOffset) this.lineOrdinal++;
    this.#lineOffset = line.offset;
    this.line = line;
    this.#wholeLine.start = line.start;
    this.#wholeLine.end = line.end;
    this.match = match ?? this.#wholeLine;
  }

  get column(): number {
    return this.#columns.of(this.line, this.match.start);
  }

  /** Where the last line ends that the match reaches. */
  get linesEnd(): number {
    return endOfLastLine(this.context, this.line, this.match);
  }

  get terminatorsInMatch(): number {
    const { kernel, pattern } = this.context;
    return kernel.loops.countByte(this.match.start, this.match.end, pattern.terminator);
  }

  offsetOf(address: number): number {
    return this.line.offset + address - this.line.start;
  }

  /** The number of the first group that took part in the match, among those with these numbers or names; or -1. */
  findGroup(references: readonly (number | string)[]): number {
    const { groupNames } = this.context.pattern.matcher;
    for (const reference of references) {
      const group =
        typeof reference === 'number'
          ? reference
          : groupNames.findIndex((name, index) => name === reference && this.isSet(index));
      if (this.isSet(group)) return group;
    }
    return -1;
  }

  isSet(group: number): boolean {
    return group === 0 || (group < this.context.pattern.matcher.groupNames.length && this.match.groups[2 * group] >= 0);
  }

  startOf(group: number): number {
    return group === 0 ? this.match.start : this.match.groups[2 * group];
  }

  endOf(group: number): number {
    return group === 0 ? this.match.end : this.match.groups[2 * group + 1];
  }
}
