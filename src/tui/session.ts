// The event loop of -Q: a key changes the state, and then the screen and the searches are brought up to date.
import { describeError, errorCode, SearchError } from '../base/errors.js';
import { draw } from './draw/draw.js';
import type { Theme } from './draw/highlight.js';
import { SearchController, type SearchServices } from './search/controller.js';
import type { RunningSearch } from './search/running-search.js';
import { press } from './state/keymap.js';
import type { Query } from './state/query.js';
import { currentRow, firstState, type Selection } from './state/state.js';
import type { Key } from './terminal/keys.js';
import { Terminal } from './terminal/terminal.js';
import { viewRow } from './view/view-row.js';

/** How a session ended, if not by an error. */
export type SessionEnd =
  | { readonly kind: 'quit'; readonly search: RunningSearch | undefined; readonly selection: Selection }
  | { readonly kind: 'signal'; readonly signal: NodeJS.Signals };

export type Services = Pick<SearchServices, 'resolve' | 'start'>;

/** The shortest time between redraws while results arrive. A key press redraws at once. */
const FRAME_MS = 16;
const SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const;
/** Keys pressed in a viewer send these signals to this process too, where they must be ignored. */
const SIGNALS_FROM_KEYS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
/** How long they are still ignored afterwards: the viewer's exit can be reported before the signal that caused it. */
const SIGNAL_LAG_MS = 500;

/** Restores the terminal, however the session ends. */
export async function runSession(query: Query, theme: Theme, services: Services): Promise<SessionEnd> {
  let finish!: (end: SessionEnd) => void;
  let fail!: (error: unknown) => void;
  const end = new Promise<SessionEnd>((resolve, reject) => ([finish, fail] = [resolve, reject]));
  const ended = new AbortController();
  let frameTimer: NodeJS.Timeout | undefined;
  /** When the last viewer ended; Infinity while it runs. */
  let viewedUntil = -Infinity;

  const closed = (): void => finish({ kind: 'signal', signal: 'SIGHUP' });
  const terminal = new Terminal({ keys: pressAll, resized: redraw, closed });
  const state = firstState(query, terminal.size);
  const changed = (): void => void (frameTimer ??= setTimeout(drawFrame, FRAME_MS));
  const controller = new SearchController(state, { ...services, changed, fail });

  function pressAll(keys: readonly Key[]): void {
    for (const key of keys) {
      const request = press(state, key);
      if (request === 'interrupt') return finish({ kind: 'signal', signal: 'SIGINT' });
      if (request === 'quit') return finish({ kind: 'quit', search: controller.shown, selection: state.selection });
      if (request === 'view') return void view().catch(fail);
      if (request === 'refresh') {
        controller.invalidate();
        terminal.invalidate();
      }
    }
    drawFrame();
    controller.update();
  }

  function redraw(): void {
    state.size = terminal.size;
    terminal.invalidate();
    pressAll([]);
  }

  function drawFrame(): void {
    clearTimeout(frameTimer);
    frameTimer = undefined;
    terminal.show(draw(state, theme));
  }

  async function view(): Promise<void> {
    const row = currentRow(state);
    if (row === undefined || controller.shown === undefined || viewedUntil === Infinity) return;
    viewedUntil = Infinity;
    try {
      const context = { plan: controller.shown.plan, start: services.start, terminal, signal: ended.signal };
      if (await viewRow(row, state.query.settings.view, context)) controller.invalidate();
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      state.note = describeError(error);
    }
    viewedUntil = performance.now();
    if (!ended.signal.aborted) redraw();
  }

  function onSignal(signal: NodeJS.Signals): void {
    const isForViewer = SIGNALS_FROM_KEYS.includes(signal) && performance.now() < viewedUntil + SIGNAL_LAG_MS;
    if (!isForViewer) finish({ kind: 'signal', signal });
  }

  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('uncaughtException', fail);
  try {
    terminal.enter();
    return await end;
  } finally {
    ended.abort();
    terminal.close();
    controller.stopBackgroundSearches();
    process.off('uncaughtException', fail);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
