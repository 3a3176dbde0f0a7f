import type { OutputFormat, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { HitSink, originOf, writeRecord } from './hit-sink.js';
import type { FileCount } from './records.js';

const nothing = (): void => undefined;

/** The library's results: one line of JSON for each, with nothing around them. */
export function recordsLayout({ spec, select }: PrintOptions): OutputFormat {
  return {
    createSink(canvas) {
      if (spec.report === 'lines') return new HitSink(canvas);
      return new SummarySink(canvas, (source, count) =>
        writeRecord(canvas, { ...originOf(source), count } satisfies FileCount),
      );
    },
    createFrame: (destination) => ({
      start: nothing,
      open: nothing,
      write: (bytes) => destination.write(bytes),
      finish: nothing,
    }),
    // A hit holds its context, which may lie in another part.
    joinsParts: select.before + select.after === 0,
  };
}
