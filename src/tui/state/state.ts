// All that the screen shows, as plain data. `keymap.ts` changes it and `draw/` renders it. Neither uses the terminal,
// so both can be tested without one.
import type { Warning } from '../../base/errors.js';
import type { LeftOut } from '../../base/left-out.js';
import type { Totals } from '../../output/destination.js';
import type { Row } from '../search/rows.js';
import type { Size } from '../terminal/terminal.js';
import type { Query } from './query.js';

/** The output of one search, which grows while it runs. */
export interface Results {
  readonly rows: readonly Row[];
  /** `paused`: enough has been found for now. `stopped`: it was cancelled, or failed. */
  readonly phase: 'running' | 'paused' | 'stopped' | 'done';
  /** How many sources have rows. */
  readonly sources: number;
  /** Known once it is done. */
  readonly totals?: Totals;
  readonly leftOut?: LeftOut;
  readonly warnings: number;
  readonly lastWarning?: Warning;
}

export const NO_RESULTS: Results = { rows: [], phase: 'stopped', sources: 0, warnings: 0 };

/** The rows to print on exit. With `all`, which includes rows not yet found, `flipped` holds the unselected ones. */
export interface Selection {
  readonly all: boolean;
  readonly flipped: Set<number>;
}

/** What the keys act on: one of the two prompts, or the rows. */
export type Mode = 'pattern' | 'globs' | 'select';

/** A search, and the row of its results that was at the top. */
export interface Position {
  readonly query: Query;
  readonly top: number;
}

export interface State {
  size: Size;
  query: Query;
  /** What Shift-Tab goes back to, latest last. */
  history: Position[];
  /** What CTRL-R goes back to. */
  bookmark?: Position & { readonly history: readonly Position[] };
  mode: Mode;
  /** The help screen or the exit question, either of which takes the next key. */
  overlay?: 'help' | 'confirm';
  /** CTRL-O was pressed, so the next key is read as if ALT were held. */
  awaitsAltKey: boolean;

  results: Results;
  /** The error in the current query. The previous results stay on the screen. */
  fault?: { readonly message: string; readonly position?: number };
  /** A message that lasts until the next key. */
  note?: string;
  /** The first row and column on the screen. The search may not have reached that row yet. */
  top: number;
  left: number;
  /** The value of `top` once the next search's results are shown. */
  nextTop: number;
  /** The row under the cursor while selecting. */
  cursor: number;
  selection: Selection;
  helpTop: number;

  isSplit: boolean;
  preview: Results;
}

export function firstState(query: Query, size: Size): State {
  // prettier-ignore
  return {
    size, query, history: [], mode: 'pattern', awaitsAltKey: false,
    results: NO_RESULTS, top: 0, left: 0, nextTop: 0, cursor: 0, selection: selectionOf(false), helpTop: 0,
    isSplit: query.settings.split, preview: NO_RESULTS,
  };
}

export function showResults(state: State, results: Results): void {
  const { nextTop } = state;
  const fresh: Partial<State> = { results, top: nextTop, cursor: nextTop, nextTop: 0, selection: selectionOf(false) };
  Object.assign(state, fresh);
}

export function selectionOf(all: boolean): Selection {
  return { all, flipped: new Set() };
}

export function isSelected({ all, flipped }: Selection, index: number): boolean {
  return all !== flipped.has(index);
}

const MIN_SPLIT_SIZE = 5;

/** The heights of the two panes. The prompt, the status line and the preview's title take a row each. */
export function layoutOf({ size, isSplit }: State): { readonly results: number; readonly preview: number } {
  const body = Math.max(size.rows - 2, 0);
  const preview = isSplit && body >= MIN_SPLIT_SIZE ? Math.floor(body / 2) : 0;
  return { results: preview === 0 ? body : body - preview - 1, preview };
}

/** Limits an index to the rows that exist. */
export function clampRow({ results }: State, index: number): number {
  return Math.max(Math.min(index, results.rows.length - 1), 0);
}

export function currentIndex(state: State): number {
  return clampRow(state, state.mode === 'select' ? state.cursor : state.top);
}

/** The first row on the screen, which while selecting follows the cursor. */
export function firstVisible(state: State): number {
  const current = currentIndex(state);
  return Math.max(Math.min(state.top, current), current - Math.max(layoutOf(state).results - 1, 0));
}

/** The row that Tab, the preview and the viewer use. For a blank row or a heading, it is the next matching line. */
export function currentRow(state: State): Row | undefined {
  const index = currentIndex(state);
  const rows = state.results.rows.slice(index, index + 3).filter(({ source }) => source !== undefined);
  return rows.find(({ source, line }) => source === rows[0].source && line !== undefined) ?? rows.at(0);
}
