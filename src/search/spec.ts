/** Which lines of a source are reported. Plain data. A maximum that is not set is Infinity. */
export interface SelectSpec {
  readonly invert: boolean;
  /** Lines of context; both are Infinity under -y. */
  readonly before: number;
  readonly after: number;
  /** What is counted, for -c and for the two bounds below. */
  readonly unit: 'lines' | 'matches';
  /** A source with a lower count is reported as having none. */
  readonly minCount: number;
  readonly maxCount: number;
  /** -K, counted from 1. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** Keep only each source's fuzzy matches of the lowest cost (-Zbest). */
  readonly bestOnly: boolean;
}
