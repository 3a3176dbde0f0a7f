// The limits on a file's size and age.
import type { EntryStats } from './listing.js';
import type { WalkSpec } from './spec.js';

export function hasLimits({ minSize, maxSize, modified }: WalkSpec): boolean {
  return minSize > 0 || maxSize < Infinity || modified !== undefined;
}

/** It asks for the size only if that has a limit, since some listings are slow to tell. */
export function isWithinLimits(stats: EntryStats, { minSize, maxSize, modified }: WalkSpec): boolean {
  if (!stats.isFile()) return true;
  if (modified && (stats.mtimeMs <= modified.after || stats.mtimeMs >= modified.before)) return false;
  return !((minSize > 0 && stats.size < minSize) || (maxSize < Infinity && stats.size > maxSize));
}
