import type { Warning } from '../../base/errors.js';
import { displayName, type Source } from '../../input/receiver.js';
import type { Totals } from '../../output/destination.js';
import type { HostEvent } from '../../schedule/host.js';
import type { Plan } from '../../schedule/plan.js';
import type { Results } from '../state/state.js';
import { type Row, RowSplitter } from './rows.js';

/** Unless it `follows` piped input, a search ends with what has arrived so far. */
export type StartSearch = (plan: Plan, signal: AbortSignal, follows: boolean) => AsyncIterator<HostEvent>;

/** How much output is kept ready beyond the wanted rows. Most searches end within it, and so get their counts. */
const READ_AHEAD_BYTES = 2 << 20;

/** A running search and its rows. It pauses the search when it is far enough ahead of the reader. */
export class Feed implements Results {
  readonly plan: Plan;
  readonly rows: Row[] = [];
  phase: Results['phase'] = 'paused';
  sources = 0;
  totals: Totals | undefined;
  warnings = 0;
  lastWarning: Warning | undefined;

  readonly #abort = new AbortController();
  readonly #events: AsyncIterator<HostEvent>;
  readonly #splitter: RowSplitter;
  readonly #only: string | undefined;
  #isSkipping = false;
  #wanted = 0;
  #filling: Promise<void> = Promise.resolve();

  /** With `only`, the other members of that source's archive are left out. */
  constructor(plan: Plan, start: StartSearch, only?: Source) {
    const { terminator, nullAfterName, report } = plan.output;
    this.plan = plan;
    this.#events = start(plan, this.#abort.signal, only === undefined);
    this.#splitter = new RowSplitter(terminator === 0 || (nullAfterName && report.startsWith('files')));
    this.#only = only && displayName({ ...only, path: '' });
  }

  /** Searches on until it is well past `count` rows. Rejects if the search fails, unless an earlier call will. */
  async want(count: number, onChange?: () => void): Promise<void> {
    this.#wanted = count;
    if (this.phase === 'paused' && !this.#hasEnough()) await (this.#filling = this.#fill(onChange));
  }

  /** Every row, to the end of the search. Those that were not known yet are not kept. */
  async *drain(): AsyncGenerator<readonly Row[]> {
    yield this.rows.splice(0);
    this.#wanted = -1;
    await this.#filling;
    yield this.rows.splice(0);
    while (this.phase === 'paused') yield await this.#next();
  }

  stop(): void {
    if (this.phase !== 'done') this.phase = 'stopped';
    this.#abort.abort();
  }

  #isDropped(): boolean {
    return this.phase === 'stopped';
  }

  #hasEnough(): boolean {
    const { rows } = this;
    if (this.#wanted < 0) return true;
    return rows.length > this.#wanted && rows[rows.length - 1].offset - rows[this.#wanted].offset >= READ_AHEAD_BYTES;
  }

  async #fill(onChange?: () => void): Promise<void> {
    this.phase = 'running';
    while (this.phase === 'running') {
      for (const row of await this.#next()) this.rows.push(row);
      if (this.phase === 'running' && this.#hasEnough()) this.phase = 'paused';
      if (!this.#isDropped()) onChange?.();
    }
  }

  async #next(): Promise<Row[]> {
    try {
      const next = await this.#events.next();
      return next.done || this.#abort.signal.aborted ? [] : this.#take(next.value);
    } catch (error) {
      if (this.#abort.signal.aborted) return [];
      this.stop();
      throw error;
    }
  }

  #take(event: HostEvent): Row[] {
    switch (event.kind) {
      case 'output':
        return this.#isSkipping ? [] : this.#splitter.push(event.bytes);
      case 'source':
        this.sources++;
        this.#isSkipping = this.#only !== undefined && this.#only !== displayName({ ...event.source, path: '' });
        this.#splitter.open(event.source);
        return [];
      case 'warning':
        this.warnings++;
        this.lastWarning = event.warning;
        return [];
      case 'notice':
        this.lastWarning ??= event.warning;
        return [];
      case 'progress':
        return [];
      case 'done':
        this.totals = event.result.totals;
        this.stop();
        this.phase = 'done';
        return this.#splitter.end();
    }
  }
}
