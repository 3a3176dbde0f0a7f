// This folder turns the user's patterns into a `Regex`: one small tree that all matchers work from (tree.ts).
//
// Each language has a parser: posix/ for ERE and BRE, perl/ for -P, rust/ for ripgrep's, javascript/ for a `RegExp`, and
// wildcards.ts for the whole-line languages. lowering.ts runs the right parser on each pattern and applies what holds in
// all of them, such as -w, -x, -j and CR LF; joined.ts does that by ripgrep's rules. query/ combines several regexes
// into a Boolean formula. Nothing here reads the input.
import { loadLowering } from './lowering.js';
import type { ParsedPattern } from './parsed-pattern.js';
import type { PatternSpec } from './spec.js';

export type { ParsedPattern };

/** Throws a `PatternError` for the first pattern that is wrong. */
export async function parsePattern(spec: PatternSpec): Promise<ParsedPattern> {
  const [terms = [], ...moreClauses] = spec.clauses;
  if (spec.behavior.joinsPatterns) return { regex: await (await import('./joined.js')).lowerJoined(spec, terms) };
  if (spec.boolean || moreClauses.length > 0 || terms.some((term) => term.role === 'not')) {
    const { parseQuery } = await import('./query/parse.js');
    return parseQuery(spec);
  }
  const lower = await loadLowering(spec, terms);
  return { regex: lower(terms) };
}
