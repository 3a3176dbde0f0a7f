// Runs a compiled program on the candidate lines of a chunk, many in one call.
import type { Kernel } from '../../../kernel/kernel.js';
import type { FindLines, RetainLines } from '../../confirm.js';
import { LineList } from '../../line-list.js';
import type { Matcher } from '../../matcher.js';
import type { CompiledProgram } from './compiled-program.js';

/** `hasMatch` decides the lines on which the compiled program gives up. */
export function retainLinesBy(program: CompiledProgram): RetainLines {
  return (lines, hasMatch) => {
    const listed = lines.length;
    lines.length = 0;
    for (let index = 0; (index = program.keepLines(lines, index, listed)) < listed; index++) {
      const [start, end] = [lines.start(index), lines.end(index)];
      if (hasMatch(start, end)) lines.add(start, end);
    }
  };
}

/** `findCandidates` lists at least the lines that match. */
export function findSpansBy(
  program: CompiledProgram,
  findCandidates: FindLines,
  kernel: Kernel,
  terminator: number,
): Matcher['findSpans'] {
  // The candidates are kept for the next call, which often goes on among them.
  const lines = new LineList(kernel);
  let listed: { readonly version: number | undefined; readonly from: number; readonly to: number } | undefined;
  /** The end of a line on which the program gave up. Trying again after each match could take quadratic time. */
  let hardLineEnd = 0;
  return ({ start, end, version }, from, spans) => {
    if (version === undefined || listed?.version !== version || from < listed.from || from >= listed.to) {
      const lineStart = kernel.loops.afterLastByte(start, from, terminator);
      hardLineEnd = 0;
      listed = { version, from: lineStart, to: findCandidates(lineStart, end, lines) };
    }
    if (from <= hardLineEnd) return from;
    const stop = program.listSpans(lines, from, spans);
    if (stop !== undefined && spans.room > 0) hardLineEnd = kernel.loops.findByte(stop, end, terminator);
    return stop ?? listed.to;
  };
}
