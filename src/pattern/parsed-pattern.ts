import type { Formula } from './query/formula.js';
import type { Regex } from './tree.js';

/** The result of parsing a `PatternSpec`. Plain data. */
export interface ParsedPattern {
  /** Finds the matches that are shown. Without a `query` it also selects the lines. */
  readonly regex: Regex;
  /** What a line or file must hold, when that is more than a match of `regex`. */
  readonly query?: Formula<Regex>;
}
