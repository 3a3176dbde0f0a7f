import type { Source } from '../input/receiver.js';
import type { LineList } from '../match/line-list.js';
import type { Match } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';

/** What a sink needs to know about a source. The searcher does no more work than that takes. */
export type Detail =
  | 'nothing'
  /** Whether any line is selected. */
  | 'existence'
  | 'count'
  /** The selected lines, and the context that `SelectSpec` asks for. */
  | 'lines';

/** One line, valid only during the call that passes it. Positions are addresses in the kernel. */
export interface Line {
  readonly start: number;
  /** The address of its terminator. A CR before that is part of the line. */
  readonly end: number;
  /** False for a last line that has no terminator in the input. The buffer has one at `end` even then. */
  readonly terminated: boolean;
  /** Counted from 1. Valid only if the sink has `needsLineNumbers`. */
  readonly number: number;
  /** How many bytes of the source come before `start`. */
  readonly offset: number;
  /** False for context. Under -v it is the context lines that have matches. */
  readonly selected: boolean;
  /** It is shown for -B, as context before a selected line. */
  readonly isBeforeContext?: boolean;
  /** Under --show-function, for a selected line: the line that names the function, class or section around it. */
  readonly function?: { readonly line: number; readonly text: string };
  /** It is context, and is that line of a function. */
  readonly startsFunction?: boolean;
  /** If a match from an earlier line reaches this one, where it ends, which may be after this line. Otherwise -1. */
  readonly continuedTo: number;
  /** The end of the text in memory. A sink may read ahead this far, to see the later lines of a match. */
  readonly readableTo: number;
  /** Set when this stands for only a piece of a line, which -W prints apart from the rest. */
  readonly wholeLine?: Line;
  /**
   * The matches that start in this line, found on request. `firstMatch` restarts the iteration. A selected line may
   * have none: under -v, or when a Boolean query selects it for lacking a term.
   */
  firstMatch(): Match | undefined;
  nextMatch(): Match | undefined;
}

/** How far the context around the selected lines has been shown. */
export interface ContextState {
  before: number;
  after: number;
  /** How many lines from `shownTo` on are still due as context. */
  pending: number;
  /** The offset after the last line that was shown. At first, the offset of the first line that may be shown. */
  shownTo: number;
  hasShown: boolean;
}

/** Results that are offered to a sink at once. It may take any number from the start, and gets the others later. */
export interface Batch {
  /**
   * The text in memory: its first line, its end without an added terminator, and what turns an address into an offset.
   */
  readonly text: { readonly start: number; readonly textEnd: number; readonly shift: number };
  readonly length: number;
  taken: number;
  /** The number of the line at an address. A sink with `needsLineNumbers` may move both. */
  number: number;
  numberedAt: number;
  /** Set if context is shown. A sink that takes a line prints the context and the gap before it, and updates this. */
  readonly context: ContextState | undefined;
}

/** Selected lines. */
export interface LineBatch extends Batch {
  readonly lines: LineList;
  readonly first: number;
}

/** All the matches that start from `from` to `to`. If one of those is inside a line, the next batch goes on with it. */
export interface SpanBatch extends Batch {
  readonly spans: SpanList;
  readonly from: number;
  readonly to: number;
  /**
   * The sink sets these: `to`, or the start of the first line that it did not take; and in how many a match started.
   */
  stop: number;
  lineCount: number;
}

/** Takes the matches of many lines at once, in place of `Sink.line`. */
export interface SpanSink {
  /** How many groups it needs of each match. */
  readonly groups: number;
  print(batch: SpanBatch): void;
}

/** What a sink has counted of a source, for the statistics that end its output. */
export interface Tally {
  readonly matches: number;
  readonly matchedLines: number;
  readonly bytesPrinted: number;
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
  /** It was passed over under --in or --definitions, and the sink has not seen it. */
  readonly isOtherLanguage?: boolean;
  readonly tally?: Tally;
}

/** A line that a sink may move back to one that it was shown, or to any other as context. */
export interface MovableLine extends Line {
  number: number;
  isBeforeContext: boolean;
  function: Line['function'];
  startsFunction: boolean;
  /** The most matches to return; 0 for a line that is known to have none. */
  readonly matchLimit: number;
  moveTo(start: number, end: number, selected: boolean, matchLimit: number): void;
}

/** The addresses of a source's text, which stays there until its `end`, and the one object that shows its lines. */
export interface WholeText {
  readonly start: number;
  readonly end: number;
  readonly view: MovableLine;
}

/** Receives what a search finds, source by source: `begin`, lines and gaps, `end`. */
export interface Sink {
  readonly needsLineNumbers: boolean;
  /** It parses the source that has begun. Unless that is too large, `load` comes before its first line. */
  readonly needsWholeText?: boolean;
  load?(text: WholeText): void;
  /** How many lines it needs on each side of a selected one, in place of `SelectSpec`'s. Infinity is every line. */
  readonly contextLines?: number;
  /** Starts a source. It is called again for the same source after `OutputHold.discard`. */
  begin(source: Source): Detail;
  line(line: Line): void;
  /** A fast path for many selected lines. Neither `line` nor `gap` is called for what it takes. */
  lines?(batch: LineBatch): void;
  /** The same for a sink that needs their matches. It is not used under -v. */
  readonly spans?: SpanSink;
  /** Lines were left out between the last line and the next. */
  gap(): void;
  /** Read after each chunk: true ends the source early. */
  readonly isDone?: boolean;
  /** A summary that it returns replaces the searcher's. */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most sinks return nothing
  end(summary: Summary): Summary | void;
}

/** Holds back a sink's output until it is known whether the source satisfies the query of --files. */
export interface OutputHold {
  hold(): void;
  /** Writes the held output, and stops holding. */
  release(): void;
  /** Drops the held output, and keeps holding. */
  discard(): void;
}
