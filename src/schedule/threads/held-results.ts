import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import { copyShared } from '../copy-shared.js';
import { MAX_HELD_BYTES } from '../tuning.js';
import type { Collector, Listener, Note } from './task.js';

/**
 * Holds back the results of one batch until its end, so that it can still be dropped and processed again. That happens when
 * its worker is dismissed, and when it has passed the collector's limit, which it could not know ahead of its turn.
 */
export class HeldResults implements Listener {
  readonly #collector: Collector;
  #calls: (() => void)[] = [];
  #count = 0;
  #bytes = 0;

  constructor(collector: Collector) {
    this.#collector = collector;
  }

  get isOverflowing(): boolean {
    return this.#bytes > MAX_HELD_BYTES;
  }

  open(source: Source): void {
    this.#hold(() => this.#collector.open(source));
  }

  write(bytes: Uint8Array): void {
    this.#bytes += bytes.length;
    if (!this.#isValid) return;
    const copy = Buffer.allocUnsafe(bytes.length);
    copyShared(bytes, copy, 0);
    this.#hold(() => this.#collector.write(copy));
  }

  note(note: Note): void {
    // A task may not repeat such a notice, so it must not be dropped.
    if (note.kind === 'notice-once') this.#collector.note(note);
    else this.#hold(() => this.#collector.note(note));
  }

  endSource(summary: Summary, sources?: number): void {
    this.#count += summary.count;
    this.#hold(() => this.#collector.endSource(summary, sources));
  }

  /** Ends the batch: passes its results on and returns true, or drops them. */
  release(): boolean {
    const isValid = this.#isValid;
    if (isValid) for (const call of this.#calls) call();
    [this.#calls, this.#count, this.#bytes] = [[], 0, 0];
    return isValid;
  }

  get #isValid(): boolean {
    return this.#count < (this.#collector.countLeft ?? Infinity) && !this.isOverflowing;
  }

  #hold(call: () => void): void {
    if (this.#isValid) this.#calls.push(call);
  }
}
