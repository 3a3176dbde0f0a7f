import type { Kernel } from '../kernel/kernel.js';
import type { LineList } from './line-list.js';

/** Finds where lines end. If a line ending has several bytes, its last byte counts as the terminator. */
export interface LineEnds {
  /** The terminator of the line that holds `at`. `to` is the end of whole lines. */
  endOfLine(at: number, to: number): number;
  /** The start of the line that holds `at`, or `limit` if that is later. */
  startOfLine(limit: number, at: number): number;
  /** Where the complete lines end after the text from `from` to `to` was added. `known` is the previous answer. */
  endOfWholeLines(known: number, from: number, to: number): number;
  count(from: number, to: number): number;
  /** Adds the lines of a range to a list, until that is full. */
  list(from: number, to: number, lines: LineList): void;
}

export function endsAtByte({ loops }: Kernel, terminator: number): LineEnds {
  return {
    endOfLine: (at, to) => loops.findByte(at, to, terminator),
    startOfLine: (limit, at) => loops.afterLastByte(limit, at, terminator),
    endOfWholeLines(known, from, to) {
      const end = loops.afterLastByte(from, to, terminator);
      return end > from ? end : known;
    },
    count: (from, to) => loops.countByte(from, to, terminator),
    list(from, to, lines) {
      lines.length += loops.listEveryLine(from, to, terminator, lines.freeSlot, lines.wanted - lines.length);
    },
  };
}
