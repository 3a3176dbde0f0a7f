// Calls the caller's function for each match of a batch. Each hit is made only when its turn comes.
import { nativePath } from '../output/names.js';
import { hitOf } from '../output/records/encoding.js';
import { HIT_FIELDS, type HitBatch, type Replacements } from '../replace/computed-reviser.js';
import { check } from './make-request.js';
import type { ReplaceFunction } from './replace-types.js';

export async function replaceMatches(batch: HitBatch, replace: ReplaceFunction): Promise<Replacements> {
  const { hits, groupNames } = batch;
  const source = { origin: { path: nativePath(batch.path) }, groupNames };
  const lines = Buffer.from(batch.bytes.buffer);
  const texts: string[] = [];
  for (let at = 0, bound = 0; at < hits.length; at += HIT_FIELDS) {
    const bounds: number[] = [];
    while (bound < hits[at + 3]) bounds.push(batch.bounds[bound++]);
    const found = { line: hits[at], offset: hits[at + 1], bounds };
    const hit = hitOf(source, found, lines, hits[at + 1] - hits[1], Math.min(hits[at + 2] - hits[1], lines.length));
    // The function may change the hit.
    for (const match of hit.matches.slice()) {
      const result = replace(match, hit);
      // An `await` for each match would take longer than all the rest.
      texts.push(checkedText(typeof result === 'string' ? result : await result));
    }
  }
  const joined = texts.join('');
  const bytes = new TextEncoder().encode(joined);
  const lengthOf = (text: string): number => (bytes.length === joined.length ? text.length : Buffer.byteLength(text));
  return { bytes, lengths: new Int32Array(texts.map(lengthOf)) };
}

/** Anything but whole characters would reach the file as `undefined`, say, or as U+FFFD. */
export function checkedText(text: unknown): string {
  if (typeof text !== 'string') check(false, `the replacement function must return a string, not ${typeof text}`);
  check(text.isWellFormed(), 'the replacement holds half of a surrogate pair');
  return text;
}
