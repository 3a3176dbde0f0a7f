// Calls the caller's function for each match of a batch. Each hit is made only when its turn comes.
import { nativePath } from '../base/location.js';
import { hitOf } from '../output/records/encoding.js';
import { textOf } from '../output/records/spans.js';
import { BOUNDS, END, type HitBatch, LINE, NEXT, type Replacements, START } from '../replace/computed-reviser.js';
import { check } from './make-request.js';
import type { ReplaceFunction } from './replace-types.js';

export async function replaceMatches(batch: HitBatch, replace: ReplaceFunction): Promise<Replacements> {
  const texts: string[] = [];
  for (const promised of callEach(batch, replace, texts)) texts.push(checkedText(await promised));
  const joined = texts.join('');
  const bytes = new TextEncoder().encode(joined);
  const lengths = new Int32Array(texts.length);
  const isAscii = bytes.length === joined.length;
  texts.forEach((text, index) => (lengths[index] = isAscii ? text.length : Buffer.byteLength(text)));
  return { bytes, lengths };
}

/** Adds each string to `texts`, and yields any other result: an `await` for each would take longer than all the rest. */
function* callEach(batch: HitBatch, replace: ReplaceFunction, texts: string[]): Generator<PromiseLike<string>> {
  const { numbers, groupNames, offset: base } = batch;
  const source = { origin: { path: nativePath(batch.path) }, groupNames };
  const lines = Buffer.from(batch.bytes.buffer);
  for (let at = 0; at < numbers.length; at = numbers[at + NEXT]) {
    const offset = numbers[at + START];
    const bounds = new Array<number>(numbers[at + NEXT] - at - BOUNDS);
    let hasOuterGroup = false;
    for (let index = 0; index < bounds.length; index++) {
      const bound = numbers[at + BOUNDS + index];
      bounds[index] = bound < 0 ? -1 : Math.max(0, bound - offset);
      hasOuterGroup ||= bound >= 0 && (bound < offset || bound > numbers[at + END]);
    }
    const hit = hitOf(
      source,
      { line: numbers[at + LINE], offset, bounds },
      lines,
      offset - base,
      numbers[at + END] - base,
    );
    // The place of a group in a lookaround is cut to the hit, but its text must be whole.
    if (hasOuterGroup) {
      for (const [index, span] of hit.matches.flatMap(({ captures = [] }) => [null, ...captures]).entries()) {
        const first = at + BOUNDS + 2 * index;
        if (span) span.text = textOf(lines, numbers[first] - base, numbers[first + 1] - base);
      }
    }
    // The function may change the hit.
    for (const match of hit.matches.slice()) {
      const result = replace(match, hit);
      if (typeof result === 'string') texts.push(checkedText(result));
      else yield result;
    }
  }
}

/** Anything but whole characters would reach the file as `undefined`, say, or as U+FFFD. */
export function checkedText(text: unknown): string {
  if (typeof text !== 'string') check(false, `the replacement function must return a string, not ${typeof text}`);
  check(text.isWellFormed(), 'the replacement holds half of a surrogate pair');
  return text;
}
