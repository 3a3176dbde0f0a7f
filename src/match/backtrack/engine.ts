import type { Kernel } from '../../kernel/kernel.js';
import { type Regex, usesVerb } from '../../pattern/tree.js';
import type { FindLines, FindMatch, RetainLines } from '../confirm.js';
import type { Prefilter } from '../literals/prefilter.js';
import type { Matcher } from '../matcher.js';
import { Backtracker } from './backtracker.js';

export interface BacktrackingEngine extends Pick<Matcher, 'findMatch' | 'findSpans'> {
  readonly retainLines?: RetainLines;
}

/** Finds the matches of a regex that no DFA can. `findCandidates` lists at least the lines that match. */
export function backtrackedSpans(
  regex: Regex,
  kernel: Kernel,
  findCandidates: FindLines,
  prefilter?: Prefilter,
): BacktrackingEngine {
  const backtracker = new Backtracker(regex, kernel);
  const findMatch: FindMatch = (subject, from, match) => backtracker.findMatch(subject, from, match);
  if (!regex.spansLines) {
    return { findMatch, findSpans: backtracker.spanLister(findCandidates), retainLines: backtracker.retainLines };
  }
  const dependsOnFrom = regex.branches.some(({ tree }) => usesVerb(tree, 'search-start') || usesVerb(tree, 'commit'));
  if (prefilter === undefined || dependsOnFrom) return { findMatch };
  return {
    findMatch(subject, from, match) {
      const needle = prefilter.findNeedle(from, subject.end);
      if (needle === subject.end && subject.endsInput) return 'none';
      return findMatch(subject, prefilter.earliestStart(from, needle), match);
    },
  };
}
