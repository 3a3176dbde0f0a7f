// The event loop of -Q: a key changes the state, and then the screen and the searches are brought up to date.
import { describeError, errorCode, SearchError } from '../base/errors.js';
import { draw } from './draw/draw.js';
import type { Theme } from './draw/theme.js';
import type { RunningSearch } from './search/running-search.js';
import { SearchController, type SearchServices } from './search/controller.js';
import { press } from './state/keymap.js';
import type { Query } from './state/query.js';
import { currentRow, firstState, type Selection, type State } from './state/state.js';
import type { Key } from './terminal/keys.js';
import { type ScreenContent, repaint } from './terminal/screen.js';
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

export class Session {
  readonly #terminal: Terminal;
  readonly #state: State;
  readonly #controller: SearchController;
  readonly #services: Services;
  readonly #theme: Theme;
  readonly #ended = new AbortController();
  #finish: (end: SessionEnd) => void = () => undefined;
  #fail: (error: unknown) => void = () => undefined;
  #content: ScreenContent | undefined;
  #frameTimer: NodeJS.Timeout | undefined;
  #isViewing = false;
  #viewedAt = -Infinity;

  constructor(query: Query, theme: Theme, services: Services) {
    this.#terminal = new Terminal({
      keys: (keys) => this.#press(keys),
      resized: () => this.#redraw(),
      closed: () => this.#finish({ kind: 'signal', signal: 'SIGHUP' }),
    });
    this.#state = firstState(query, this.#terminal.size);
    this.#services = services;
    this.#theme = theme;
    const changed = (): void => void (this.#frameTimer ??= setTimeout(() => this.#draw(), FRAME_MS));
    this.#controller = new SearchController(this.#state, { ...services, changed, fail: (error) => this.#fail(error) });
  }

  /** Restores the terminal, however the session ends. */
  async run(): Promise<SessionEnd> {
    const end = new Promise<SessionEnd>((resolve, reject) => ([this.#finish, this.#fail] = [resolve, reject]));
    const onSignal = (signal: NodeJS.Signals): void => {
      const isForViewer = this.#isViewing || performance.now() - this.#viewedAt < SIGNAL_LAG_MS;
      if (!(isForViewer && SIGNALS_FROM_KEYS.includes(signal))) this.#finish({ kind: 'signal', signal });
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    process.on('uncaughtException', this.#fail);
    try {
      this.#terminal.enter();
      return await end;
    } finally {
      this.#ended.abort();
      this.#terminal.close();
      this.#controller.stopBackgroundSearches();
      process.off('uncaughtException', this.#fail);
      for (const signal of SIGNALS) process.off(signal, onSignal);
    }
  }

  #press(keys: readonly Key[]): void {
    for (const key of keys) {
      const request = press(this.#state, key);
      if (request === 'interrupt') return this.#finish({ kind: 'signal', signal: 'SIGINT' });
      if (request === 'quit')
        return this.#finish({ kind: 'quit', search: this.#controller.shown, selection: this.#state.selection });
      if (request === 'view') return void this.#view().catch(this.#fail);
      if (request === 'refresh') {
        this.#controller.invalidate();
        this.#content = undefined;
      }
    }
    this.#draw();
    this.#controller.update();
  }

  #redraw(): void {
    this.#state.size = this.#terminal.size;
    this.#content = undefined;
    this.#press([]);
  }

  #draw(): void {
    clearTimeout(this.#frameTimer);
    this.#frameTimer = undefined;
    const content = draw(this.#state, this.#theme);
    this.#terminal.write(repaint(this.#content, content));
    this.#content = content;
  }

  async #view(): Promise<void> {
    const row = currentRow(this.#state);
    const { shown } = this.#controller;
    if (row === undefined || shown === undefined || this.#isViewing) return;
    this.#isViewing = true;
    try {
      const { view } = this.#state.query.settings;
      const context = {
        plan: shown.plan,
        start: this.#services.start,
        terminal: this.#terminal,
        signal: this.#ended.signal,
      };
      const hasChanged = await viewRow(row, view, context);
      if (hasChanged) this.#controller.invalidate();
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      this.#state.note = describeError(error);
    }
    this.#isViewing = false;
    this.#viewedAt = performance.now();
    if (!this.#ended.signal.aborted) this.#redraw();
  }
}
