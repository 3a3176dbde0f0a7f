import type { Source } from '../input/receiver.js';
import type { LineList } from '../match/line-list.js';
import type { Match } from '../match/matcher.js';

/** How much a sink needs to hear about a source. The searcher does no more work than that. */
export type Detail =
  | 'nothing'
  /** Whether any line is selected. */
  | 'existence'
  | 'count'
  /** The selected lines, and the context that `SelectSpec` asks for. */
  | 'lines'
  /** Every line, as under -y. */
  | 'everything';

/** One line, valid only during the call that passes it. Positions are addresses in the kernel. */
export interface Line {
  readonly start: number;
  /** Where its terminator is. A CR before that is part of the line. */
  readonly end: number;
  /** False for a last line that has no terminator in the input. One stands at `end` all the same. */
  readonly terminated: boolean;
  /** Counted from 1, and only if the sink has `needsLineNumbers`. */
  readonly number: number;
  /** How many bytes of the source come before `start`. */
  readonly offset: number;
  /** False for context. Under -v it is the context lines that have matches. */
  readonly selected: boolean;
  /** Where a match ends that began on an earlier line and reaches this one, which may be beyond it; else -1. */
  readonly continuedTo: number;
  /** The end of the complete lines in memory: those that a match reaches into can be read ahead up to here. */
  readonly readableTo: number;
  /** Set when this stands for only a part of a line, which -W prints apart from the rest. */
  readonly wholeLine?: Line;
  /**
   * The matches that start in this line, found on request. `firstMatch` starts over. A selected line may have none:
   * under -v, or when a Boolean query holds by what the line lacks.
   */
  firstMatch(): Match | undefined;
  nextMatch(): Match | undefined;
}

/** Selected lines without context, of which a sink may take the first few at once. */
export interface LineBatch {
  readonly lines: LineList;
  readonly first: number;
  readonly length: number;
  /** Set by the sink. Those that it leaves come again. */
  taken: number;
  /** Of the first line. A sink that has `needsLineNumbers` changes it to that of the last line that it took. */
  number: number;
}

export interface Summary {
  /** Selected lines, or their matches, by `SelectSpec.unit`. At most 1 when only existence was asked. */
  readonly count: number;
  /** The lowest cost of any fuzzy match, when that was tracked. */
  readonly bestCost: number;
  /** How many bytes were searched. */
  readonly bytes: number;
  /** The source as a whole does not satisfy the query of --files. */
  readonly failsQuery?: boolean;
}

/** Receives what a search finds, source by source: `begin`, lines and gaps, `end`. */
export interface Sink {
  readonly needsLineNumbers: boolean;
  /** Comes again for the same source after `Holdback.discard`, and then starts it afresh. */
  begin(source: Source): Detail;
  line(line: Line): void;
  /** A shortcut for dense output. It hears of no gaps among the lines that it takes. */
  lines?(run: LineBatch): void;
  /** Lines were left out between the last line and the next. */
  gap(): void;
  end(summary: Summary): void;
}

/** Keeps a sink's output from leaving while it is unsure whether the source qualifies (--files). */
export interface OutputHold {
  hold(): void;
  /** Lets the held output go, and stops holding. */
  release(): void;
  /** Forgets the held output, and goes on holding. */
  discard(): void;
}
