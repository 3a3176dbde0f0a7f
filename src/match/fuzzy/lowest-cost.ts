import type { FindMatch } from '../confirm.js';
import { Match, type Outcome, type Subject } from '../matcher.js';

/**
 * Chooses among fuzzy matches. It finds the leftmost match at the highest cost allowed, and replaces it as long as a
 * cheaper one starts inside it. Matches that a negative pattern covers are skipped.
 */
export class LowestCostFinder {
  /** Indexed by cost. Each finds the leftmost-longest match of that cost or less. */
  readonly #levels: readonly NextMatch[];
  readonly #negative: NextMatch | undefined;
  /** Where the last match and its subject ended. A call that continues from there may reuse the cached matches. */
  #resumeAt = Infinity;
  #subjectEnd = 0;

  constructor(levels: readonly FindMatch[], findNegative?: FindMatch) {
    this.#levels = levels.map((findMatch) => new NextMatch(findMatch));
    this.#negative = findNegative && new NextMatch(findNegative);
  }

  findMatch(subject: Subject, from: number, match: Match): Outcome {
    if (from === subject.start || from !== this.#resumeAt || subject.end !== this.#subjectEnd) {
      for (const level of this.#levels) level.forget();
      this.#negative?.forget();
    }
    const outcome = this.#findOutsideNegatives(subject, from, match);
    this.#resumeAt = outcome === 'found' ? match.end : Infinity;
    this.#subjectEnd = subject.end;
    return outcome;
  }

  #findOutsideNegatives(subject: Subject, from: number, match: Match): Outcome {
    for (let at = from; ;) {
      const outcome = this.#findLowestCost(subject, at, match);
      const negative = this.#negative?.seek(subject, at);
      if (negative === undefined || negative.outcome === 'none') return outcome;
      if (outcome !== 'none' && negative.start > match.start) return outcome;
      if (outcome === 'undecided' || negative.outcome === 'undecided') {
        match.start = negative.start;
        return 'undecided';
      }
      if (outcome === 'found' && negative.start === match.start && negative.end < match.end) return outcome;
      at = negative.end;
    }
  }

  #findLowestCost(subject: Subject, from: number, match: Match): Outcome {
    let cost = this.#levels.length - 1;
    let best = this.#levels[cost].seek(subject, from);
    const leftmost = best.start;
    while (cost > 0 && best.outcome === 'found') {
      const cheaper = this.#levels[cost - 1].seek(subject, best.start);
      if (cheaper.outcome === 'none' || (cheaper.start >= best.end && cheaper.start > best.start)) break;
      best = cheaper;
      cost--;
    }
    match.start = best.outcome === 'found' ? best.start : leftmost;
    match.end = best.end;
    match.cost = cost;
    return best.outcome;
  }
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
