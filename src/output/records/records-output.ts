// The library's results. Each is written as one line of JSON, so that it crosses threads like any other output.
// `records.ts` has the types, `HitSink` builds the hits, and `spans.ts` converts byte offsets to string indexes.
import type { OutputFormat, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { HitSink, originOf, writeRecord } from './hit-sink.js';
import type { FileCount } from './records.js';

const nothing = (): void => undefined;

export function recordsOutput({ spec, select }: PrintOptions): OutputFormat {
  return {
    createSink(context) {
      if (spec.report === 'lines') return new HitSink(context);
      return new SummarySink(context, (source, count) =>
        writeRecord(context, { ...originOf(source), count } satisfies FileCount),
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
