import type { Kernel } from '../kernel/kernel.js';
import type { Regex } from '../pattern/tree.js';
import type { Matcher, MatcherFactory } from './matcher.js';

/** Lets only the first match in a line be empty. Later searches backtrack past an empty match, so `|a` finds an `a`. */
export async function createLeadingEmptyMatcher(regex: Regex, build: MatcherFactory, kernel: Kernel): Promise<Matcher> {
  const first = await build(regex);
  const later = await build({ ...regex, emptyMatches: false });
  return {
    ...first,
    findSpans: undefined,
    findMatch(subject, from, match) {
      const startsLine = from === subject.start || (regex.spansLines && kernel.bytes[from - 1] === regex.terminator);
      return (startsLine ? first : later).findMatch(subject, from, match);
    },
  };
}
