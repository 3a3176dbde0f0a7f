import type { LineBuffer } from './line-buffer.js';

/** Finds line numbers on request, by counting terminators from the last line whose number is known. */
export class LineCounter {
  readonly #buffer: LineBuffer;
  #offset = 0;
  #number = 1;

  constructor(buffer: LineBuffer) {
    this.#buffer = buffer;
  }

  /** Records the number of the line at an offset. */
  set(offset: number, number: number): void {
    this.#offset = offset;
    this.#number = number;
  }

  /** The number of the line at an address. The last known line must still be in the buffer. */
  numberAt(start: number): number {
    const buffer = this.#buffer;
    const known = this.#offset - buffer.shift;
    this.#number += start >= known ? buffer.countLines(known, start) : -buffer.countLines(start, known);
    this.#offset = start + buffer.shift;
    return this.#number;
  }
}
