// For the styles that print more than a line at once, or less.
import type { Match } from '../match/matcher.js';
import type { Line } from '../search/sink.js';
import type { PrintContext } from './context.js';

/** Where the last line ends that a match reaches. */
export function endOfLastLine({ kernel, pattern }: PrintContext, line: Line, match: Match): number {
  if (match.end <= line.end) return line.end;
  if (match.end >= line.readableTo) return match.end;
  return kernel.loops.findByte(match.end, line.readableTo, pattern.terminator);
}

/** A view of a line in which some fields are changed. */
export function partOf(line: Line, changes: Partial<Line>): Line {
  const { start = line.start } = changes;
  const { end, terminated, number, selected, isBeforeContext, continuedTo, readableTo } = line;
  return {
    ...{ start, end, terminated, number, selected, isBeforeContext, continuedTo, readableTo },
    startsFunction: line.startsFunction,
    offset: line.offset + start - line.start,
    wholeLine: line,
    firstMatch: () => line.firstMatch(),
    nextMatch: () => line.nextMatch(),
    ...changes,
  };
}
