import type { LineBuffer } from './line-buffer.js';

/** Numbers lines on request, by counting terminators from the last line that it was asked about. */
export class LineCounter {
  readonly #window: LineBuffer;
  #offset = 0;
  #number = 1;

  constructor(window: LineBuffer) {
    this.#window = window;
  }

  /** Says that the line at an offset has a number. */
  set(offset: number, number: number): void {
    this.#offset = offset;
    this.#number = number;
  }

  /** The line that was last asked about must still be in the window. */
  numberAt(start: number): number {
    const window = this.#window;
    const known = this.#offset - window.shift;
    this.#number += start >= known ? window.countLines(known, start) : -window.countLines(start, known);
    this.#offset = start + window.shift;
    return this.#number;
  }
}
