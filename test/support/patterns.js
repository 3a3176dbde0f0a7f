// Runs patterns over text in this process, straight on the matchers.
import { bytesOf, stringOf } from '../../build/base/os-string.js';
import { Kernel } from '../../build/kernel/kernel.js';
import { compilePattern } from '../../build/match/compile.js';
import { LineList } from '../../build/match/line-list.js';
import { Match } from '../../build/match/matcher.js';
import { BEHAVIORS } from './behaviors.js';

/** A `PatternSpec` for one clause. A pattern is its text, or a term without the syntax. */
export function specOf(patterns, { syntax = 'ere', dialect = 'ugrep', ...options } = {}) {
  return {
    clauses: [clauseOf(patterns, syntax)],
    boolean: false,
    scope: 'lines',
    behavior: BEHAVIORS[dialect].pattern.matching,
    caseMode: 'sensitive',
    extent: 'any',
    unicode: true,
    emptyMatches: false,
    dotAll: false,
    freeSpace: false,
    multiline: false,
    terminator: 10,
    captures: false,
    ...options,
  };
}

export function clauseOf(patterns, syntax = 'ere') {
  return [patterns]
    .flat()
    .map((term) => ({ syntax, role: 'match', ...(typeof term === 'string' ? { text: term } : term) }));
}

/** Compiles `spec` and puts `text`, with a terminator added, in the same kernel. */
export async function prepare(spec, text) {
  const kernel = new Kernel();
  const pattern = await compilePattern(spec, kernel);
  const list = new LineList(kernel);
  const bytes = Buffer.concat([bytesOf(text), Buffer.of(spec.terminator)]);
  const start = kernel.allocate(bytes.length);
  const end = start + bytes.length;
  kernel.bytes.set(bytes, start);
  const textOf = (from, to) => stringOf(kernel.bytes.subarray(from, to));

  function lineSubjects(matcher) {
    const subjects = [];
    for (let at = start; at < end;) {
      at = matcher.findLines(at, end, list);
      for (let index = 0; index < list.length; index++)
        subjects.push({ start: list.start(index), end: list.end(index) });
    }
    return subjects;
  }

  function* matchesIn(bounds) {
    const subject = { ...bounds, startsInput: bounds.start === start, endsInput: bounds.end >= end - 1 };
    const match = new Match();
    for (let at = subject.start; at <= subject.end; at = Math.max(match.end, match.start + 1)) {
      while (pattern.unicode && at > match.end && at > subject.start && (kernel.bytes[at] & 0xc0) === 0x80) at++;
      if (pattern.matcher.findMatch(subject, at, match) !== 'found' || match.start === end) return;
      const group = (number) =>
        match.groups[2 * number] > 0 ? textOf(match.groups[2 * number], match.groups[2 * number + 1]) : undefined;
      const span = [match.start - start, match.end - start];
      yield { text: textOf(match.start, match.end), span, cost: match.cost, group };
    }
  }

  return {
    pattern,
    lines: (matcher = pattern.matcher) => lineSubjects(matcher).map((line) => textOf(line.start, line.end)),
    *matches() {
      for (const bounds of pattern.matcher.spansLines ? [{ start, end }] : lineSubjects(pattern.matcher))
        yield* matchesIn(bounds);
    },
  };
}

export async function linesOf(spec, text) {
  return (await prepare(spec, text)).lines();
}

/** The text of each match that is not empty. */
export async function matchesOf(spec, text) {
  return Array.from((await prepare(spec, text)).matches(), (match) => match.text).filter(Boolean);
}
