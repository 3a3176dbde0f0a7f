// Chooses the engines for one regex: a prefilter to skip text, and then the fastest engine that can match it exactly.
import type { Kernel } from '../kernel/kernel.js';
import {
  mayBeEmpty,
  needsBacktracking,
  type Node,
  type Regex,
  someNode,
  usesVerb,
  type Verb,
} from '../pattern/tree.js';
import { LineFinder } from './automaton/line-finder.js';
import { compileNfa, fitsAutomaton } from './automaton/nfa-compiler.js';
import { LimitError } from '../base/errors.js';
import { inBytesIfAscii, lineRegexOf } from './line-regex.js';
import { createPrefilter, type Prefilter } from './literals/prefilter.js';
import type { Matcher } from './matcher.js';
import { confirmedBy, everyLine, type FindLines, type FindMatch } from './confirm.js';
import { createShapeFilter } from './shapes/filter.js';
import { hasFewFalseHits, shapeOf } from './shapes/shape.js';
import { dfaSpans, literalSpans } from './span-engines.js';

export async function createRegexMatcher(regex: Regex, kernel: Kernel): Promise<Matcher> {
  const isRegular = !regex.branches.some(({ tree }) => needsBacktracking(tree));
  const fits = fitsAutomaton(regex);
  const spansByDfa = isRegular && (regex.preference === 'longest' || (fits && hasOrderOfAutomaton(regex)));
  if (spansByDfa && !fits) throw new LimitError('the pattern is too large once its repeats are written out');

  // `(*ACCEPT)` ends a match anywhere, so nothing can be said about what a match must hold.
  const mayAcceptEarly = !isRegular && anyBranchUses(regex, 'accept');
  const prefilter = mayAcceptEarly ? undefined : createPrefilter(kernel, regex);
  const { spansLines, groupNames, terminator } = regex;
  const mayFilter = !spansLines && !mayAcceptEarly && fits;
  const candidates = mayFilter ? candidateLines(regex, isRegular, kernel, prefilter) : everyLine(kernel, terminator);

  let engine = literalSpans(regex, kernel, prefilter);
  if (spansByDfa) engine ??= await dfaSpans(regex, kernel, candidates, prefilter);
  engine ??= { findMatch: await backtrackedSpans(regex, kernel, prefilter) };

  const isExact = isRegular && fits && !regex.branches.some((branch) => branch.negative);
  const findLines = isExact ? candidates : confirmedBy(engine.findMatch, candidates);
  return { spansLines, groupNames, literals: prefilter, findLines, ...engine };
}

/** Whether a DFA can tell the first match. Only Rust treats an empty iteration of a repeat as an automaton does. */
function hasOrderOfAutomaton({ branches, emptyIterations }: Regex): boolean {
  const mayIterateOnNothing = (node: Node): boolean =>
    node.kind === 'repeat' && node.max > node.min && mayBeEmpty(node.item);
  return branches.every(
    ({ tree, negative }) => !negative && (emptyIterations === 'visited-once' || !someNode(tree, mayIterateOnNothing)),
  );
}

function anyBranchUses(regex: Regex, verb: Verb): boolean {
  return regex.branches.some(({ tree }) => usesVerb(tree, verb));
}

function candidateLines(regex: Regex, isRegular: boolean, kernel: Kernel, forAllBranches?: Prefilter): FindLines {
  const branches = regex.branches.filter((branch) => !branch.negative);
  const positive = { ...regex, branches };
  const prefilter = branches.length === regex.branches.length ? forAllBranches : createPrefilter(kernel, positive);
  const read = isRegular ? inBytesIfAscii(positive) : positive;
  const lineRegex = (): Regex => lineRegexOf(read, isRegular);
  const hasGoodNeedles = prefilter?.areFastToFind || prefilter?.matchLength !== undefined;
  const shape = branches.length === 1 && !hasGoodNeedles ? shapeOf(lineRegex()) : undefined;
  const filters = prefilter ? [prefilter.lines] : [];
  if (shape) filters.splice(hasFewFalseHits(shape) ? 0 : filters.length, 0, createShapeFilter(kernel, shape));
  const finder = new LineFinder(kernel, read, () => compileNfa(lineRegex(), 'forward'), filters);
  return (from, to, found) => finder.findLines(from, to, found);
}

async function backtrackedSpans(regex: Regex, kernel: Kernel, prefilter?: Prefilter): Promise<FindMatch> {
  const { Backtracker } = await import('./backtrack/backtracker.js');
  const backtracker = new Backtracker(regex, kernel);
  const dependsOnFrom = anyBranchUses(regex, 'search-start') || anyBranchUses(regex, 'commit');
  if (!regex.spansLines || prefilter === undefined || dependsOnFrom) {
    return (subject, from, match) => backtracker.findMatch(subject, from, match);
  }
  return (subject, from, match) => {
    const needle = prefilter.findNeedle(from, subject.end);
    if (needle === subject.end && subject.endsInput) return 'none';
    return backtracker.findMatch(subject, prefilter.earliestStart(from, needle), match);
  };
}
