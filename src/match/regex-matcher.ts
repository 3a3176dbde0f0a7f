// Chooses the engines for one regex: a prefilter to skip text, and then the fastest engine that can match it exactly.
import type { Kernel } from '../kernel/kernel.js';
import { mayBeEmpty, needsBacktracking, type Node, type Regex, someNode, usesVerb } from '../pattern/tree.js';
import { lineFinder } from './automaton/line-finder.js';
import { compileNfa, fitsAutomaton } from './automaton/nfa-compiler.js';
import { LimitError } from '../base/errors.js';
import { endsAtByte } from './line-ends.js';
import { inBytesIfAscii, lineRegexOf } from './line-regex.js';
import { createPrefilter, type Prefilter } from './literals/prefilter.js';
import type { Matcher } from './matcher.js';
import { confirmedBy, everyLine, type FindLines } from './confirm.js';
import { createShapeFilter } from './shapes/filter.js';
import { hasFewFalseHits, shapeOf } from './shapes/shape.js';
import { backtrackedSpans, dfaSpans, literalSpans } from './span-engines.js';

export async function createRegexMatcher(regex: Regex, kernel: Kernel): Promise<Matcher> {
  const isRegular = !regex.branches.some(({ tree }) => needsBacktracking(tree));
  const fits = fitsAutomaton(regex);
  const spansByDfa = isRegular && (regex.preference === 'longest' || (fits && hasOrderOfAutomaton(regex)));
  if (spansByDfa && !fits) throw new LimitError('the pattern is too large once its repeats are written out');

  // `(*ACCEPT)` ends a match anywhere, so nothing can be said about what a match must hold.
  const mayAcceptEarly = !isRegular && regex.branches.some(({ tree }) => usesVerb(tree, 'accept'));
  const prefilter = mayAcceptEarly ? undefined : createPrefilter(kernel, regex);
  const { spansLines, groupNames, terminator } = regex;
  // Negative patterns only take matches away, so they have no say in which files and lines may match.
  const positive = { ...regex, branches: regex.branches.filter((branch) => !branch.negative) };
  const hasNegatives = positive.branches.length < regex.branches.length;
  const literals = hasNegatives && !mayAcceptEarly ? createPrefilter(kernel, positive) : prefilter;
  const mayFilter = !spansLines && !mayAcceptEarly && fits;
  const candidates = mayFilter
    ? candidateLines(positive, isRegular, kernel, literals)
    : everyLine(endsAtByte(kernel, terminator));

  const search = { regex, kernel, candidates, prefilter };
  const engine = literalSpans(search) ?? (await (spansByDfa ? dfaSpans(search) : backtrackedSpans(search)));
  const { findMatch, findSpans, retainLines } = engine;

  const isExact = isRegular && fits && !hasNegatives;
  const findLines = isExact ? candidates : confirmedBy(findMatch, candidates, retainLines);
  return { spansLines, groupNames, literals, findLines, findMatch, findSpans };
}

/** Whether a DFA can tell the first match. Only Rust treats an empty iteration of a repeat as an automaton does. */
function hasOrderOfAutomaton({ branches, emptyIterations }: Regex): boolean {
  const mayIterateOnNothing = (node: Node): boolean =>
    node.kind === 'repeat' && node.max > node.min && mayBeEmpty(node.item);
  return branches.every(
    ({ tree, negative }) => !negative && (emptyIterations === 'visited-once' || !someNode(tree, mayIterateOnNothing)),
  );
}

function candidateLines(regex: Regex, isRegular: boolean, kernel: Kernel, prefilter?: Prefilter): FindLines {
  const read = isRegular ? inBytesIfAscii(regex) : regex;
  const lineRegex = (): Regex => lineRegexOf(read, isRegular);
  const hasGoodNeedles = prefilter?.areFastToFind || prefilter?.matchLength !== undefined;
  const shape = regex.branches.length === 1 && !hasGoodNeedles ? shapeOf(lineRegex()) : undefined;
  const filters = prefilter ? [prefilter.lines] : [];
  if (shape) filters.splice(hasFewFalseHits(shape) ? 0 : filters.length, 0, createShapeFilter(kernel, shape));
  return lineFinder(kernel, read, () => compileNfa(lineRegex(), 'forward'), filters);
}
