import * as layout from '../kernel/assembly/layout.js';
import type { Kernel } from '../kernel/kernel.js';
import type { LineList } from './line-list.js';

const UNBOUNDED = 2 ** 31 - 1;

/** Uses a scanner in the kernel to skip the lines that cannot match. */
export class LineFilter {
  readonly #kernel: Kernel;
  readonly #address: number;

  /**
   * `reach` is how many bytes before a hit of the scanner a match may start. Under `needsWholeWord`, an exact needle proves a
   * match only if no word character stands beside it.
   */
  constructor(kernel: Kernel, scanner: number, reach: number, needsWholeWord = false) {
    this.#kernel = kernel;
    this.#address = kernel.allocate(layout.FILTER_SIZE);
    kernel.write(this.#address + layout.FILTER_SCANNER, scanner);
    kernel.write(this.#address + layout.FILTER_REACH, Math.min(UNBOUNDED, reach));
    kernel.write(this.#address + layout.FILTER_NEEDS_WHOLE_WORD, Number(needsWholeWord));
  }

  /** How many bytes the DFA read, during the last `findLines`, in lines that did not match. */
  get wastedBytes(): number {
    return this.#kernel.read(this.#address + layout.FILTER_WASTE);
  }

  /** As `Matcher.findLines`. The DFA checks each line whose hit does not prove a match. */
  findLines(dfa: number, from: number, to: number, found: LineList): number {
    found.length = this.#kernel.loops.listLinesByFilter(this.#address, dfa, from, to, found.address, found.wanted);
    return this.#kernel.read(this.#address + layout.FILTER_STOP);
  }
}
