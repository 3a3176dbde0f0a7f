import type { Match } from '../../match/matcher.js';
import type { Line } from '../../search/sink.js';
import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { PrintContext } from '../context.js';
import { highlighted } from '../palette.js';
import { columnAfter } from '../terminal-cursor.js';
import { ELLIPSIS } from './excerpts.js';

const TAB = 9;
/** A row up to this long is always shown from its start, as in ugrep, so a narrow --width gives aligned columns. */
const ORDINARY_ROW = 80;

/**
 * Keeps --width from cutting off the match of a long line, by printing an ellipsis in place of the line's start.
 * Returns the address from which the line is to be printed.
 */
export function skipToMatch(context: PrintContext, line: Line, match: Match, header: Uint8Array): number {
  const { kernel, spec, palette, writer } = context;
  const { bytes } = kernel;
  const column = columnAfter(0, header);
  const end = Math.min(match.end, line.end);
  const fits = (to: number, width: number): boolean =>
    stepForward(bytes, line.start, to, width) === to && columnAfter(column, bytes.subarray(line.start, to)) <= width;
  if (fits(end, spec.width) || fits(line.end, ORDINARY_ROW)) return line.start;

  const spare = spec.width - column - ELLIPSIS.length - countCharacters(bytes, match.start, end);
  const centered = stepBack(bytes, match.start, line.start, Math.floor(spare / 2));
  // A tab is wider than the one column that was allowed for it.
  const from = centered + bytes.subarray(centered, match.start).lastIndexOf(TAB) + 1;
  if (from > line.start && spare >= 0) writer.bytes(highlighted(palette.separator, ELLIPSIS));
  return from;
}
