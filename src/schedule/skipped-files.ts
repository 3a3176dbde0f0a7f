import type { Listener } from './threads/task.js';

/**
 * Counts the files that were skipped because they cannot match, so that a run of them costs one `endSource`. That also
 * keeps the listeners out of the loop for such files, which V8 would compile anew each time that it meets another.
 */
export class SkippedFiles {
  readonly #listener: Listener;
  #files = 0;
  #bytes = 0;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  add(bytes: number): void {
    this.#files++;
    this.#bytes += bytes;
  }

  /** Must come before anything is reported of the next file. */
  report(): void {
    if (this.#files === 0) return;
    this.#listener.endSource({ count: 0, bestCost: Infinity, bytes: this.#bytes }, this.#files);
    this.#files = this.#bytes = 0;
  }
}
