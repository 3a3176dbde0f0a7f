import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula, mapTerms, termsOf } from '../../pattern/query/formula.js';
import { LineList } from '../line-list.js';
import type { Match, Matcher, Outcome, Subject } from '../matcher.js';

/**
 * If candidates average fewer bytes apart than this, searching their whole range for a term is faster than a call for
 * each line.
 */
const DENSE_CANDIDATE_BYTES = 512;

type CandidateFinder = Pick<Matcher, 'findLines' | 'literals'>;

/**
 * Selects the lines that satisfy a formula. One matcher finds candidate lines, and the other terms are tested on those.
 */
export class LineQueryMatcher implements Matcher {
  readonly spansLines = false;
  readonly groupNames: readonly (string | undefined)[];
  readonly literals: Matcher['literals'];
  readonly #shown: Matcher;
  readonly #candidates: CandidateFinder;
  readonly #formula: Formula<TermTest>;
  readonly #tests: readonly TermTest[];

  constructor(shown: Matcher, candidates: CandidateFinder, formula: Formula<Matcher>, kernel: Kernel) {
    const matchers = [...termsOf(formula)];
    this.groupNames = shown.groupNames;
    this.literals = candidates.literals;
    this.#shown = shown;
    this.#candidates = candidates;
    this.#tests = matchers.map((matcher) => new TermTest(matcher, kernel));
    this.#formula = mapTerms(formula, (matcher) => this.#tests[matchers.indexOf(matcher)]);
  }

  findLines(from: number, to: number, found: LineList): number {
    const decidedTo = this.#candidates.findLines(from, to, found);
    const lookAheadTo = found.length * DENSE_CANDIDATE_BYTES > decidedTo - from ? decidedTo : 0;
    for (const test of this.#tests) test.forget();
    let lineStart = 0;
    let searchTo = 0;
    const matches = (test: TermTest): boolean => test.matches(lineStart, searchTo);
    found.retain((start, end) => {
      lineStart = start;
      searchTo = Math.max(end + 1, lookAheadTo);
      return evaluate(this.#formula, matches) === true;
    });
    return decidedTo;
  }

  findMatch(subject: Subject, from: number, match: Match): Outcome {
    return this.#shown.findMatch(subject, from, match);
  }
}

/**
 * Tells whether a term matches a line. Lines must be asked for in order, because it caches the results for later ones.
 */
class TermTest {
  readonly #matcher: Matcher;
  readonly #found: LineList;
  #next = 0;
  #decidedTo = 0;

  constructor(matcher: Matcher, kernel: Kernel) {
    this.#matcher = matcher;
    this.#found = new LineList(kernel);
  }

  forget(): void {
    this.#decidedTo = 0;
  }

  matches(lineStart: number, searchTo: number): boolean {
    const found = this.#found;
    if (lineStart >= this.#decidedTo) {
      this.#decidedTo = this.#matcher.findLines(lineStart, searchTo, found);
      this.#next = 0;
    }
    while (this.#next < found.length && found.start(this.#next) < lineStart) this.#next++;
    return this.#next < found.length && found.start(this.#next) === lineStart;
  }
}
