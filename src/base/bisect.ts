/** The first number from `low` on that is not `isBefore`, or else `high`. All that are must come first. */
export function bisect(low: number, high: number, isBefore: (index: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** In a list of starts and ends in order, the index of the start of the first range that ends after a place. */
export function rangeAfter(ranges: readonly number[], at: number): number {
  return 2 * bisect(0, ranges.length / 2, (range) => ranges[2 * range + 1] <= at);
}
