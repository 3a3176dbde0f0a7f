import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula } from '../../pattern/query/formula.js';
import { LineList } from '../line-list.js';
import { Match, type Matcher, type Outcome, type Subject } from '../matcher.js';

/** A query with a term that spans lines. A match counts when the lines that it touches satisfy the formula. */
export class SpanQueryMatcher implements Matcher {
  readonly spansLines = true;
  readonly groupNames: readonly (string | undefined)[];
  readonly #shown: Matcher;
  readonly #formula: Formula<Matcher>;
  readonly #terminator: number;
  readonly #kernel: Kernel;
  readonly #lines: LineList;
  readonly #match = new Match();

  constructor(shown: Matcher, formula: Formula<Matcher>, terminator: number, kernel: Kernel) {
    this.groupNames = shown.groupNames;
    this.#shown = shown;
    this.#formula = formula;
    this.#terminator = terminator;
    this.#kernel = kernel;
    this.#lines = new LineList(kernel);
    this.#lines.wanted = 1;
  }

  findLines(): number {
    throw new Error('a matcher that spans lines is not asked for lines');
  }

  findMatch(subject: Subject, from: number, match: Match): Outcome {
    const { loops } = this.#kernel;
    let rejectedTo = -1;
    for (let at = from; at <= subject.end; at = Math.max(match.end, match.start + 1)) {
      const outcome = this.#shown.findMatch(subject, at, match);
      if (outcome !== 'found') return outcome;
      const last = Math.max(match.start, match.end - 1);
      if (last <= rejectedTo) continue;
      const start = loops.afterLastByte(subject.start, match.start, this.#terminator);
      // No line starts after the last terminator, so there is none to test the other terms on.
      if (start === subject.end) return subject.endsInput ? 'none' : 'undecided';
      const end = loops.findByte(last, subject.end, this.#terminator);
      const holds = evaluate(this.#formula, (term) => this.#startsWithin(term, subject, start, end));
      if (holds !== false) return holds ? 'found' : 'undecided';
      if (loops.findByte(match.start, end, this.#terminator) === end) rejectedTo = end;
    }
    return 'none';
  }

  /** Whether a match of `term` starts in the lines from `start` to the terminator at `end`; undefined if undecided. */
  #startsWithin(term: Matcher, subject: Subject, start: number, end: number): boolean | undefined {
    if (!term.spansLines) {
      this.#lines.length = 0;
      for (let at = start; at <= end && this.#lines.length === 0;) at = term.findLines(at, end + 1, this.#lines);
      return this.#lines.length > 0;
    }
    // Try these lines alone first. That usually decides it, and the rest of the subject may be long.
    const near = end + 1 < subject.end ? { ...subject, end: end + 1, endsInput: false } : subject;
    let outcome = term.findMatch(near, start, this.#match);
    if (outcome === 'undecided' && this.#match.start <= end) outcome = term.findMatch(subject, start, this.#match);
    if (outcome === 'none' || this.#match.start > end) return false;
    return outcome === 'found' ? true : undefined;
  }
}
