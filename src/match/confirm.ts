import type { Kernel } from '../kernel/kernel.js';
import { Match, type Matcher, RunawayError, type Subject } from './matcher.js';

export type FindLines = Matcher['findLines'];
export type FindMatch = Matcher['findMatch'];

/** Lists lines without a look at them, for a pattern that gives no means to rule any out. */
export function everyLine(kernel: Kernel, terminator: number): FindLines {
  return (from, to, found) => {
    found.length = kernel.loops.listEveryLine(from, to, terminator, found.address, found.wanted);
    return found.end(found.length - 1) + 1;
  };
}

/** Keeps those of the candidate lines in which a slower engine finds a match. */
export function confirmedBy(findMatch: FindMatch, findCandidates: FindLines): FindLines {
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
      found.retain(hasMatch);
      return stop;
    } catch (error) {
      if (!(error instanceof RunawayError) || subject.start === from) throw error;
      // The lines before it are reported first, at the price of running away once more.
      return subject.start;
    }
  };
}
