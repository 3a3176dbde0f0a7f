import { describeError, PatternError, SearchError } from '../../base/errors.js';
import { displayName } from '../../input/receiver.js';
import type { Settings } from '../../options/settings.js';
import type { Plan } from '../../schedule/plan.js';
import { textOf } from '../state/line-editor.js';
import { isSameSearch, type Query, settingsOf } from '../state/query.js';
import { currentIndex, currentRow, layoutOf, NO_RESULTS, showResults, type State } from '../state/state.js';
import { Feed, type StartSearch } from './feed.js';
import { previewPlan, screenPlan } from './plans.js';

export interface SearchServices {
  resolve(settings: Settings): Promise<Plan>;
  readonly start: StartSearch;
  /** The state has changed. */
  changed(): void;
  /** Takes an error that is a bug of ours. */
  fail(error: unknown): void;
}

/** The unit of --delay, and the wait without it, which is just enough to gather a burst of keys. */
const DELAY_UNIT_MS = 100;
const DEFAULT_DELAY_MS = 10;

/** Keeps the results and the preview in step with the state. */
export class Searches {
  /** The search whose rows are on the screen. */
  shown: Feed | undefined;

  readonly #state: State;
  readonly #services: SearchServices;
  #query: Query | undefined;
  #timer: NodeJS.Timeout | undefined;
  #latest: Feed | undefined;
  #preview: Feed | undefined;
  #previewKey = '';

  constructor(state: State, services: SearchServices) {
    this.#state = state;
    this.#services = services;
  }

  /** Call it after every change of the state. */
  update(): void {
    const { query } = this.#state;
    if (this.#query === undefined || !isSameSearch(this.#query, query)) this.#schedule(query);
    else if (this.#latest) this.#pull(this.#latest);
    this.#updatePreview();
  }

  /** Makes the next `update` run the same query again, and keep its place. */
  expire(): void {
    this.#query = undefined;
    this.#state.nextTop = currentIndex(this.#state);
  }

  /** Stops all but the search on the screen, which the selection may still need. */
  stopOthers(): void {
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
    this.#latest = new Feed(plan, this.#services.start);
    this.#pull(this.#latest);
  }

  /** The old rows stay until the new search has sent something, which shows that its pattern was good. */
  #pull(feed: Feed): void {
    const state = this.#state;
    const first = feed === this.shown ? Math.max(state.top, currentIndex(state)) : state.nextTop;
    const onChange = (): void => {
      if (feed !== this.shown) {
        this.shown = feed;
        this.#previewKey = '';
        state.fault = undefined;
        showResults(state, feed);
      }
      this.#updatePreview();
      this.#services.changed();
    };
    feed.want(first + state.size.rows, onChange).catch((error) => this.#report(error));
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

    const feed = new Feed(previewPlan(this.shown.plan, source, line, height), this.#services.start, source);
    this.#preview = feed;
    const onChange = (): void => {
      if (feed.rows.length === 0 && feed.phase === 'running') return;
      state.preview = feed;
      this.#services.changed();
    };
    feed.want(height, onChange).catch((error) => this.#report(error));
  }
}
