import type { Kernel } from '../kernel/kernel.js';
import type { Regex } from '../pattern/tree.js';
import type { Matcher } from './matcher.js';
import { createRegexMatcher } from './regex-matcher.js';

/** Each pattern needs a matcher of its own, so a longer list is searched as one, and its leftmost match wins. */
const MAX_ORDERED_PATTERNS = 100;

/** Reports the match of the first pattern that matches in the line, instead of the leftmost match of all. */
export async function createOrderedMatcher(regex: Regex, kernel: Kernel): Promise<Matcher> {
  const any = await createRegexMatcher(regex, kernel);
  if (regex.spansLines || regex.branches.length > MAX_ORDERED_PATTERNS) return any;
  const each: Matcher[] = [];
  for (const branch of regex.branches) each.push(await createRegexMatcher({ ...regex, branches: [branch] }, kernel));
  return {
    ...any,
    findSpans: undefined,
    findMatch: (subject, from, match) =>
      each.some((matcher) => matcher.findMatch(subject, from, match) === 'found') ? 'found' : 'none',
  };
}
