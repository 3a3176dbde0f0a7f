// Derives the plans for the results, the preview and the viewer from the plan of the plain command.
import type { Source } from '../../input/receiver.js';
import type { Plan } from '../../schedule/plan.js';
import type { SelectSpec } from '../../search/spec.js';
import { MARKER } from './rows.js';

/** How many lines the preview shows above the current one. */
const LINES_ABOVE = 2;

/** Turns on the renderer's marks, and turns off --width and name escaping, which the drawing code does itself. */
export function screenPlan(plan: Plan): Plan {
  return { ...plan, output: { ...plan.output, marker: MARKER, width: 0, toTerminal: false } };
}

export function isStandardInput({ input, walk }: Plan, { path }: Source): boolean {
  return path === input.label && walk.roots.includes('-');
}

/** A plan that prints the bare text of one file. `range` limits the lines; by default all are printed. */
export function textPlan(plan: Plan, source: Source, range: Partial<SelectSpec> = {}): Plan {
  const { walk, select, output } = plan;
  const root = isStandardInput(plan, source) ? '-' : source.path.replace(/^-$/, './-');
  // prettier-ignore
  return {
    ...plan, threads: 1, maxFiles: Infinity, maxTotal: Infinity, useIndex: false,
    walk: { ...walk, roots: [root], expandGlobs: false, minDepth: 1 },
    select: {
      ...select, before: Infinity, after: Infinity, minCount: 0, maxCount: Infinity, firstLine: 1, lastLine: Infinity,
      bestOnly: false, ...range,
    },
    output: {
      ...output, report: 'lines', style: { kind: 'text' }, replace: undefined, tag: undefined, groupSeparator: undefined,
      withFilename: false, lineNumber: false, columnNumber: false, byteOffset: false, heading: false, breaks: false,
      onlyMatching: false, onlyLineNumber: false, ungroup: false, columnContext: undefined, initialTab: false,
    },
  };
}

/** Prints `height` numbered lines from just above `line`, or above the first match if there is no such line. */
export function previewPlan(plan: Plan, source: Source, line: number | undefined, height: number): Plan {
  const above = Math.min(LINES_ABOVE, Math.floor(height / 3));
  const firstLine = Math.max((line ?? 1) - above, 1);
  const isAtMatch = line === undefined && plan.output.report === 'files-with-matches';
  const range = isAtMatch ? { before: above, after: height, maxCount: 1 } : { firstLine, lastLine: firstLine + height };
  const text = textPlan(plan, source, range);
  const binaryFiles = plan.output.binaryFiles === 'binary' ? 'with-hex' : plan.output.binaryFiles;
  return { ...text, output: { ...text.output, lineNumber: true, initialTab: true, binaryFiles } };
}
