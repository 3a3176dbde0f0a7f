// --max-total. Each source is searched as under -m, with what is left of the total as the limit. Only a source that is
// searched in its turn can know that; threads/held-results.ts deals with those that are searched ahead of it.
import type { SelectSpec } from '../search/spec.js';

/** The lines before the one that reaches --min-count are not shown, so they take nothing from the total. */
function unshownLines({ minCount }: SelectSpec): number {
  return Math.max(0, minCount - 1);
}

/** How much a source with this count takes from the total. */
export function shareOfTotal(select: SelectSpec, count: number): number {
  return Math.max(0, count - unshownLines(select));
}

/** A selection whose `maxCount` follows what is left of the total. A searcher reads it at the start of each source. */
export function withinTotal(select: SelectSpec, left: () => number): SelectSpec {
  return {
    ...select,
    get maxCount() {
      return Math.min(select.maxCount, left() + unshownLines(select));
    },
  };
}
