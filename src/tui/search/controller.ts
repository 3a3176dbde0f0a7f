// Runs the searches behind the screen. The controller starts a `RunningSearch` for the results and one for the preview,
// with plans from `plans.ts`. Each splits its output into rows (`rows.ts`). Piped input is replayed to every search
// from an `InputCache`.
import { describeError, PatternError, SearchError } from '../../base/errors.js';
import { displayName } from '../../input/receiver.js';
import type { Settings } from '../../options/settings.js';
import type { Plan } from '../../schedule/plan.js';
import { textOf } from '../state/line-editor.js';
import { isSameSearch, type Query, settingsOf } from '../state/query.js';
import { currentIndex, currentRow, layoutOf, NO_RESULTS, showResults, type State } from '../state/state.js';
import { RunningSearch, type StartSearch } from './running-search.js';
import { previewPlan, screenPlan } from './plans.js';

export interface SearchServices {
  resolve(settings: Settings): Promise<Plan>;
  readonly start: StartSearch;
  /** Called when a search has changed the state. */
  changed(): void;
  /** Called with an unexpected error, which is a bug. */
  fail(error: unknown): void;
}

/** The unit of --delay, and the default delay, which is just long enough to start one search for a burst of keys. */
const DELAY_UNIT_MS = 100;
const DEFAULT_DELAY_MS = 10;

/** Starts and stops searches so that the results and the preview match the state. */
export class SearchController {
  /** The search whose rows are on the screen. */
  shown: RunningSearch | undefined;

  readonly #state: State;
  readonly #services: SearchServices;
  #query: Query | undefined;
  #timer: NodeJS.Timeout | undefined;
  #latest: RunningSearch | undefined;
  #preview: RunningSearch | undefined;
  #previewKey = '';

  constructor(state: State, services: SearchServices) {
    this.#state = state;
    this.#services = services;
  }

  /** Call it after every change of the state. */
  update(): void {
    const { query } = this.#state;
    if (this.#query === undefined || !isSameSearch(this.#query, query)) this.#schedule(query);
    else if (this.#latest) this.#loadVisibleRows(this.#latest);
    this.#updatePreview();
  }

  /** Makes the next `update` repeat the search, at the same scroll position. */
  invalidate(): void {
    this.#query = undefined;
    this.#state.nextTop = currentIndex(this.#state);
  }

  /** Stops all but the search on the screen, which the selection may still need. */
  stopBackgroundSearches(): void {
    clearTimeout(this.#timer);
    this.#query = undefined;
    if (this.#latest !== this.shown) this.#latest?.stop();
    this.#preview?.stop();
  }

  #schedule(query: Query): void {
    const { delay } = query.settings;
    const wait = this.#query === undefined ? 0 : delay === undefined ? DEFAULT_DELAY_MS : delay * DELAY_UNIT_MS;
    clearTimeout(this.#timer);
    this.#latest?.stop();
    this.#latest = undefined;
    this.#query = query;
    this.#timer = setTimeout(
      () => void this.#start(query).catch((error) => this.#report(error)),
      Math.min(wait, 2 ** 30),
    );
  }

  async #start(query: Query): Promise<void> {
    const plan = screenPlan(await this.#services.resolve(settingsOf(query)));
    if (query !== this.#query) return;
    this.#latest = new RunningSearch(plan, this.#services.start);
    this.#loadVisibleRows(this.#latest);
  }

  /**
   * Keeps the old rows until the new search reports something, so that an invalid pattern does not clear the screen.
   */
  #loadVisibleRows(search: RunningSearch): void {
    const state = this.#state;
    const first = search === this.shown ? Math.max(state.top, currentIndex(state)) : state.nextTop;
    const onChange = (): void => {
      if (search !== this.shown) {
        this.shown = search;
        this.#previewKey = '';
        state.fault = undefined;
        showResults(state, search);
      }
      this.#updatePreview();
      this.#services.changed();
    };
    search.loadRows(first + state.size.rows, onChange).catch((error) => this.#report(error));
  }

  #report(error: unknown): void {
    if (!(error instanceof SearchError)) return this.#services.fail(error);
    const pattern = textOf(this.#state.query.pattern);
    const start = error instanceof PatternError ? pattern.indexOf(error.pattern) : -1;
    const position = error instanceof PatternError && start >= 0 ? start + error.position : undefined;
    this.#state.fault = { message: describeError(error), position };
    this.#services.changed();
  }

  #updatePreview(): void {
    const state = this.#state;
    const height = layoutOf(state).preview;
    const { source, line } = (height > 0 && currentRow(state)) || {};
    const key = source ? `${displayName(source)}:${line}:${height}` : 'none';
    if (key === this.#previewKey) return;
    this.#previewKey = key;
    this.#preview?.stop();
    if (source === undefined || this.shown === undefined) return void (state.preview = NO_RESULTS);

    const search = new RunningSearch(previewPlan(this.shown.plan, source, line, height), this.#services.start, source);
    this.#preview = search;
    const onChange = (): void => {
      if (search.rows.length === 0 && search.phase === 'running') return;
      state.preview = search;
      this.#services.changed();
    };
    search.loadRows(height, onChange).catch((error) => this.#report(error));
  }
}
