import { hashesOf, longHashesOf } from './grams.js';

/**
 * What a file's filter must show: the hash of one gram, or all or any of several queries. `long` is all of
 * some long grams, and asks nothing of a filter that was made without them.
 */
export type GramQuery = number | { readonly kind: 'all' | 'any' | 'long'; readonly parts: readonly GramQuery[] };

export const ALWAYS: GramQuery = { kind: 'all', parts: [] };

function joined(kind: 'all' | 'any', queries: readonly GramQuery[]): GramQuery {
  const parts = new Set(
    queries.flatMap((query) => (typeof query === 'object' && query.kind === kind ? query.parts : query)),
  );
  if (kind === 'all' && parts.size === 0) return ALWAYS;
  return parts.size === 1 ? [...parts][0] : { kind, parts: [...parts] };
}

export function allOf(queries: readonly GramQuery[]): GramQuery {
  return joined('all', queries);
}

export function anyOf(queries: readonly GramQuery[]): GramQuery {
  return queries.includes(ALWAYS) ? ALWAYS : joined('any', queries);
}

/** Met by a file that holds any of these folded texts. */
export function anyText(texts: readonly string[]): GramQuery {
  return anyOf(texts.map(wholeText));
}

function wholeText(text: string): GramQuery {
  const parts = longHashesOf(text);
  return allOf(parts.length === 0 ? hashesOf(text) : [...hashesOf(text), { kind: 'long', parts }]);
}

export function countGrams(query: GramQuery): number {
  return typeof query === 'number' ? 1 : query.parts.reduce((sum: number, part) => sum + countGrams(part), 0);
}
