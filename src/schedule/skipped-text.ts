import type { Summary } from '../search/sink.js';
import type { Listener } from './threads/task.js';

/**
 * Counts the files and lines that were skipped because they cannot match. A run of such files costs one `endSource`. That
 * also keeps the listeners out of the loop for such files, which V8 would compile anew each time that it meets another.
 */
export class SkippedText {
  readonly #listener: Listener;
  #files = 0;
  #bytes = 0;
  /** Of the current source. */
  #emptiedBytes = 0;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  add(bytes: number, files = 1): void {
    this.#files += files;
    this.#bytes += bytes;
  }

  addEmptied(bytes: number): void {
    this.#emptiedBytes += bytes;
  }

  /** The current source's summary, with the bytes that the searcher did not get. */
  completed(summary: Summary): Summary {
    const emptied = this.#emptiedBytes;
    this.#emptiedBytes = 0;
    return emptied === 0 ? summary : { ...summary, bytes: summary.bytes + emptied };
  }

  /** Must come before anything is reported of the next file. */
  report(): void {
    if (this.#files === 0) return;
    this.#listener.endSource({ count: 0, bestCost: Infinity, bytes: this.#bytes }, this.#files);
    this.#files = this.#bytes = 0;
  }
}
