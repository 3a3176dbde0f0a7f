import type { Hit, HitMatch } from '../output/records/records.js';

export type ReplaceFunction = (match: HitMatch, hit: Hit) => string | PromiseLike<string>;

/** Literal text, or a function that gives it for each match. */
export type Replacement = string | ReplaceFunction;

/** The change to one file. */
export interface FileReplacement {
  path: string;
  /** How many matches are replaced by other text. */
  count: number;
  /** A unified diff, for `git apply` in `cwd`. */
  diff: string;
}
