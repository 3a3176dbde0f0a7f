import { countCharacters, stepBack, stepForward } from '../characters.js';
import type { PrintContext } from '../context.js';
import { highlighted } from '../palette.js';
import type { Highlighter } from './highlighter.js';
import type { MatchWriter } from './only-matches.js';

const ELLIPSIS = '...';
/** A match is not cut by this little, since `[+N]` would take as much room. */
const GRACE = 4;

/**
 * -o with -A, -B or -C: each match amid as much of its line as fits in `before + after` characters. The match takes
 * its room from both sides in proportion, and text may use the room of an ellipsis that is not needed.
 */
export function excerptWriter(canvas: PrintContext, marker: Highlighter, before: number, after: number): MatchWriter {
  const { kernel, palette, writer } = canvas;
  const ellipsis = highlighted(palette.separator, ELLIPSIS);
  const width = before + after;

  const writeCut: MatchWriter = (line, match) => {
    const end = Math.min(match.end, line.end);
    const cut = stepForward(kernel.bytes, match.start, end, width);
    const pen = marker.matchPen(line);
    writer.bytes(pen.on);
    writer.range(match.start, cut);
    writer.bytes(Buffer.from(`[+${countCharacters(kernel.bytes, cut, end)}]`));
    writer.bytes(pen.off);
  };

  return (line, match) => {
    const { bytes } = kernel;
    const end = Math.min(match.end, line.end);
    const length = countCharacters(bytes, match.start, end);
    const shown = Math.min(length, width);
    const from = stepBack(bytes, match.start, line.start, before - Math.floor((before * shown) / width));
    const isHeadCut = from > line.start;
    if (isHeadCut) writer.bytes(ellipsis);
    marker.text(palette.contextLine, from, match.start);

    if (length > width + GRACE && !marker.replacer) writeCut(line, match);
    else marker.match(line, match);

    const room = width - shown - countCharacters(bytes, from, match.start) + (isHeadCut ? 0 : ELLIPSIS.length);
    const isTailCut = stepForward(bytes, end, line.end, room + ELLIPSIS.length) < line.end;
    marker.text(palette.contextLine, end, isTailCut ? stepForward(bytes, end, line.end, room) : line.end);
    if (isTailCut) writer.bytes(ellipsis);
  };
}
