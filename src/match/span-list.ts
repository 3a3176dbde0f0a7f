import type { Kernel } from '../kernel/kernel.js';

/** Small enough to stay in the processor's cache, with the text that the spans lie in, until they are printed. */
const LIST_BYTES = 64 << 10;

/**
 * Matches in order, kept in the kernel so that its loops can fill and read them. An entry is a pair of 32-bit
 * addresses, start and end, for the match and then for each group. Both are 0 for a group that is not set.
 */
export class SpanList {
  readonly address: number;
  /** How many groups each entry has, besides the match. */
  readonly groups: number;
  readonly entryBytes: number;
  readonly capacity: number;
  length = 0;
  /** Where the match before the list's first ends; 0 if there is none. */
  previousEnd = 0;
  readonly #kernel: Kernel;

  constructor(kernel: Kernel, groups = 0) {
    this.#kernel = kernel;
    this.groups = groups;
    this.entryBytes = 8 * (1 + groups);
    this.capacity = Math.ceil(LIST_BYTES / this.entryBytes);
    this.address = kernel.allocateUninitialized(this.capacity * this.entryBytes);
  }

  get room(): number {
    return this.capacity - this.length;
  }

  /** Where a loop puts the next match. */
  get freeSlot(): number {
    return this.address + this.length * this.entryBytes;
  }

  /** Where the last match ends. An empty match at that address does not count. */
  get lastEnd(): number {
    return this.length === 0 ? this.previousEnd : this.end(this.length - 1);
  }

  start(index: number): number {
    return this.#kernel.read(this.address + index * this.entryBytes);
  }

  end(index: number): number {
    return this.#kernel.read(this.address + index * this.entryBytes + 4);
  }

  /** Empties the list, to go on after a match that ends at `previousEnd`. */
  restart(previousEnd: number): void {
    this.length = 0;
    this.previousEnd = previousEnd;
  }

  /** `groups` is as in a `Match`. */
  add(start: number, end: number, groups: readonly number[]): void {
    const { words } = this.#kernel;
    const slot = this.freeSlot >> 2;
    words[slot] = start;
    words[slot + 1] = end;
    for (let at = 2; at < 2 * (1 + this.groups); at += 2) {
      const isSet = groups[at] >= 0;
      words[slot + at] = isSet ? groups[at] : 0;
      words[slot + at + 1] = isSet ? groups[at + 1] : 0;
    }
    this.length++;
  }

  /** The reverse of `add`. */
  copyTo(match: { start: number; end: number; readonly groups: number[] }, index: number): void {
    const slot = (this.address + index * this.entryBytes) >> 2;
    match.start = this.start(index);
    match.end = this.end(index);
    match.groups.length = 0;
    for (let at = 2; at < 2 * (1 + this.groups); at++) match.groups[at] = this.#kernel.words[slot + at] || -1;
  }

  /** In how many lines the first `length` matches start. Those lines end before `to`. */
  countLines(length: number, to: number, terminator: number): number {
    return this.#kernel.loops.countLinesOfSpans(this.address, length, to, terminator);
  }
}
