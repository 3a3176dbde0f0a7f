// A template describes what a style prints for a line. It is the only definition of that output.
//
// A style builds it from the pieces in this file. `compile` turns pieces into a program, which has two runners: the
// kernel, to which a `BatchPrinter` hands many lines at once, and the `Interpreter`, for lines that come one by one.
// What no piece can express is a `step`: a function that either runner calls.
import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import type { Highlight } from '../palette.js';

/** The addresses that a template can refer to. */
export const At = {
  /** Less than every address. */
  zero: layout.ZERO,
  lineStart: layout.LINE_START,
  /** The line's terminator. */
  lineEnd: layout.LINE_END,
  /** The same, or a CR right before it. */
  contentEnd: layout.CONTENT_END,
  /** After the line's terminator; `lineEnd` if the input has none there. */
  nextLine: layout.NEXT_LINE,
  /** The byte before the line, from which a distance is a column that counts from 1. */
  beforeLine: layout.BEFORE_LINE,
  matchStart: layout.MATCH_START,
  matchEnd: layout.MATCH_END,
  /** The earlier of `matchEnd` and `lineEnd`. */
  matchEndInLine: layout.MATCH_END_IN_LINE,
  /** The terminator of the last line that the match reaches. */
  linesEnd: layout.LINES_END,
  /** Where a match from an earlier line ends; `zero` if none reaches this one. */
  continuedTo: layout.CONTINUED_TO,
  /** The earlier of `continuedTo` and `lineEnd`. */
  continuedEnd: layout.CONTINUED_END,
  /** `lineStart`, until `markWritten` moves it. */
  writtenTo: layout.WRITTEN_TO,
  /** Two ranges that steps choose: what is shown of a line around a match, and by one field of a format. */
  excerptStart: layout.EXCERPT_START,
  excerptEnd: layout.EXCERPT_END,
  fieldStart: layout.FIELD_START,
  fieldEnd: layout.FIELD_END,
} as const;

/** A member of `At`, or an end of a group. */
export type Position = number;
export type Range = readonly [start: Position, end: Position];

/** What a step can see of the line and the match that are being printed. */
export interface Cursor {
  readonly source: Source;
  /** What the addresses point into. */
  readonly bytes: Buffer;
  readonly lineNumber: number;
  /** How many times `COUNT` has been passed in the source. */
  readonly ordinal: number;
  /** These two are undefined in a batch, whose lines have no function, and whose matches no cost or branch. */
  readonly line: Line | undefined;
  readonly match: Match | undefined;
  get(position: Position): number;
  set(position: Position, address: number): void;
  offsetOf(address: number): number;
}

/** How text is made safe inside some syntax. */
export interface Quoting {
  /** The quotation mark, which may be empty. */
  readonly mark: string;
  /** The kernel's form of it. */
  readonly table: Uint8Array;
  readonly escape: (text: string) => string;
}

/** Text that is the same throughout a source. */
export type Text = string | ((source: Source) => string);
/** The width to which a number is padded with spaces. */
export type Width = number | ((source: Source) => number);

export interface Operation {
  readonly code: number;
  readonly first?: Position;
  readonly second?: Position;
  readonly width?: Width;
  readonly margin?: number;
  readonly quoting?: Quoting;
  readonly step?: (cursor: Cursor) => void;
  /** The branches of a condition. */
  readonly ifTrue?: Piece;
  readonly ifFalse?: Piece;
}

export type Piece = Text | Operation | readonly Piece[];

export interface Template<Content = Piece> {
  /** For a line without a match, and without `first` for every line. The line stands for the match. */
  readonly whole: Content;
  /** The others are for a line with matches. This one comes first, if a match from an earlier line reaches it. */
  readonly continued?: Content;
  /** For the first match that starts in the line, and for each later one. */
  readonly first?: Content;
  readonly next?: Content;
  readonly end?: Content;
}

export function isSequence(piece: Piece): piece is readonly Piece[] {
  return Array.isArray(piece);
}

export function textFor(text: Text, source: Source): string {
  return typeof text === 'string' ? text : text(source);
}

/** Text that is rendered once for each source. */
export function perSource(render: (source: Source) => string): (source: Source) => string {
  let known: Source | undefined;
  let text = '';
  return (source) => {
    if (source !== known) text = render(source);
    known = source;
    return text;
  };
}

/** Group 0 is the match. Both ends of a group that is not set are `At.zero`. */
export function groupRange(group: number): Range {
  return [layout.MATCH_START + 8 * group, layout.MATCH_END + 8 * group];
}

/** The input between two positions, without the quoting's marks. It is empty if they are out of order. */
export function range(from: Position, to: Position, quoting?: Quoting): Piece {
  return { code: quoting ? layout.PRINT_QUOTED : layout.PRINT_RANGE, first: from, second: to, quoting };
}

export function lineNumber(width?: Width): Piece {
  return { code: layout.PRINT_LINE_NUMBER, width };
}

export function column(at: Position, width?: Width): Piece {
  return { code: layout.PRINT_COLUMN, first: at, width };
}

export function offset(at: Position, width?: Width): Piece {
  return { code: layout.PRINT_OFFSET, first: at, width };
}

/** The number of bytes between two positions. */
export function distance(from: Position, to: Position, width?: Width): Piece {
  return { code: layout.PRINT_DISTANCE, first: from, second: to, width };
}

/** Adds one to the ordinal, which is 0 at the start of a source. */
export const COUNT: Piece = { code: layout.COUNT };

export function ordinal(width?: Width): Piece {
  return { code: layout.PRINT_ORDINAL, width };
}

/** An apostrophe, if a spreadsheet would take the input between two positions for a formula. */
export function formulaGuard(from: Position, to: Position): Piece {
  return { code: layout.GUARD_FORMULA, first: from, second: to };
}

export function markWritten(at: Position): Piece {
  return { code: layout.SET_WRITTEN_TO, first: at };
}

/** Calls a function, which may write and may set positions. It can see the groups up to `lastGroup`. */
export function step(run: (cursor: Cursor) => void, lastGroup = 0): Piece {
  return { code: layout.RUN_STEP, first: groupRange(lastGroup)[0], step: run };
}

/** Chooses by whether more than `bytes` lie between two positions. */
export function ifLonger([first, second]: Range, bytes: number, ifTrue: Piece, ifFalse?: Piece): Piece {
  return { code: layout.JUMP_UNLESS_LESS, first, second, margin: bytes, ifTrue, ifFalse };
}

export function ifBefore(first: Position, second: Position, ifTrue: Piece, ifFalse?: Piece): Piece {
  return ifLonger([first, second], 0, ifTrue, ifFalse);
}

/** Chooses by whether the ordinal is above 1. */
export function ifLater(ifTrue: Piece, ifFalse?: Piece): Piece {
  return ifBefore(At.zero, layout.COUNTED_EARLIER, ifTrue, ifFalse);
}

/** Chooses by whether a match from an earlier line reaches this one. */
export function ifContinued(ifTrue: Piece, ifFalse?: Piece): Piece {
  return ifBefore(At.zero, At.continuedTo, ifTrue, ifFalse);
}

export function ifHolds(test: (cursor: Cursor) => boolean, ifTrue: Piece, ifFalse?: Piece): Piece {
  const ask = step((cursor) => cursor.set(layout.STEP_RESULT, Number(test(cursor))));
  return [ask, ifBefore(At.zero, layout.STEP_RESULT, ifTrue, ifFalse)];
}

/** What `show` gives for the first of these groups that took part in the match. */
export function firstOfGroups(groups: readonly number[], show: (ends: Range) => Piece, ifNone: Piece = ''): Piece {
  return groups.reduceRight((otherwise, group) => {
    const ends = groupRange(group);
    return group === 0 ? show(ends) : ifBefore(At.zero, ends[0], show(ends), otherwise);
  }, ifNone);
}

export function inHighlight({ on, off }: Highlight, ...pieces: Piece[]): Piece {
  return [on, pieces, off];
}

/** A highlighted range, or nothing if it is empty. */
export function textIn(highlight: Highlight, from: Position, to: Position): Piece {
  const text = range(from, to);
  return highlight.on + highlight.off === '' ? text : ifBefore(from, to, inHighlight(highlight, text));
}
