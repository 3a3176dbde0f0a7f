import { loadLowering } from './lowering.js';
import type { Formula } from './query/formula.js';
import type { PatternSpec } from './spec.js';
import type { Regex } from './tree.js';

/** Plain data. */
export interface ParsedPattern {
  /** Finds the matches that are shown. Without a `query` it also selects the lines. */
  readonly regex: Regex;
  /** What a line or file must hold, when that is more than a match of `regex`. */
  readonly query?: Formula<Regex>;
}

/** Throws a `PatternError` for the first pattern that is wrong. */
export async function parsePattern(spec: PatternSpec): Promise<ParsedPattern> {
  const [terms = [], ...moreClauses] = spec.clauses;
  if (spec.boolean || moreClauses.length > 0 || terms.some((term) => term.role === 'not')) {
    const { parseQuery } = await import('./query/parse.js');
    return parseQuery(spec);
  }
  const lower = await loadLowering(spec, terms);
  return { regex: lower(terms) };
}
