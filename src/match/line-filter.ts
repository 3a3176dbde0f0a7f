import * as layout from '../kernel/assembly/layout.js';
import type { Kernel } from '../kernel/kernel.js';
import type { LineList } from './line-list.js';

const UNBOUNDED = 2 ** 31 - 1;

/** Passes over the lines in which a scanner finds nothing. */
export class LineFilter {
  readonly #kernel: Kernel;
  readonly #address: number;

  /** `reach` is how many bytes before a find a match may start. */
  constructor(kernel: Kernel, scanner: number, reach: number) {
    this.#kernel = kernel;
    this.#address = kernel.allocate(layout.FILTER_SIZE);
    kernel.write(this.#address + layout.FILTER_SCANNER, scanner);
    kernel.write(this.#address + layout.FILTER_REACH, Math.min(UNBOUNDED, reach));
  }

  /** How much the DFA read during the last `findLines` of lines that it then turned down. */
  get wastedBytes(): number {
    return this.#kernel.read(this.#address + layout.FILTER_WASTE);
  }

  /** As `Matcher.findLines`, with a DFA to judge the lines whose find is not certain. */
  findLines(dfa: number, from: number, to: number, found: LineList): number {
    found.length = this.#kernel.loops.listLinesByFilter(this.#address, dfa, from, to, found.address, found.wanted);
    return this.#kernel.read(this.#address + layout.FILTER_STOP);
  }
}
