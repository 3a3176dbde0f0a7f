// Lowers a list of patterns by ripgrep's rules. They are joined into one text, `(?:a)|(?:b)`, before they are read, so
// groups are numbered across them and an error shows them all.
import { checkSize } from './lowering.js';
import type { PatternSpec, PatternTerm } from './spec.js';
import type { Regex } from './tree.js';

/** The terms are all Perl patterns, or else Rust patterns and fixed strings. */
export async function lowerJoined(spec: PatternSpec, terms: readonly PatternTerm[]): Promise<Regex> {
  checkSize(terms);
  let joined: string | undefined;
  const source = (): string => (joined ??= terms.map((term) => `(?:${asRegex(term)})`).join('|'));
  if (terms[0]?.syntax === 'perl') return (await import('./perl/joined.js')).lowerJoinedPerl(spec, source());
  return (await import('./rust/lowering.js')).lowerRust(spec, terms, source);
}

function asRegex({ text, syntax }: PatternTerm): string {
  return syntax === 'fixed' ? text.replace(/[\\.+*?()|[\]{}^$#&~-]/g, '\\$&') : text;
}
