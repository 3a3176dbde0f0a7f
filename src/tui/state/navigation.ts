// Moves through the results by rows, pages, columns and files, into and out of folders, and back to the bookmark.
import { dirname } from 'node:path';
import type { Row } from '../search/rows.js';
import { isSameSearch, narrowed, widened } from './query.js';
import { clampRow, currentIndex, currentRow, firstVisible, layoutOf, type State } from './state.js';

const WHEEL_ROWS = 3;
export const PAN_COLUMNS = 8;

export function goTo(state: State, index: number): void {
  state.cursor = clampRow(state, index);
  state.top = state.mode === 'select' ? firstVisible(state) : state.cursor;
}

export function pan(state: State, columns: number): void {
  state.left = Math.max(state.left + columns, 0);
}

/** How many rows a key scrolls a pane of this height; undefined if it does not. */
export function rowsOfKey(name: string, height: number): number | undefined {
  const [page, half] = [Math.max(height - 1, 1), Math.ceil(height / 2)];
  // prettier-ignore
  const steps: Record<string, number | undefined> = {
    up: -1, 'ctrl-p': -1, 'wheel-up': -WHEEL_ROWS, 'alt-up': -half, 'page-up': -page, 'ctrl-home': -Infinity,
    down: 1, 'ctrl-n': 1, 'wheel-down': WHEEL_ROWS, 'alt-down': half, 'page-down': page, 'ctrl-end': Infinity,
    'ctrl-g': -page, 'ctrl-d': page,
  };
  return steps[name];
}

function columnsOfKey(name: string, width: number): number | undefined {
  const half = Math.ceil(width / 2);
  // prettier-ignore
  const steps: Record<string, number | undefined> = {
    'wheel-left': -PAN_COLUMNS, 'shift-left': -PAN_COLUMNS, 'alt-left': -half,
    'wheel-right': PAN_COLUMNS, 'shift-right': PAN_COLUMNS, 'alt-right': half,
  };
  return steps[name];
}

/** Returns whether the key was one that scrolls. */
export function scroll(state: State, name: string): boolean {
  const rows = rowsOfKey(name, layoutOf(state).results);
  const columns = columnsOfKey(name, state.size.columns);
  if (rows !== undefined) goTo(state, currentIndex(state) + rows);
  if (columns !== undefined) pan(state, columns);
  return (rows ?? columns) !== undefined;
}

/** What CTRL-S and CTRL-W jump between: files, or directories when the rows are file names or counts. */
function groupOf({ query }: State, { source }: Row): unknown {
  const isList = query.settings.list !== undefined || query.settings.count;
  return isList && source ? dirname(source.path) : source;
}

export function jumpForward(state: State): void {
  const { rows, phase } = state.results;
  const from = currentIndex(state);
  const next = rows.findIndex(
    (row, index) => index > from && row.source !== undefined && groupOf(state, row) !== groupOf(state, rows[from]),
  );
  // If no next file is loaded yet, go to the last row, which resumes a paused search.
  if (next >= 0 || phase === 'paused') goTo(state, next >= 0 ? next : Infinity);
}

export function jumpBack(state: State): void {
  const above = state.results.rows.slice(0, currentIndex(state));
  const last = above.findLast(({ source }) => source !== undefined);
  if (last === undefined) return;
  const group = groupOf(state, last);
  const before = above.findLastIndex((row) => row.source !== undefined && groupOf(state, row) !== group);
  const first = above.findIndex((row, index) => index > before && row.source !== undefined);
  goTo(state, first);
}

export function narrowToCurrentRow(state: State): void {
  const path = currentRow(state)?.source?.path;
  const query = path !== undefined && path !== state.query.settings.label && narrowed(state.query, path);
  if (!query) return;
  state.history.push({ query: state.query, top: firstVisible(state) });
  state.query = query;
}

export function widenSearch(state: State): void {
  const earlier = state.history.pop();
  state.query = earlier?.query ?? widened(state.query) ?? state.query;
  state.nextTop = earlier?.top ?? 0;
}

export function setBookmark(state: State): void {
  state.bookmark = { query: state.query, top: currentIndex(state), history: [...state.history] };
  state.note = 'Bookmark set; CTRL-R returns here';
}

export function goToBookmark(state: State): void {
  const { bookmark } = state;
  if (bookmark === undefined) {
    state.note = 'There is no bookmark; CTRL-X sets one';
    return;
  }
  if (isSameSearch(state.query, bookmark.query)) goTo(state, bookmark.top);
  else state.nextTop = bookmark.top;
  state.query = bookmark.query;
  state.history = [...bookmark.history];
}
