// Chooses the engine that finds where the matches of one regex start and end.
import type { Kernel } from '../kernel/kernel.js';
import { childrenOf, hasLazyRepeat, type Node, type Regex, usesVerb } from '../pattern/tree.js';
import { compileNfa, type NfaFactory } from './automaton/nfa-compiler.js';
import { SpanFinder } from './automaton/span-finder.js';
import { SpanLister } from './automaton/span-lister.js';
import type { FindLines, FindMatch, RetainLines } from './confirm.js';
import type { Prefilter } from './literals/prefilter.js';
import type { Matcher } from './matcher.js';

/** With more optional copies in a repeat than the first, the usual DFA may grow huge. Beyond the second, it will. */
const [SOME_COPIES, MANY_COPIES] = [8, 100];
/** A DFA that has built this many states takes longer to build than to run. */
const MANY_STATES = 4000;

export interface SpanEngine extends Pick<Matcher, 'findMatch' | 'findSpans'> {
  readonly retainLines?: RetainLines;
}

/** What an engine is built from. */
export interface SpanSearch {
  readonly regex: Regex;
  readonly kernel: Kernel;
  /** Lists at least the lines that match. */
  readonly candidates: FindLines;
  readonly prefilter: Prefilter | undefined;
}

/** For a regex that is its prefilter's one needle; otherwise undefined. */
export function literalSpans({ regex, kernel: { loops }, prefilter }: SpanSearch): SpanEngine | undefined {
  const { branches, spansLines } = regex;
  if (prefilter?.matchLength === undefined || spansLines || needsGroups(regex) || branches[0].negative)
    return undefined;
  const length = prefilter.matchLength;
  return {
    findMatch({ end }, from, match) {
      match.start = prefilter.findNeedle(from, end);
      match.end = match.start + length;
      return match.start < end ? 'found' : 'none';
    },
    findSpans({ end }, from, spans) {
      if (spans.groups > 0) return from;
      spans.length += loops.listNeedles(prefilter.scanner, length, from, end, spans.freeSlot, spans.room);
      return spans.room > 0 ? end : spans.lastEnd;
    },
  };
}

export async function dfaSpans(search: SpanSearch): Promise<SpanEngine> {
  const { regex, kernel, candidates, prefilter } = search;
  const forward = regex.preference === 'first' ? 'in-order' : 'forward';
  const createNfa: NfaFactory = (direction) => compileNfa(regex, direction === 'forward' ? forward : direction);
  const finder = new SpanFinder(kernel, regex, createNfa, prefilter);
  const usual: FindMatch = (subject, from, match) => finder.findMatch(subject, from, match);
  const copies = mostOptionalCopies(regex);
  const isTooLarge = (): boolean =>
    copies > MANY_COPIES || (copies > SOME_COPIES && finder.dfas.ends.statesBuilt > MANY_STATES);
  let findMatch = usual;
  if (copies > SOME_COPIES) {
    const { countedRepeatFinder } = await import('./automaton/counted-repeats.js');
    const counted = countedRepeatFinder(kernel, regex, createNfa, usual, prefilter);
    findMatch = (subject, from, match) => (isTooLarge() ? counted : usual)(subject, from, match);
  }
  if (needsGroups(regex)) return withGroups(findMatch, search);
  const lister = new SpanLister(kernel, regex, finder.dfas, candidates, prefilter);
  return {
    findMatch,
    findSpans: (subject, from, spans) =>
      spans.groups > 0 || isTooLarge() ? from : lister.findSpans(subject, from, spans),
  };
}

function needsGroups({ captures, groupNames, branches }: Regex): boolean {
  return captures && (groupNames.length > 1 || branches.length > 1);
}

/** The most optional copies in a counted repeat; 0 for a regex that `countedRepeatFinder` cannot take. */
function mostOptionalCopies({ branches }: Regex): number {
  if (branches.some(({ tree, negative }) => negative || hasLazyRepeat(tree))) return 0;
  const copiesIn = (node: Node): number => {
    const own = node.kind === 'repeat' && node.max < Infinity ? node.max - node.min : 0;
    return childrenOf(node).reduce((most, child) => Math.max(most, copiesIn(child)), own);
  };
  // An attempt that gets into the optional copies of a last repeat has matched, which ends all later attempts.
  const inner = branches.flatMap(({ tree }) => {
    const items = tree.kind === 'concat' ? tree.items : [tree];
    return items.flatMap((item, index) => (index === items.length - 1 ? childrenOf(item) : item));
  });
  return inner.reduce((most, node) => Math.max(most, copiesIn(node)), 0);
}

/** The compiled backtracker lists matches with their groups. Where it gives up, the DFA keeps the time linear. */
async function withGroups(findSpan: FindMatch, { regex, kernel, candidates }: SpanSearch): Promise<SpanEngine> {
  const { Backtracker } = await import('./backtrack/backtracker.js');
  const backtracker = new Backtracker(regex, kernel);
  const findMatch: FindMatch = (subject, from, match) => {
    const outcome = findSpan(subject, from, match);
    if (outcome === 'found') backtracker.captureWithin(subject, match);
    return outcome;
  };
  // The two engines may weigh a lazy repeat differently against the longest match.
  const mayDiffer = regex.preference === 'longest' && regex.branches.some(({ tree }) => hasLazyRepeat(tree));
  return { findMatch, findSpans: mayDiffer ? undefined : backtracker.spanLister(candidates) };
}

/** Finds the matches of a regex that no DFA can. */
export async function backtrackedSpans({ regex, kernel, candidates, prefilter }: SpanSearch): Promise<SpanEngine> {
  const { Backtracker } = await import('./backtrack/backtracker.js');
  const backtracker = new Backtracker(regex, kernel);
  const findMatch: FindMatch = (subject, from, match) => backtracker.findMatch(subject, from, match);
  if (!regex.spansLines) {
    return { findMatch, findSpans: backtracker.spanLister(candidates), retainLines: backtracker.retainLines };
  }
  const dependsOnFrom = regex.branches.some(({ tree }) => usesVerb(tree, 'search-start') || usesVerb(tree, 'commit'));
  if (prefilter === undefined || dependsOnFrom) return { findMatch };
  return {
    findMatch(subject, from, match) {
      const needle = prefilter.findNeedle(from, subject.end);
      if (needle === subject.end && subject.endsInput) return 'none';
      return findMatch(subject, prefilter.earliestStart(from, needle), match);
    },
  };
}
