// ripgrep's output, byte for byte.
//
// A `BlockSink` gathers the searcher's lines into blocks, and applies ripgrep's rules for binary data. Its three kinds
// show the blocks as rows, as JSON events, or as a count or name for each file. The framing adds what stands between
// the files, and the statistics.
import type { BlockSink } from '../block-sink.js';
import type { OutputFormat, PrintContext } from '../context.js';
import type { OutputSpec } from '../spec.js';
import { ripgrepFraming } from './framing.js';
import type { RipgrepStyle } from './spec.js';

async function loadSink({
  mode,
}: RipgrepStyle): Promise<new (context: PrintContext, style: RipgrepStyle) => BlockSink> {
  if (mode === 'json') return (await import('../json-lines/events.js')).EventSink;
  return mode === 'lines' ? (await import('./row-sink.js')).RowSink : (await import('./count-sink.js')).CountSink;
}

export async function loadRipgrepOutput(spec: OutputSpec, style: RipgrepStyle): Promise<OutputFormat> {
  const Sink = await loadSink(style);
  return {
    createSink: (context) => new Sink(context, style),
    createFraming: () => ripgrepFraming(spec, style),
    joinsParts: true,
  };
}
