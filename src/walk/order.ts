import type { EntryStats } from './listing.js';
import type { SortKey, WalkSpec } from './spec.js';

type KeyOf = (stats: EntryStats) => number;

export const STAT_KEYS: Partial<Record<SortKey, KeyOf>> = {
  size: (stats) => stats.size,
  used: (stats) => stats.atimeMs,
  changed: (stats) => stats.mtimeMs,
  // A file system that keeps no time of birth reports 0.
  created: (stats) => stats.birthtimeMs || stats.ctimeMs,
};

/** Puts one folder's files, or its subfolders, in the order of --sort. */
export class Order {
  readonly #keyOf: KeyOf | undefined;
  readonly #isReversed: boolean;
  readonly #keys = new Map<object, number>();

  constructor(spec: WalkSpec) {
    const sort = spec.behavior.sortsAcrossFolders ? undefined : spec.sort;
    this.#keyOf = sort && STAT_KEYS[sort.key];
    this.#isReversed = sort?.reversed ?? false;
  }

  get needsStats(): boolean {
    return this.#keyOf !== undefined;
  }

  recordKey(item: object, stats: EntryStats): void {
    if (this.#keyOf) this.#keys.set(item, this.#keyOf(stats));
  }

  /** Sorts each list so that `pop` gives its items in order. The lists arrive in name order, which breaks ties. */
  sortForPopping(...lists: object[][]): void {
    const keyOf = (item: object): number => this.#keys.get(item) ?? 0;
    for (const items of lists) {
      if (this.#keyOf) items.sort((a, b) => keyOf(a) - keyOf(b));
      if (!this.#isReversed) items.reverse();
    }
    if (this.#keyOf) this.#keys.clear();
  }
}
