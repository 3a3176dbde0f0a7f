import { isAscii, isUtf8 } from 'node:buffer';
import { stringOf } from '../../base/os-string.js';
import { decodeAt, encodedLength } from '../../base/utf8.js';
import type { HitMatch, Span } from './records.js';

/** Decodes UTF-8. Each invalid byte becomes one U+FFFD, so that string indexes can be computed from byte offsets. */
export function textOf(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : stringOf(bytes).replace(/[\udc80-\udcff]/gu, '\ufffd');
}

/** Each of `matches` is the start and end of a match and then of its groups, as offsets in `bytes`; -1 where unset. */
export function describeMatches(
  bytes: Buffer,
  text: string,
  matches: readonly (readonly number[])[],
  groupNames: readonly (string | undefined)[],
): HitMatch[] {
  const indexes = isAscii(bytes) ? undefined : indexesOf(bytes, matches.flat());
  const indexAt = (offset: number): number => indexes?.get(offset) ?? Math.min(offset, text.length);
  const spanAt = (from: number, to: number): Span => {
    const [start, end] = [indexAt(from), indexAt(to)];
    return { start, end, text: text.slice(start, end) };
  };

  return matches.map((bounds) => {
    const match: HitMatch = spanAt(bounds[0], bounds[1]);
    for (let group = 1; group < groupNames.length; group++) {
      const span = bounds[2 * group] >= 0 ? spanAt(bounds[2 * group], bounds[2 * group + 1]) : null;
      const name = groupNames[group];
      (match.captures ??= []).push(span);
      // Several groups may share a name, and any name must be safe as a key.
      if (name !== undefined) (match.groups ??= Object.create(null) as Record<string, Span | null>)[name] ??= span;
    }
    return match;
  });
}

/** Maps offsets to indexes in UTF-16. An offset within a character counts as its end. */
function indexesOf(bytes: Buffer, offsets: number[]): Map<number, number> {
  const indexes = new Map<number, number>();
  let [at, index] = [0, 0];
  for (const offset of offsets.sort((one, other) => one - other)) {
    while (at < offset && at < bytes.length) {
      const codePoint = decodeAt(bytes, at, bytes.length);
      at += encodedLength(codePoint);
      index += codePoint > 0xffff ? 2 : 1;
    }
    indexes.set(offset, index);
  }
  return indexes;
}
