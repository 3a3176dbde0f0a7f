// When the schedule may take a short cut. Each answer comes from the search's needs and from its compiled pattern.
import { LF } from '../base/utf8.js';
import type { CompiledPattern } from '../match/matcher.js';
import { type Need, needsOf } from '../output/needs.js';
import type { Plan } from './plan.js';
import { MAX_CONTEXT_LINES } from './tuning.js';

const NEEDS_OF_UNMATCHED_FILES: readonly Need[] = ['unmatchedLines', 'unmatchedSources', 'everySource'];

/** Whether a file in which the pattern has no match leaves no trace in the output. */
export function canSkipUnmatchedFiles(plan: Plan, { fileQuery, matcher }: CompiledPattern): boolean {
  const needs = needsOf(plan);
  const needsMatch = fileQuery === undefined || matcher.literals !== undefined;
  return needsMatch && !NEEDS_OF_UNMATCHED_FILES.some((need) => needs.has(need));
}

/** Whether the output stays the same if the lines that are far from any match lose their text. */
export function canEmptyUnmatchedLines(plan: Plan, pattern: CompiledPattern): boolean {
  const hasPlainLines = pattern.terminator === LF && pattern.lineEnds === undefined && !pattern.matcher.spansLines;
  if (!hasPlainLines || pattern.fileQuery !== undefined) return false;
  return canSkipUnmatchedFiles(plan, pattern) && !needsOf(plan).has('wholeText');
}

/** Whether searching ranges of a file's lines apart gives the same output. `joinsParts` is the output style's say. */
export function canSplitLines(plan: Plan, pattern: CompiledPattern, joinsParts: boolean): boolean {
  const needs = needsOf(plan);
  const printsLines = plan.output.report === 'lines';
  if (needs.has('wholeSource') || (printsLines && !joinsParts)) return false;
  if (pattern.matcher.spansLines || pattern.fileQuery !== undefined || pattern.lineEnds !== undefined) return false;
  if (!needs.has('context')) return true;
  // A part leaves out its neighbours' lines as they are printed, so nothing else can be counted.
  const { before, after, unit } = plan.select;
  return printsLines && unit === 'lines' && before + after <= MAX_CONTEXT_LINES;
}
