// A template describes the rows that a sink prints, so that the kernel can print many matches in one call.
//
// A sink that has one builds it from the parts in this file, and hands its batches to a `TemplatePrinter`. That has a
// `ProgramWriter` turn the parts into instructions. The sink's own `line` remains the definition of the output: it
// prints what a template cannot describe, and tests hold the two to the same bytes.
import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Quoting } from '../format/quoting.js';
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
  /** In `end`, and in `continued`, the end of the last match. */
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
} as const;

/** A member of `At`, or an end of a group. */
export type Position = number;

/** Group 0 is the match. Both ends of a group that is not set are `At.zero`. */
export function groupRange(group: number): [start: Position, end: Position] {
  return [layout.MATCH_START + 8 * group, layout.MATCH_END + 8 * group];
}

/** Text that is the same throughout a source. A string spares making a buffer for each source. */
export type Text = Uint8Array | ((source: Source) => Uint8Array | string);

export interface Operation {
  readonly code: number;
  readonly first?: Position;
  readonly second?: Position;
  readonly width?: number;
  readonly quoting?: Quoting;
  /** The branches of a condition. */
  readonly ifTrue?: readonly TemplatePart[];
  readonly ifFalse?: readonly TemplatePart[];
}

export type TemplatePart = Text | Operation;

/** What is printed for each selected line. In a batch of whole lines, each line is its own one match. */
export interface Template {
  /** First, if a match from an earlier line reaches this one. */
  readonly continued?: readonly TemplatePart[];
  /** For the first match that starts in the line, and for each later one. */
  readonly first: readonly TemplatePart[];
  readonly next?: readonly TemplatePart[];
  readonly end?: readonly TemplatePart[];
  /**
   * For a line of context, which has no matches, and for a gap between lines. Without the first, it takes no context.
   */
  readonly context?: readonly TemplatePart[];
  readonly gap?: readonly TemplatePart[];
  /** The highest group that it refers to. */
  readonly groups?: number;
}

/** A piece of a template, such as a replacement, with the highest group that it refers to. */
export interface Fragment {
  readonly parts: readonly TemplatePart[];
  readonly groups: number;
}

/** The input between two positions, without the quoting's marks. It is empty if they are out of order. */
export function range(from: Position, to: Position, quoting?: Quoting): TemplatePart {
  return { code: quoting ? layout.PRINT_QUOTED : layout.PRINT_RANGE, first: from, second: to, quoting };
}

/** Each number is padded with spaces to `width`. */
export function lineNumber(width = 0): TemplatePart {
  return { code: layout.PRINT_LINE_NUMBER, width };
}

export function column(at: Position, width = 0): TemplatePart {
  return { code: layout.PRINT_COLUMN, first: at, width };
}

export function offset(at: Position, width = 0): TemplatePart {
  return { code: layout.PRINT_OFFSET, first: at, width };
}

/** The number of bytes between two positions. */
export function distance(from: Position, to: Position, width = 0): TemplatePart {
  return { code: layout.PRINT_DISTANCE, first: from, second: to, width };
}

/** How many times `first` or `next` has been printed for the source, this time included. */
export function ordinal(width = 0): TemplatePart {
  return { code: layout.PRINT_ORDINAL, width };
}

/** An apostrophe, if a spreadsheet would take the input between two positions for a formula. */
export function formulaGuard(from: Position, to: Position): TemplatePart {
  return { code: layout.GUARD_FORMULA, first: from, second: to };
}

export function markWritten(at: Position): TemplatePart {
  return { code: layout.SET_WRITTEN_TO, first: at };
}

export function ifBefore(
  first: Position,
  second: Position,
  ifTrue: readonly TemplatePart[],
  ifFalse?: readonly TemplatePart[],
): TemplatePart {
  return { code: layout.JUMP_UNLESS_LESS, first, second, ifTrue, ifFalse };
}

/** Chooses by whether `ordinal` is above 1. */
export function ifPrintedEarlier(ifTrue: readonly TemplatePart[], ifFalse?: readonly TemplatePart[]): TemplatePart {
  return ifBefore(At.zero, layout.PRINTED_EARLIER, ifTrue, ifFalse);
}

export function inHighlight({ on, off }: Highlight, ...parts: TemplatePart[]): TemplatePart[] {
  return [on, ...parts, off];
}

/** A highlighted range, or nothing if it is empty. */
export function textIn(highlight: Highlight, from: Position, to: Position): TemplatePart {
  const text = range(from, to);
  return highlight.on.length + highlight.off.length === 0 ? text : ifBefore(from, to, inHighlight(highlight, text));
}
