import type { FindMatch } from '../confirm.js';
import { Match, type Outcome, type Subject } from '../matcher.js';

/**
 * Chooses among fuzzy matches. It finds the leftmost match at the highest cost allowed, and replaces it as long as a
 * cheaper one starts inside it. Matches that a negative pattern covers are skipped. Each of `findersByCost` finds the
 * leftmost-longest match of its cost or less.
 */
export function lowestCostFinder(findersByCost: readonly FindMatch[], findNegative?: FindMatch): FindMatch {
  const levels = findersByCost.map((findMatch) => new NextMatch(findMatch));
  const negatives = findNegative && new NextMatch(findNegative);
  /** Where the last match and its subject ended. A call that continues from there may reuse the cached matches. */
  let resumeAt = Infinity;
  let subjectEnd = 0;

  const findLowestCost: FindMatch = (subject, from, match) => {
    let cost = levels.length - 1;
    let best = levels[cost].seek(subject, from);
    const leftmost = best.start;
    while (cost > 0 && best.outcome === 'found') {
      const cheaper = levels[cost - 1].seek(subject, best.start);
      if (cheaper.outcome === 'none' || (cheaper.start >= best.end && cheaper.start > best.start)) break;
      best = cheaper;
      cost--;
    }
    match.start = best.outcome === 'found' ? best.start : leftmost;
    match.end = best.end;
    match.cost = cost;
    return best.outcome;
  };

  const findOutsideNegatives: FindMatch = (subject, from, match) => {
    for (let at = from; ;) {
      const outcome = findLowestCost(subject, at, match);
      const negative = negatives?.seek(subject, at);
      if (negative === undefined || negative.outcome === 'none') return outcome;
      if (outcome !== 'none' && negative.start > match.start) return outcome;
      if (outcome === 'undecided' || negative.outcome === 'undecided') {
        match.start = negative.start;
        return 'undecided';
      }
      if (outcome === 'found' && negative.start === match.start && negative.end < match.end) return outcome;
      at = negative.end;
    }
  };

  return (subject, from, match) => {
    if (from === subject.start || from !== resumeAt || subject.end !== subjectEnd) {
      for (const level of levels) level.forget();
      negatives?.forget();
    }
    const outcome = findOutsideNegatives(subject, from, match);
    resumeAt = outcome === 'found' ? match.end : Infinity;
    subjectEnd = subject.end;
    return outcome;
  };
}

/** Caches the next match until the search moves past it, so that a long line is not rescanned for each match in it. */
class NextMatch extends Match {
  outcome: Outcome = 'none';
  readonly #findMatch: FindMatch;
  #isKnown = false;

  constructor(findMatch: FindMatch) {
    super();
    this.#findMatch = findMatch;
  }

  forget(): void {
    this.#isKnown = false;
  }

  seek(subject: Subject, from: number): this {
    if (!this.#isKnown || (this.outcome !== 'none' && this.start < from)) {
      this.outcome = this.#findMatch(subject, from, this);
      this.#isKnown = true;
    }
    return this;
  }
}
