import { memoized } from '../../base/memoized.js';
import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula, mapTerms } from '../../pattern/query/formula.js';
import type { FindLines } from '../confirm.js';
import { LineList } from '../line-list.js';
import type { Matcher } from '../matcher.js';

/**
 * If candidates average fewer bytes apart than this, searching their whole range for a term is faster than a call for
 * each line.
 */
const DENSE_CANDIDATE_BYTES = 512;

/** Whether a term matches the line that is being decided. */
type TermTest = () => boolean;

/**
 * Selects the lines that satisfy a formula. `findCandidates` lists the lines that may, and the terms are tested on those.
 */
export function queryLineFinder(formula: Formula<Matcher>, findCandidates: FindLines, kernel: Kernel): FindLines {
  let batch = 0;
  let lineStart = 0;
  let searchTo = 0;

  /** Lines must be tested in order, because a test keeps its results for the later ones of a batch. */
  const testOf = (term: Matcher): TermTest => {
    const found = new LineList(kernel);
    let foundInBatch = 0;
    let decidedTo = 0;
    let next = 0;
    return () => {
      if (foundInBatch !== batch || lineStart >= decidedTo) {
        decidedTo = term.findLines(lineStart, searchTo, found);
        foundInBatch = batch;
        next = 0;
      }
      while (next < found.length && found.start(next) < lineStart) next++;
      return next < found.length && found.start(next) === lineStart;
    };
  };
  const tests = mapTerms(formula, memoized(testOf));

  return (from, to, found) => {
    const decidedTo = findCandidates(from, to, found);
    const lookAheadTo = found.length * DENSE_CANDIDATE_BYTES > decidedTo - from ? decidedTo : 0;
    batch++;
    found.retain((start, end) => {
      lineStart = start;
      searchTo = Math.max(end + 1, lookAheadTo);
      return evaluate(tests, run) === true;
    });
    return decidedTo;
  };
}

function run(test: TermTest): boolean {
  return test();
}
