// Finds the matches of a regex with a long counted repeat, such as `.{0,2000}X`.
//
// The usual DFA keeps the attempts from different starts apart, so such a repeat gives it states with thousands of
// them. Here no DFA does that. One reads on to the last end of the attempts that are under way when the first match
// ends. A second reads back from there to the earliest start, and a third finds the match from that start.
import type { Kernel } from '../../kernel/kernel.js';
import type { Regex } from '../../pattern/tree.js';
import type { FindMatch } from '../confirm.js';
import type { Prefilter } from '../literals/prefilter.js';
import { compileNfa, type NfaFactory } from './nfa-compiler.js';
import { SpanFinder } from './span-finder.js';

/** The first two DFAs may read this far past the matches, and this many times their length, to keep the time linear. */
const SPARE_BYTES = 64 << 10;
const OVERSHOOT_FACTOR = 8;

/** `usual` finds the same matches in the usual way. The regex has no lazy repeat and no negative branch. */
export function countedRepeatFinder(
  kernel: Kernel,
  regex: Regex,
  createNfa: NfaFactory,
  usual: FindMatch,
  prefilter?: Prefilter,
): FindMatch {
  const unordered: NfaFactory = (direction) => compileNfa(regex, direction);
  const outer = new SpanFinder(kernel, regex, unordered, prefilter, { ends: 'any-end', starts: 'any-start' });
  const anchored = new SpanFinder(kernel, regex, createNfa, undefined, { ends: 'anchored-end', starts: 'start' });
  let version: number | undefined;
  let allowance = 0;
  return (subject, from, match) => {
    if (subject.version !== version || version === undefined) allowance = SPARE_BYTES;
    version = subject.version;
    if (allowance < 0) return usual(subject, from, match);
    const outcome = outer.findMatch(subject, from, match);
    if (outcome !== 'found') return outcome;
    const lastEnd = match.end;
    anchored.findMatch(subject, match.start, match);
    allowance += OVERSHOOT_FACTOR * (match.end - from) - (lastEnd - match.end);
    return outcome;
  };
}
