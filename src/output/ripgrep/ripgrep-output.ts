// ripgrep's output, byte for byte.
//
// A `BlockSink` gathers the searcher's lines into blocks, and applies ripgrep's rules for binary data. One of three
// printers shows the blocks: as lines, as JSON events, or as a summary for each file. The `RipgrepFrame` adds what
// stands between the files, and the statistics.
import type { OutputFormat, PrintContext } from '../context.js';
import type { OutputSpec } from '../spec.js';
import type { BlockPrinter } from './block.js';
import { RipgrepFrame } from './frame.js';
import { JsonPrinter } from './json-printer.js';
import { BlockSink } from './sink.js';
import type { RipgrepStyle } from './spec.js';
import { StandardPrinter } from './standard-printer.js';
import { SummaryPrinter } from './summary-printer.js';

function createPrinter(context: PrintContext, style: RipgrepStyle): BlockPrinter {
  if (style.mode === 'lines') return new StandardPrinter(context, style);
  return style.mode === 'json' ? new JsonPrinter(context, style) : new SummaryPrinter(context, style);
}

export function ripgrepOutput(spec: OutputSpec, style: RipgrepStyle): OutputFormat {
  return {
    createSink: (context) => new BlockSink(context, style, createPrinter(context, style)),
    createFrame: (destination) => new RipgrepFrame(spec, style, destination),
    joinsParts: true,
  };
}
