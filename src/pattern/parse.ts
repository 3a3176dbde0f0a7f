// This folder turns the user's patterns into a `Regex`: one small tree that all matchers work from (tree.ts).
//
// Each language has a parser: posix/ for ERE and BRE, perl/ for -P, rust/ for ripgrep's, javascript/ for a `RegExp`, and
// wildcards.ts for the whole-line languages. lowering.ts runs the right parser on each pattern and applies what holds in
// all of them, such as -w, -x, -j and CR LF; ripgrep's rules have their own. query/ combines several regexes
// into a Boolean formula. Nothing here reads the input.
import { checkSize, loadLowering } from './lowering.js';
import type { ParsedPattern } from './query/formula.js';
import type { PatternSpec, PatternTerm } from './spec.js';
import type { Regex } from './tree.js';

export type { ParsedPattern };

/** Throws a `PatternError` for the first pattern that is wrong. */
export async function parsePattern(spec: PatternSpec): Promise<ParsedPattern> {
  const [terms = [], ...moreClauses] = spec.clauses;
  if (spec.behavior.joinsPatterns) return { regex: await lowerJoined(spec, terms) };
  if (spec.boolean || moreClauses.length > 0 || terms.some((term) => term.role === 'not')) {
    const { parseQuery } = await import('./query/parse.js');
    return parseQuery(spec);
  }
  const lower = await loadLowering(spec, terms);
  return { regex: lower(terms) };
}

/**
 * ripgrep reads its patterns as one, `(?:a)|(?:b)`, so groups are numbered across them and an error shows them all. They
 * are all Perl patterns, or else Rust patterns and fixed strings.
 */
async function lowerJoined(spec: PatternSpec, terms: readonly PatternTerm[]): Promise<Regex> {
  checkSize(terms);
  let joined: string | undefined;
  const source = (): string => (joined ??= terms.map((term) => `(?:${asRegex(term)})`).join('|'));
  if (terms[0]?.syntax === 'perl') return (await import('./perl/joined.js')).lowerJoinedPerl(spec, source());
  return (await import('./rust/lowering.js')).lowerRust(spec, terms, source);
}

function asRegex({ text, syntax }: PatternTerm): string {
  return syntax === 'fixed' ? text.replace(/[\\.+*?()|[\]{}^$#&~-]/g, '\\$&') : text;
}
