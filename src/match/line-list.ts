import { LANE_BYTES, LANES } from '../kernel/assembly/layout.js';
import type { Kernel } from '../kernel/kernel.js';

/** The largest value of `wanted`. */
export const LINE_LIST_CAPACITY = 4096;
/** Extra room, because the DFA lists all the matching lines of its slices before it checks `wanted`. */
const OVERSHOOT = LANES * (LANE_BYTES + 1);

/** The size of one line's entry. */
export const LINE_BYTES = 8;

/** Lines as pairs of addresses, start and terminator, kept in the kernel so that its loops can fill and read them. */
export class LineList {
  readonly address: number;
  length = 0;
  /** A matcher may stop once it has listed this many lines. It may also list more. */
  wanted = LINE_LIST_CAPACITY;
  readonly #kernel: Kernel;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.address = kernel.allocateUninitialized((LINE_LIST_CAPACITY + OVERSHOOT) * LINE_BYTES);
  }

  get isFull(): boolean {
    return this.length >= this.wanted;
  }

  /** Where a loop puts the next line. */
  get freeSlot(): number {
    return this.slot(this.length);
  }

  slot(index: number): number {
    return this.address + LINE_BYTES * index;
  }

  start(index: number): number {
    return this.#kernel.words[(this.address >> 2) + 2 * index];
  }

  end(index: number): number {
    return this.#kernel.words[(this.address >> 2) + 2 * index + 1];
  }

  add(start: number, end: number): void {
    const slot = (this.address >> 2) + 2 * this.length++;
    this.#kernel.words[slot] = start;
    this.#kernel.words[slot + 1] = end;
  }

  /** Drops the lines that fail `test`. */
  retain(test: (start: number, end: number) => boolean): void {
    const listed = this.length;
    this.length = 0;
    for (let index = 0; index < listed; index++) {
      const start = this.start(index);
      const end = this.end(index);
      if (test(start, end)) this.add(start, end);
    }
  }
}
