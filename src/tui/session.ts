// Joins the terminal, the state and the searches.
import { describeError, errorCode, SearchError } from '../base/errors.js';
import { draw } from './draw/draw.js';
import type { Theme } from './draw/theme.js';
import type { Feed } from './search/feed.js';
import { Searches, type SearchServices } from './search/searches.js';
import { press } from './state/keymap.js';
import type { Query } from './state/query.js';
import { currentRow, firstState, type Selection, type State } from './state/state.js';
import type { Key } from './terminal/keys.js';
import { type Picture, repaint } from './terminal/screen.js';
import { Terminal } from './terminal/terminal.js';
import { viewRow } from './view/view-row.js';

/** How a session ends, short of an error. */
export type Ending =
  | { readonly kind: 'quit'; readonly feed: Feed | undefined; readonly selection: Selection }
  | { readonly kind: 'signal'; readonly signal: NodeJS.Signals };

export type Services = Pick<SearchServices, 'resolve' | 'start'>;

/** While results stream in, the screen is drawn no more often than this. A key is answered at once. */
const FRAME_MS = 16;
const SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGINT', 'SIGQUIT'] as const;
/** The terminal sends these to a pager and to us alike. */
const SIGNALS_FROM_KEYS: readonly NodeJS.Signals[] = ['SIGINT', 'SIGQUIT'];
/** The pager's exit may be heard before the signal that caused it. */
const SIGNAL_LAG_MS = 500;

export class Session {
  readonly #terminal: Terminal;
  readonly #state: State;
  readonly #searches: Searches;
  readonly #services: Services;
  readonly #theme: Theme;
  readonly #ended = new AbortController();
  #finish: (ending: Ending) => void = () => undefined;
  #fail: (error: unknown) => void = () => undefined;
  #picture: Picture | undefined;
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
    this.#searches = new Searches(this.#state, { ...services, changed, fail: (error) => this.#fail(error) });
  }

  /** However it ends, the terminal is as it was. */
  async run(): Promise<Ending> {
    const ending = new Promise<Ending>((resolve, reject) => ([this.#finish, this.#fail] = [resolve, reject]));
    const onSignal = (signal: NodeJS.Signals): void => {
      const isViewers = this.#isViewing || performance.now() - this.#viewedAt < SIGNAL_LAG_MS;
      if (!(isViewers && SIGNALS_FROM_KEYS.includes(signal))) this.#finish({ kind: 'signal', signal });
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    process.on('uncaughtException', this.#fail);
    try {
      this.#terminal.enter();
      return await ending;
    } finally {
      this.#ended.abort();
      this.#terminal.close();
      this.#searches.stopOthers();
      process.off('uncaughtException', this.#fail);
      for (const signal of SIGNALS) process.off(signal, onSignal);
    }
  }

  #press(keys: readonly Key[]): void {
    for (const key of keys) {
      const request = press(this.#state, key);
      if (request === 'interrupt') return this.#finish({ kind: 'signal', signal: 'SIGINT' });
      if (request === 'quit')
        return this.#finish({ kind: 'quit', feed: this.#searches.shown, selection: this.#state.selection });
      if (request === 'view') return void this.#view().catch(this.#fail);
      if (request === 'refresh') {
        this.#searches.expire();
        this.#picture = undefined;
      }
    }
    this.#draw();
    this.#searches.update();
  }

  #redraw(): void {
    this.#state.size = this.#terminal.size;
    this.#picture = undefined;
    this.#press([]);
  }

  #draw(): void {
    clearTimeout(this.#frameTimer);
    this.#frameTimer = undefined;
    const picture = draw(this.#state, this.#theme);
    this.#terminal.write(repaint(this.#picture, picture));
    this.#picture = picture;
  }

  async #view(): Promise<void> {
    const row = currentRow(this.#state);
    const { shown } = this.#searches;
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
      if (hasChanged) this.#searches.expire();
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      this.#state.note = describeError(error);
    }
    this.#isViewing = false;
    this.#viewedAt = performance.now();
    if (!this.#ended.signal.aborted) this.#redraw();
  }
}
