import type { Warning } from '../base/errors.js';
import { NOTHING_LEFT_OUT } from '../base/left-out.js';
import type { Source } from '../input/receiver.js';
import type { Destination, Frame, Totals } from '../output/destination.js';
import type { Renderer } from '../output/renderer.js';
import type { Summary } from '../search/sink.js';
import type { SearchHooks } from './hooks.js';
import { OutputBuffer } from './output-buffer.js';
import type { Plan } from './plan.js';
import type { Collector, Note } from './threads/task.js';
import { shareOfTotal } from './total-limit.js';
import { FLUSH_INTERVAL_MS } from './tuning.js';

/** Takes the results of all threads: it frames and writes their output, keeps the totals, and says when to stop. */
export class SearchCollector implements Collector {
  warnings = 0;
  sourcesPrinted = 0;
  countLeft: number | undefined;
  /** --max-total or --max-files has ended the search. */
  stoppedEarly = false;
  readonly leftOut = { ...NOTHING_LEFT_OUT };
  readonly frame: Frame;
  readonly #plan: Plan;
  readonly #hooks: SearchHooks;
  readonly #buffer: OutputBuffer;
  readonly #sums = { sourcesSearched: 0, sourcesSelected: 0, count: 0, bytes: 0 };
  readonly #countDirectories: () => number;
  readonly #noticesShown = new Set<string>();
  #sourcesReported = 0;
  /** Of the current source. */
  #hasOutput = false;
  /** The notice that the current source's encoding was guessed, until it is known whether the source matches. */
  #guess: Warning | undefined;
  #hasShownGuess = false;
  #hasEnough = false;
  #nextFlush = Date.now() + FLUSH_INTERVAL_MS;

  constructor(
    plan: Plan,
    renderer: Renderer,
    destination: Destination,
    hooks: SearchHooks,
    countDirectories: () => number,
  ) {
    this.#plan = plan;
    this.countLeft = plan.maxTotal === Infinity ? undefined : plan.maxTotal;
    this.#hooks = hooks;
    this.#buffer = new OutputBuffer(destination);
    this.#countDirectories = countDirectories;
    this.frame = renderer.createFrame(this.#buffer);
  }

  get isDone(): boolean {
    return this.#hasEnough || this.#buffer.failure !== undefined;
  }

  get ignoresPaths(): boolean {
    return this.frame.ignoresPaths === true && this.#hooks.opened === undefined;
  }

  get totals(): Totals {
    return { ...this.#sums, directories: this.#countDirectories() };
  }

  open(source: Source): void {
    if (this.#hasEnough) return;
    this.#hasOutput = true;
    this.sourcesPrinted++;
    this.#showGuessWithLines();
    if (this.#hooks.opened) {
      this.#buffer.flush();
      this.#hooks.opened(source);
    }
    this.frame.open(source);
  }

  write(bytes: Uint8Array): void {
    if (this.#hasEnough) return;
    this.frame.write(bytes);
    if (this.#hooks.lineBuffered) this.#buffer.flush();
  }

  note(note: Note): void {
    if (note.kind === 'left-out' && !this.#hasEnough) this.leftOut[note.reason]++;
    if (!('warning' in note)) return;
    const { kind, warning } = note;
    if (kind === 'encoding-guess') {
      this.#guess = warning;
      return this.#showGuessWithLines();
    }
    if (kind === 'notice-once' && this.#noticesShown.has(warning.message)) return;
    if (kind === 'notice-once') this.#noticesShown.add(warning.message);
    this.#buffer.flush();
    if (this.isDone) return;
    if (kind !== 'warning') return this.#hooks.notify?.(warning);
    this.warnings++;
    this.#hooks.warn(warning);
  }

  endSource(summary: Summary, sources = 1): void {
    const { count, bytes } = summary;
    if (this.#hasEnough) return;
    this.frame.endSource?.(summary);
    if (count > 0 && this.#hasOutput) this.#showGuess();
    this.#guess = undefined;
    const sums = this.#sums;
    sums.sourcesSearched += sources;
    sums.bytes += bytes;
    if (count === 0 && !this.#hasOutput) return;
    sums.count += count;
    if (count > 0) sums.sourcesSelected++;
    const { report } = this.#plan.output;
    if (this.#hasOutput || report !== 'files-without-match') this.#sourcesReported++;
    this.#hasOutput = false;
    if (this.countLeft !== undefined) this.countLeft -= shareOfTotal(this.#plan.select, count);
    this.stoppedEarly = (this.countLeft ?? 1) <= 0 || this.#sourcesReported >= this.#plan.maxFiles;
    this.#hasEnough = report === 'quiet' || this.stoppedEarly;
  }

  checkpoint(): void {
    if (this.#hooks.isCancelled?.()) this.#hasEnough = true;
    const now = Date.now();
    // The clock may be set back.
    if (now < this.#nextFlush && now >= this.#nextFlush - FLUSH_INTERVAL_MS) return;
    this.#nextFlush = now + FLUSH_INTERVAL_MS;
    this.#buffer.flush();
    this.#hooks.progress?.(this.totals);
  }

  beforeWait(): void {
    this.#buffer.flush();
    // No other report may come for long, and this one shows that a search with no output yet has begun.
    this.#hooks.progress?.(this.totals);
    this.#hooks.beforeWait?.();
  }

  pause(): Promise<void> | undefined {
    return this.#hooks.pause?.();
  }

  /** Writes what is left, and throws what the destination has thrown, if anything. */
  close(): void {
    this.#buffer.flush();
    if (this.#buffer.failure) throw this.#buffer.failure.error;
  }

  /** Printed lines show at once that a source matches. A count or a name may also be printed for one that does not. */
  #showGuessWithLines(): void {
    if (this.#hasOutput && this.#plan.output.report === 'lines') this.#showGuess();
  }

  #showGuess(): void {
    if (this.#guess === undefined || this.#hasShownGuess) return;
    this.#hasShownGuess = true;
    this.note({ kind: 'notice', warning: this.#guess });
  }
}
