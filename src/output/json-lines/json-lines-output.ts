// --jsonl: a stream of events in the schema of ripgrep's --json. `JsonLinesSink` writes the events of each source, and
// the frame here adds the final summary.
import { OptionError } from '../../base/errors.js';
import type { OutputFormat, PrintOptions } from '../context.js';
import { type Destination, type Frame, writeText } from '../destination.js';
import { elapsedSince, TallySum } from '../statistics.js';
import { JsonLinesSink } from './sink.js';

function createFrame(destination: Destination): Frame {
  const startTime = performance.now();
  const sum = new TallySum();
  return {
    ignoresPaths: true,
    start: () => undefined,
    open: () => undefined,
    write: (bytes) => destination.write(bytes),
    endSource: (summary) => sum.add(summary),
    finish(totals) {
      const elapsed = elapsedSince(startTime);
      const stats = {
        elapsed,
        searches: totals.sourcesSearched,
        searches_with_match: totals.sourcesSelected,
        bytes_searched: totals.bytes,
        bytes_printed: sum.bytesPrinted,
        matched_lines: sum.matchedLines,
        matches: sum.matches,
      };
      writeText(destination, `${JSON.stringify({ type: 'summary', data: { elapsed_total: elapsed, stats } })}\n`);
    },
  };
}

export function jsonLinesOutput({ spec }: PrintOptions): OutputFormat {
  if (spec.report !== 'lines') throw new OptionError('--jsonl has no events for -c, -l or -L; use --json with those');
  return { createSink: (context) => new JsonLinesSink(context), createFrame, joinsParts: false };
}
