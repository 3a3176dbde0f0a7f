// The library's results. They are written as records (`encoding.ts`), so that they cross threads like any other output.
// `records.ts` has the types, `HitSink` gathers the hits, and `spans.ts` converts byte offsets to string indexes.
import type { OutputFormat, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { RecordWriter } from './encoding.js';
import { HitSink, originOf } from './hit-sink.js';
import type { FileCount } from './records.js';

export function recordsOutput({ spec, select }: PrintOptions): OutputFormat {
  return {
    createSink(context) {
      if (spec.report === 'lines') return new HitSink(context);
      const records = new RecordWriter(context);
      return new SummarySink(context, (source, count) =>
        records.result({ ...originOf(source, context), count } satisfies FileCount),
      );
    },
    createFraming: () => ({ ignoresPaths: true }),
    // A hit holds its context, which may lie in another part.
    joinsParts: select.before + select.after === 0,
  };
}
