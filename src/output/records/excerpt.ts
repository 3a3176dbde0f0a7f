// Bounds a hit's text for `maxColumns`. What is kept is the first matches that fit, each with the text around it.
import { bisect } from '../../base/bisect.js';
import type { ContextLine, Hit, HitMatch, Span } from './records.js';

const GAP_MARK = '…';
/** A match is left out rather than shown with less than this on each side, unless it is the first. */
const MIN_MARGIN = 8;

type Range = Pick<Span, 'start' | 'end'>;
type Excerpt = Pick<Hit, 'text' | 'matches' | 'truncated' | 'omittedMatches'>;

/** `total` is the number of matches in the text, of which `matches` are the first. */
export function excerptOf(text: string, matches: HitMatch[], total: number, columns: number): Excerpt {
  if (text.length <= columns && total === matches.length) return { text, matches };
  const lengthWith = (count: number, margin: number): number =>
    lengthOf(rangesAround(matches.slice(0, count), margin, text.length));
  const count = bisect(Math.min(1, matches.length), matches.length, (n) => lengthWith(n + 1, MIN_MARGIN) <= columns);
  const margin = bisect(0, columns, (n) => lengthWith(count, n + 1) <= columns);
  const kept = matches.slice(0, count);
  const ranges = rangesAround(kept, margin, text.length).map(({ start, end }) =>
    wholeCharacters(text, start, Math.min(end, start + columns)),
  );
  const excerpt = ranges.map(({ start, end }) => text.slice(start, end)).join(GAP_MARK);

  let [index, rangeAt] = [0, 0];
  const moved = kept.map((match) => {
    while (index < ranges.length - 1 && match.start >= ranges[index + 1].start) {
      rangeAt += lengthOf([ranges[index++]]) + GAP_MARK.length;
    }
    return moveMatch(match, ranges[index], rangeAt, excerpt);
  });
  return { text: excerpt, matches: moved, truncated: true, omittedMatches: total - count || undefined };
}

export function cutContext(line: ContextLine, columns: number): ContextLine {
  if (line.text.length <= columns) return line;
  return { ...line, text: line.text.slice(0, wholeCharacters(line.text, 0, columns).end), truncated: true };
}

/** Without matches, the start of the text. Ranges are joined where a mark would save nothing. */
function rangesAround(matches: readonly Range[], margin: number, textLength: number): Range[] {
  const ranges: Range[] = [];
  for (const match of matches.length > 0 ? matches : [{ start: 0, end: 0 }]) {
    const [start, end] = [Math.max(0, match.start - margin), Math.min(textLength, match.end + margin)];
    const last = ranges.at(-1);
    if (last !== undefined && start <= last.end + GAP_MARK.length) last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  }
  return ranges;
}

function lengthOf(ranges: readonly Range[]): number {
  return ranges.reduce((sum, { start, end }) => sum + end - start, (ranges.length - 1) * GAP_MARK.length);
}

/** Shrinks a range that would cut a surrogate pair. */
function wholeCharacters(text: string, start: number, end: number): Range {
  const isInPair = (at: number): number => Number((text.codePointAt(at - 1) ?? 0) > 0xffff);
  return { start: start + isInPair(start), end: end - isInPair(end) };
}

/** Gives a match and its groups their indexes in the excerpt, where `range` starts at `rangeAt`. */
function moveMatch(match: HitMatch, range: Range, rangeAt: number, excerpt: string): HitMatch {
  const indexOf = (at: number): number => rangeAt + Math.min(Math.max(at, range.start), range.end) - range.start;
  const move = (span: Span): Span => {
    const [start, end] = [indexOf(span.start), indexOf(span.end)];
    return { start, end, text: excerpt.slice(start, end) };
  };
  const groups =
    match.groups && Object.entries(match.groups).map(([name, span]) => [name, span && move(span)] as const);
  return {
    ...move(match),
    column: match.start,
    captures: match.captures?.map((span) => span && move(span)),
    groups: groups && Object.fromEntries(groups),
  };
}
