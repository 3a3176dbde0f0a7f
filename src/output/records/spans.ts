import { isUtf8 } from 'node:buffer';
import { stringOf } from '../../base/os-string.js';
import { decodeAt, encodedLength } from '../../base/utf8.js';
import type { HitMatch, Span } from './records.js';

/** By number, starting with the whole match. */
export type GroupNames = readonly (string | null | undefined)[];

/** Decodes UTF-8. Each invalid byte becomes one U+FFFD, so that string indexes can be computed from byte offsets. */
export function textOf(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString(undefined, start, end);
  if (text.length === end - start) return text;
  const own = bytes.subarray(start, end);
  return isUtf8(own) ? text : stringOf(own).replace(/[\udc80-\udcff]/gu, '\ufffd');
}

/** The matches in `text`. `indexes` has the start and end of each match and then of its groups; -1 where a group is unset. */
export function matchesOf(text: string, indexes: readonly number[], groupNames: GroupNames): HitMatch[] {
  const stride = 2 * Math.max(1, groupNames.length);
  // An array that grew by `push` would keep room for sixteen more.
  const matches = new Array<HitMatch>(indexes.length / stride);
  for (let at = 0; at < indexes.length; at += stride) {
    const match = spanOf(text, indexes[at], indexes[at + 1]);
    if (stride > 2) addGroups(match, text, indexes.slice(at, at + stride), groupNames);
    matches[at / stride] = match;
  }
  return matches;
}

function spanOf(text: string, from: number, to: number): Span {
  const start = Math.min(from, text.length);
  const end = Math.min(to, text.length);
  return { start, end, text: text.slice(start, end) };
}

function addGroups(match: HitMatch, text: string, indexes: readonly number[], groupNames: GroupNames): void {
  match.captures = [];
  const named = new Map<string, Span | null>();
  for (let group = 1; group < groupNames.length; group++) {
    const span = indexes[2 * group] >= 0 ? spanOf(text, indexes[2 * group], indexes[2 * group + 1]) : null;
    const name = groupNames[group];
    match.captures.push(span);
    // Several groups may share a name.
    if (name && !named.get(name)) named.set(name, span);
  }
  if (named.size > 0) match.groups = Object.fromEntries(named);
}

/** Turns offsets into indexes in UTF-16. An offset within a character counts as its end. */
export function indexesOf(bytes: Buffer, offsets: readonly number[]): number[] {
  const indexes = new Map<number, number>();
  let [at, index] = [0, 0];
  for (const offset of offsets.toSorted((one, other) => one - other)) {
    while (at < offset && at < bytes.length) {
      const codePoint = decodeAt(bytes, at, bytes.length);
      at += encodedLength(codePoint);
      index += codePoint > 0xffff ? 2 : 1;
    }
    indexes.set(offset, offset < 0 ? offset : index);
  }
  return offsets.map((offset) => indexes.get(offset) as number);
}
