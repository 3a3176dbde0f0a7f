import type { Source } from '../input/receiver.js';
import type { Destination, Frame, Totals } from '../output/destination.js';
import type { Renderer } from '../output/renderer.js';
import type { Summary } from '../search/sink.js';
import type { SearchHooks } from './hooks.js';
import { OutputBuffer } from './output-buffer.js';
import type { Plan } from './plan.js';
import type { Collector, Note } from './threads/task.js';

/** How long output may wait for more, and how often progress is told. */
const PULSE_MS = 25;

/** The end of every thread's chain: it frames and writes the sources, sums them up, and says when enough is found. */
export class Report implements Collector {
  warnings = 0;
  readonly frame: Frame;
  readonly #plan: Plan;
  readonly #hooks: SearchHooks;
  readonly #buffer: OutputBuffer;
  readonly #sums = { sourcesSearched: 0, sourcesSelected: 0, count: 0, bytes: 0 };
  readonly #countDirectories: () => number;
  readonly #adviceGiven = new Set<string>();
  #sourcesReported = 0;
  #isOpen = false;
  #isOver = false;
  #nextPulse = Date.now() + PULSE_MS;

  constructor(
    plan: Plan,
    renderer: Renderer,
    destination: Destination,
    hooks: SearchHooks,
    countDirectories: () => number,
  ) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#buffer = new OutputBuffer(destination);
    this.#countDirectories = countDirectories;
    this.frame = renderer.createFrame(this.#buffer);
  }

  get isDone(): boolean {
    return this.#isOver || this.#buffer.fault !== undefined;
  }

  get totals(): Totals {
    return { ...this.#sums, directories: this.#countDirectories() };
  }

  open(source: Source): void {
    if (this.#isOver) return;
    this.#isOpen = true;
    if (this.#hooks.opened) {
      this.#buffer.flush();
      this.#hooks.opened(source);
    }
    this.frame.open(source);
  }

  write(bytes: Uint8Array): void {
    if (this.#isOver) return;
    this.frame.write(bytes);
    if (this.#hooks.lineBuffered) this.#buffer.flush();
  }

  note(note: Note): void {
    if (!('warning' in note)) return;
    const { kind, warning } = note;
    if (kind === 'advice' && this.#adviceGiven.has(warning.message)) return;
    if (kind === 'advice') this.#adviceGiven.add(warning.message);
    this.#buffer.flush();
    if (this.isDone) return;
    if (kind !== 'warning') return this.#hooks.notify?.(warning);
    this.warnings++;
    this.#hooks.warn(warning);
  }

  endSource({ count, bytes }: Summary, sources = 1): void {
    if (this.#isOver) return;
    const sums = this.#sums;
    sums.sourcesSearched += sources;
    sums.bytes += bytes;
    if (count === 0 && !this.#isOpen) return;
    sums.count += count;
    if (count > 0) sums.sourcesSelected++;
    const { report } = this.#plan.output;
    if (this.#isOpen || report !== 'files-without-match') this.#sourcesReported++;
    this.#isOpen = false;
    this.#isOver = report === 'quiet' || this.#sourcesReported >= this.#plan.maxFiles;
  }

  checkpoint(): void {
    if (this.#hooks.isCancelled?.()) this.#isOver = true;
    const now = Date.now();
    // The clock may be set back.
    if (now < this.#nextPulse && now >= this.#nextPulse - PULSE_MS) return;
    this.#nextPulse = now + PULSE_MS;
    this.#buffer.flush();
    this.#hooks.progress?.(this.totals);
  }

  beforeWait(): void {
    this.#buffer.flush();
    // This may be the last word for long, and shows that a search with no output yet has begun.
    this.#hooks.progress?.(this.totals);
    this.#hooks.beforeWait?.();
  }

  /** Writes what is left, and throws what the destination has thrown, if anything. */
  close(): void {
    this.#buffer.flush();
    if (this.#buffer.fault) throw this.#buffer.fault.error;
  }
}
