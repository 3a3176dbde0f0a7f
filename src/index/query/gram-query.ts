// Conditions on the grams of a file.
import { hashesOf } from '../format/grams.js';
import { HAS_LONG_GRAMS, HAS_WORD_GRAMS, SAME_READER } from '../format/records.js';

/** What a file's filter must show if the file is to match. A number is the hash of one gram. Plain data. */
export type GramQuery =
  | number
  | { readonly kind: 'all' | 'any'; readonly terms: readonly GramQuery[] }
  /** Like `all` for a filter with this flag in its record. Any other filter passes. */
  | { readonly kind: 'optional'; readonly flag: number; readonly terms: readonly GramQuery[] };

/** The query that every file meets. */
export const ALWAYS: GramQuery = { kind: 'all', terms: [] };

function joined(kind: 'all' | 'any', queries: readonly GramQuery[]): GramQuery {
  const terms = new Set(
    queries.flatMap((query) => (typeof query === 'object' && query.kind === kind ? query.terms : query)),
  );
  if (kind === 'all' && terms.size === 0) return ALWAYS;
  return terms.size === 1 ? [...terms][0] : { kind, terms: [...terms] };
}

export function allOf(queries: readonly GramQuery[]): GramQuery {
  return joined('all', queries);
}

export function anyOf(queries: readonly GramQuery[]): GramQuery {
  return queries.includes(ALWAYS) ? ALWAYS : joined('any', queries);
}

/** Met by a file that holds any of these texts, which are written as in a `MatchInfo`. */
export function anyText(texts: readonly string[]): GramQuery {
  return anyOf(texts.map(queryOfText));
}

function queryOfText(text: string): GramQuery {
  const asciiRuns = text.split(/[\x80-\xff]+/);
  if (asciiRuns.length === 1) return gramsOf(text);
  // Another generation may have kept bytes beyond ASCII as they are, where this one decodes them.
  return allOf([onlyWith(SAME_READER, [gramsOf(text)]), ...asciiRuns.map(gramsOf)]);
}

/** The rarer kinds of gram come first, since testing stops when no file is left. */
function gramsOf(text: string): GramQuery {
  const { short, word, capital, long } = hashesOf(text);
  return allOf([onlyWith(HAS_WORD_GRAMS, [...capital, ...word]), onlyWith(HAS_LONG_GRAMS, long), ...short]);
}

function onlyWith(flag: number, terms: readonly GramQuery[]): GramQuery {
  return terms.every((term) => term === ALWAYS) ? ALWAYS : { kind: 'optional', flag, terms };
}

export function countGrams(query: GramQuery): number {
  return typeof query === 'number' ? 1 : query.terms.reduce((sum: number, term) => sum + countGrams(term), 0);
}
