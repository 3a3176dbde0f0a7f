import type { LineEnds } from './line-ends.js';
import type { LineList } from './line-list.js';
import { Match, type Matcher, BacktrackLimitError, type Subject } from './matcher.js';

export type FindLines = Matcher['findLines'];
export type FindMatch = Matcher['findMatch'];
/** Drops the lines without a match. `hasMatch` can decide any one of them. */
export type RetainLines = (lines: LineList, hasMatch: (start: number, end: number) => boolean) => void;

/** Lists every line as a candidate, for a pattern that allows no prefiltering. */
export function everyLine(ends: LineEnds): FindLines {
  return (from, to, found) => {
    found.length = 0;
    ends.list(from, to, found);
    return found.end(found.length - 1) + 1;
  };
}

/** Keeps those of the candidate lines in which a slower engine finds a match. */
export function confirmedBy(
  findMatch: FindMatch,
  findCandidates: FindLines,
  retain: RetainLines = (lines, hasMatch) => lines.retain(hasMatch),
): FindLines {
  const subject: Subject = { start: 0, end: 0, startsInput: true, endsInput: true };
  const match = new Match();
  const hasMatch = (start: number, end: number): boolean => {
    subject.start = start;
    subject.end = end;
    return findMatch(subject, start, match) === 'found';
  };
  return (from, to, found) => {
    const stop = findCandidates(from, to, found);
    try {
      retain(found, hasMatch);
      return stop;
    } catch (error) {
      if (!(error instanceof BacktrackLimitError) || subject.start === from) throw error;
      // Return the lines before this one first. The next call starts at this line, hits the limit again, and throws.
      return subject.start;
    }
  };
}
