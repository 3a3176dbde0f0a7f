import { loadLowering } from './lowering.js';
import type { ParsedPattern } from './parsed-pattern.js';
import type { PatternSpec } from './spec.js';

export type { ParsedPattern };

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
