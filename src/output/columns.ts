import type { Kernel } from '../kernel/kernel.js';
import type { Line } from '../search/sink.js';

/** Computes the columns of -k. It continues from its last result, so many matches in one line take linear time. */
export class Columns {
  readonly #kernel: Kernel;
  readonly #tabs: number;
  #lineOffset = -1;
  #bytesCounted = 0;
  #column = 0;

  constructor(kernel: Kernel, tabs: number) {
    this.#kernel = kernel;
    this.#tabs = tabs;
  }

  /** Call at the start of each source. */
  forget(): void {
    this.#lineOffset = -1;
  }

  /** The column, counted from 1, of an address in the line. */
  of(part: Line, address: number): number {
    const line = part.wholeLine ?? part;
    const goesOn = line.offset === this.#lineOffset && address - line.start >= this.#bytesCounted;
    const from = line.start + (goesOn ? this.#bytesCounted : 0);
    const column = this.#kernel.loops.advanceColumn(goesOn ? this.#column : 0, from, address, this.#tabs);
    this.#lineOffset = line.offset;
    this.#bytesCounted = address - line.start;
    this.#column = column;
    return column + 1;
  }
}
