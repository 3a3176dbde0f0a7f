import type { CompiledPattern } from '../match/matcher.js';
import { listsUnmatched } from '../output/summary-sink.js';
import type { Plan } from './plan.js';
import { MOST_CONTEXT_LINES } from './tuning.js';

/** Whether a file in which the pattern has no match leaves no trace in the output. */
export function canSkipUnmatchedFiles({ select, output }: Plan, { fileQuery }: CompiledPattern): boolean {
  if (select.invert || select.before === Infinity || output.rows || fileQuery) return false;
  if (output.report === 'lines') return output.binaryFiles !== 'hex' && output.binaryFiles !== 'with-hex';
  return !listsUnmatched(output, select);
}

/** Whether the output depends on which lines are neighbours. GNU grep marks gaps even with no lines of context. */
export function showsContext({ select, output }: Plan): boolean {
  return select.before + select.after > 0 || output.groupSeparator !== undefined;
}

/** Whether what becomes of a line depends only on itself and a few lines around it. */
export function canSplitLines(plan: Plan, pattern: CompiledPattern, joinsParts: boolean): boolean {
  const { minCount, maxCount, firstLine, lastLine, before, after, unit, bestOnly } = plan.select;
  if (!joinsParts && plan.output.report === 'lines') return false;
  const isBounded = minCount > 1 || maxCount < Infinity || firstLine > 1 || lastLine < Infinity;
  const needsWholeFile = pattern.matcher.spansLines || pattern.fileQuery !== undefined || bestOnly;
  if (isBounded || needsWholeFile || pattern.lineEnds || plan.input.needsSize) return false;
  return (
    !showsContext(plan) || (before + after <= MOST_CONTEXT_LINES && plan.output.report === 'lines' && unit === 'lines')
  );
}
