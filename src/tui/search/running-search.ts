import type { Warning } from '../../base/errors.js';
import type { LeftOut } from '../../base/left-out.js';
import { displayName, type Source } from '../../input/receiver.js';
import type { Totals } from '../../output/destination.js';
import type { HostEvent } from '../../schedule/host.js';
import type { Plan } from '../../schedule/plan.js';
import type { Results } from '../state/state.js';
import { type Row, RowSplitter } from './rows.js';

/** Starts a search. With `follows`, it waits for more piped input; without, it reads only what has arrived. */
export type StartSearch = (plan: Plan, signal: AbortSignal, follows: boolean) => AsyncIterator<HostEvent>;

/** How much output is loaded beyond the wanted rows. Most searches end within it, so their totals can be shown. */
const READ_AHEAD_BYTES = 2 << 20;

/** A search and the rows that it has found. It pauses once it is far enough ahead of the screen. */
export class RunningSearch implements Results {
  readonly plan: Plan;
  readonly rows: Row[] = [];
  phase: Results['phase'] = 'paused';
  sources = 0;
  totals: Totals | undefined;
  leftOut: LeftOut | undefined;
  warnings = 0;
  lastWarning: Warning | undefined;

  readonly #abort = new AbortController();
  readonly #events: AsyncIterator<HostEvent>;
  readonly #splitter: RowSplitter;
  readonly #memberName: string | undefined;
  #isSkipping = false;
  #wantedRows = 0;
  #loading: Promise<void> = Promise.resolve();

  /** With `only`, output for the other members of that source's archive is dropped. */
  constructor(plan: Plan, start: StartSearch, only?: Source) {
    const { terminator, nullAfterName, report } = plan.output;
    this.plan = plan;
    this.#events = start(plan, this.#abort.signal, only === undefined);
    this.#splitter = new RowSplitter(terminator === 0 || (nullAfterName && report.startsWith('files')));
    this.#memberName = only && memberNameOf(only);
  }

  /** Resumes the search until it is well past `count` rows. A failure rejects only the call that resumed it. */
  async loadRows(count: number, onChange?: () => void): Promise<void> {
    this.#wantedRows = count;
    if (this.phase === 'paused' && !this.#hasEnough()) await (this.#loading = this.#load(onChange));
  }

  /** Yields every row to the end of the search, and keeps none of them, so that memory stays bounded. */
  async *drain(): AsyncGenerator<readonly Row[]> {
    yield this.rows.splice(0);
    this.#wantedRows = -1;
    await this.#loading;
    yield this.rows.splice(0);
    while (this.phase === 'paused') yield await this.#next();
  }

  stop(): void {
    if (this.phase !== 'done') this.phase = 'stopped';
    this.#abort.abort();
  }

  #isStopped(): boolean {
    return this.phase === 'stopped';
  }

  #hasEnough(): boolean {
    const { rows } = this;
    if (this.#wantedRows < 0) return true;
    return (
      rows.length > this.#wantedRows && rows[rows.length - 1].offset - rows[this.#wantedRows].offset >= READ_AHEAD_BYTES
    );
  }

  async #load(onChange?: () => void): Promise<void> {
    this.phase = 'running';
    while (this.phase === 'running') {
      for (const row of await this.#next()) this.rows.push(row);
      if (this.phase === 'running' && this.#hasEnough()) this.phase = 'paused';
      if (!this.#isStopped()) onChange?.();
    }
  }

  async #next(): Promise<Row[]> {
    try {
      const next = await this.#events.next();
      return next.done || this.#abort.signal.aborted ? [] : this.#handle(next.value);
    } catch (error) {
      if (this.#abort.signal.aborted) return [];
      this.stop();
      throw error;
    }
  }

  #handle(event: HostEvent): Row[] {
    if (event.kind === 'output') return this.#isSkipping ? [] : this.#splitter.push(event.bytes);
    if (event.kind === 'source') {
      this.sources++;
      this.#isSkipping = this.#memberName !== undefined && this.#memberName !== memberNameOf(event.source);
      this.#splitter.open(event.source);
    } else if (event.kind === 'warning') {
      this.warnings++;
      this.lastWarning = event.warning;
    } else if (event.kind === 'notice') this.lastWarning ??= event.warning;
    if (event.kind !== 'done') return [];
    this.totals = event.result.totals;
    this.leftOut = event.result.leftOut;
    this.stop();
    this.phase = 'done';
    return this.#splitter.end();
  }
}

function memberNameOf(source: Source): string {
  return displayName({ ...source, path: '' });
}
