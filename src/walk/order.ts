import type { EntryStats } from './listing.js';
import type { SortKey, WalkSpec } from './spec.js';

type Measure = (stats: EntryStats) => number;

const MEASURES: Partial<Record<SortKey, Measure>> = {
  size: (stats) => stats.size,
  used: (stats) => stats.atimeMs,
  changed: (stats) => stats.mtimeMs,
  // A file system that keeps no time of birth reports 0.
  created: (stats) => stats.birthtimeMs || stats.ctimeMs,
};

/** Puts one folder's files, or its subfolders, in the order of --sort. */
export class Order {
  readonly #measure: Measure | undefined;
  readonly #isReversed: boolean;
  readonly #measures = new Map<object, number>();

  constructor(sort: WalkSpec['sort']) {
    this.#measure = sort && MEASURES[sort.key];
    this.#isReversed = sort?.reversed ?? false;
  }

  get needsStats(): boolean {
    return this.#measure !== undefined;
  }

  note(item: object, stats: EntryStats): void {
    if (this.#measure) this.#measures.set(item, this.#measure(stats));
  }

  /** Takes lists in name order, which therefore settles ties, and leaves each with its first item last, for `pop`. */
  stack(...lists: object[][]): void {
    const measureOf = (item: object): number => this.#measures.get(item) ?? 0;
    for (const items of lists) {
      if (this.#measure) items.sort((a, b) => measureOf(a) - measureOf(b));
      if (!this.#isReversed) items.reverse();
    }
    if (this.#measure) this.#measures.clear();
  }
}
