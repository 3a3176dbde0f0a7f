import { hashesOf } from './grams.js';

/** What a file's filter must show: the hash of one gram, or all or any of several queries. */
export type Query = number | { readonly kind: 'all' | 'any'; readonly parts: readonly Query[] };

export const ALWAYS: Query = { kind: 'all', parts: [] };

function joined(kind: 'all' | 'any', queries: readonly Query[]): Query {
  const parts = new Set(
    queries.flatMap((query) => (typeof query === 'object' && query.kind === kind ? query.parts : query)),
  );
  if (kind === 'all' && parts.size === 0) return ALWAYS;
  return parts.size === 1 ? [...parts][0] : { kind, parts: [...parts] };
}

export function allOf(queries: readonly Query[]): Query {
  return joined('all', queries);
}

export function anyOf(queries: readonly Query[]): Query {
  return queries.includes(ALWAYS) ? ALWAYS : joined('any', queries);
}

/** Met by a file that holds any of these folded texts. */
export function anyText(texts: readonly string[]): Query {
  return anyOf(texts.map((text) => allOf(hashesOf(text))));
}

export function countGrams(query: Query): number {
  return typeof query === 'number' ? 1 : query.parts.reduce((sum: number, part) => sum + countGrams(part), 0);
}
