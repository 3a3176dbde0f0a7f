// Renders the state as the rows of the screen. From the top: the prompt (`prompt.ts`), the results, the preview,
// and the status line (`status.ts`).
import { displayName } from '../../input/receiver.js';
import { type Row, spansOf } from '../search/rows.js';
import { helpRows } from '../state/help.js';
import { currentIndex, currentRow, firstVisible, isSelected, layoutOf, type State } from '../state/state.js';
import type { ScreenContent } from '../terminal/terminal.js';
import { BOLD, FAINT, paint, REVERSE, type Span, UNDERLINE, type Viewport, widthOf } from '../text/spans.js';
import type { Theme } from './highlight.js';
import { drawPrompt } from './prompt.js';
import { drawStatus } from './status.js';

const GUTTER_WIDTH = 2;
const HELP_TITLE = ' Help: ALT keys toggle options, Up and Down scroll, any other key goes back';
const ELLIPSIS: Span = { text: '…', style: FAINT };
/** Enough bytes for the text that is shown just before a match. */
const CONTEXT_BYTES = 1024;

export function draw(state: State, theme: Theme): ScreenContent {
  const status = drawStatus(state, theme);
  if (state.overlay === 'help') return { rows: [...drawHelp(state), status].slice(0, state.size.rows) };
  const { row, cursor } = drawPrompt(state, theme);
  const rows = [row, ...drawResults(state, theme), ...drawPreview(state, theme), status].slice(0, state.size.rows);
  return state.mode === 'select' || state.overlay ? { rows } : { rows, cursor };
}

function drawHelp({ query, size, helpTop }: State): string[] {
  const [width, height] = [size.columns, Math.max(size.rows - 2, 0)];
  const rows = helpRows(query.settings, width);
  const body = Array.from({ length: height }, (_, index) => paint(rows[helpTop + index] ?? [], { width }));
  return [paint([{ text: HELP_TITLE }], { width, fill: REVERSE }), ...body];
}

/** Draws a row of output after the gutter, which holds the cursor and selection marks. */
function drawRow({ left, size, query }: State, row: Row, theme: Theme, gutter = '', fill?: string): string {
  const width = Math.max(size.columns - gutter.length, 0);
  const text = paintRow(row, { from: left, width, tabs: query.settings.tabs, fill });
  return paint([{ text: gutter, style: theme.prompt }], { width: size.columns }) + text;
}

function drawResults(state: State, theme: Theme): string[] {
  const { results, selection, mode } = state;
  const top = firstVisible(state);
  const target = currentRow(state);
  const hasGutter = mode === 'select' || selection.all || selection.flipped.size > 0;
  return Array.from({ length: layoutOf(state).results }, (_, offset) => {
    const index = top + offset;
    const row = results.rows.at(index);
    if (row === undefined) return '';
    const isCurrent = mode === 'select' && index === currentIndex(state);
    const gutter = (isCurrent ? '>' : ' ') + (isSelected(selection, index) ? '*' : ' ');
    const fill = isCurrent ? REVERSE : row === target ? UNDERLINE : undefined;
    return drawRow(state, row, theme, hasGutter ? gutter : '', fill);
  });
}

function drawPreview(state: State, theme: Theme): string[] {
  const height = layoutOf(state).preview;
  if (height === 0) return [];
  const { source, line } = currentRow(state) ?? {};
  const name = source ? ` ${displayName(source)}${line === undefined ? '' : `:${line}`} ` : '';
  const rule = (length: number): Span => ({ text: '─'.repeat(length), style: FAINT });
  const width = state.size.columns;
  const body = Array.from({ length: height }, (_, index) => {
    const row = state.preview.rows.at(index);
    const gutter = line !== undefined && row?.line === line ? '>' : '';
    return row === undefined ? '' : drawRow(state, row, theme, gutter.padEnd(GUTTER_WIDTH));
  });
  return [paint([rule(GUTTER_WIDTH), { text: name, style: BOLD }, rule(width)], { width }), ...body];
}

/** Paints a row of output. Unless it is scrolled sideways, its middle is left out if that brings its match into view. */
export function paintRow(row: Row, viewport: Viewport): string {
  const { from = 0, width, tabs } = viewport;
  const spans = spansOf(row, from + width);
  if (from > 0 || row.match === undefined) return paint(spans, viewport);

  const slice = (start: number, end: number): Span[] =>
    spansOf({ ...row, bytes: `${row.bytes.slice(start, end)}\n` }, width + CONTEXT_BYTES);
  const isBeyond = (offset: number, columns: number): boolean => widthOf(slice(0, offset), tabs, columns) > columns;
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
