import type { Kernel } from '../../kernel/kernel.js';
import { evaluate, type Formula } from '../../pattern/query/formula.js';
import type { FindMatch } from '../confirm.js';
import { LineList } from '../line-list.js';
import { Match, type Matcher, type Subject } from '../matcher.js';

/** A query with a term that spans lines. A match counts when the lines that it touches satisfy the formula. */
export function queryMatchFinder(
  shown: Matcher,
  query: Formula<Matcher>,
  terminator: number,
  kernel: Kernel,
): FindMatch {
  const { loops } = kernel;
  const scratch = new Match();
  const lines = new LineList(kernel);
  lines.wanted = 1;

  /** Whether a match of `term` starts in the lines from `start` to the terminator at `end`; undefined if undecided. */
  const startsWithin = (term: Matcher, subject: Subject, start: number, end: number): boolean | undefined => {
    if (!term.spansLines) {
      lines.length = 0;
      for (let at = start; at <= end && lines.length === 0;) at = term.findLines(at, end + 1, lines);
      return lines.length > 0;
    }
    // Try these lines alone first. That usually decides it, and the rest of the subject may be long.
    const near = end + 1 < subject.end ? { ...subject, end: end + 1, endsInput: false } : subject;
    let outcome = term.findMatch(near, start, scratch);
    if (outcome === 'undecided' && scratch.start <= end) outcome = term.findMatch(subject, start, scratch);
    if (outcome === 'none' || scratch.start > end) return false;
    return outcome === 'found' ? true : undefined;
  };

  return (subject, from, match) => {
    let rejectedTo = -1;
    for (let at = from; at <= subject.end; at = Math.max(match.end, match.start + 1)) {
      const outcome = shown.findMatch(subject, at, match);
      if (outcome !== 'found') return outcome;
      const last = Math.max(match.start, match.end - 1);
      if (last <= rejectedTo) continue;
      const start = loops.afterLastByte(subject.start, match.start, terminator);
      // No line starts after the last terminator, so there is none to test the other terms on.
      if (start === subject.end) return subject.endsInput ? 'none' : 'undecided';
      const end = loops.findByte(last, subject.end, terminator);
      const holds = evaluate(query, (term) => startsWithin(term, subject, start, end));
      if (holds !== false) return holds ? 'found' : 'undecided';
      if (loops.findByte(match.start, end, terminator) === end) rejectedTo = end;
    }
    return 'none';
  };
}
