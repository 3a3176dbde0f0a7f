import { type Row, spansOf } from '../search/rows.js';
import { FAINT, isWider, paint, type Span, type Viewport, widthOf } from '../text/spans.js';

const ELLIPSIS: Span = { text: '…', style: FAINT };
/** Enough bytes for the text that is shown just before a match. */
const CONTEXT_BYTES = 1024;

/** Paints a row of output. Unless it is scrolled sideways, its middle is left out if that brings its match into view. */
export function paintRow(row: Row, viewport: Viewport): string {
  const { from = 0, width, tabs } = viewport;
  const spans = spansOf(row, from + width);
  if (from > 0 || row.match === undefined) return paint(spans, viewport);

  const slice = (start: number, end: number): Span[] =>
    spansOf({ ...row, bytes: `${row.bytes.slice(start, end)}\n` }, width + CONTEXT_BYTES);
  const isBeyond = (offset: number, columns: number): boolean => isWider(slice(0, offset), columns, tabs);
  const { start, end } = row.match;
  if (!isBeyond(end, width) || !isBeyond(start, width / 2)) return paint(spans, viewport);

  // The first third keeps the file name and line number, and the match then starts near the middle.
  const [headWidth, contextWidth] = [Math.floor(width / 3), Math.floor(width / 8)];
  const contextStart = Math.max(start - CONTEXT_BYTES, 0);
  const skipped = Math.max(widthOf(slice(contextStart, start), tabs) - contextWidth, 0);
  return (
    paint(spans, { ...viewport, width: headWidth }) +
    paint([ELLIPSIS], { ...viewport, width: Math.min(width, 1) }) +
    paint(slice(contextStart, -1), { ...viewport, from: skipped, width: Math.max(width - headWidth - 1, 0) })
  );
}
