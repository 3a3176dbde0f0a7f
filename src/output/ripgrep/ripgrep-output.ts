// ripgrep's output, byte for byte.
//
// A `BlockSink` gathers the searcher's lines into blocks, and applies ripgrep's rules for binary data. One of three
// printers shows the blocks: as lines, as JSON events, or as a summary for each file. The framing adds what
// stands between the files, and the statistics.
import type { OutputFormat, PrintContext } from '../context.js';
import type { EventPrinter } from '../json-lines/events.js';
import type { OutputSpec } from '../spec.js';
import type { BlockPrinter } from './block-printer.js';
import { ripgrepFraming } from './framing.js';
import { BlockSink } from './sink.js';
import type { RipgrepStyle } from './spec.js';

function jsonPrinter({ writer }: PrintContext, events: EventPrinter): BlockPrinter {
  let bytesPrinted = 0;
  return {
    detail: 'blocks',
    needsMatches: true,
    acceptsBinary: true,
    needsUtf8: true,
    batches: events.batches,
    get bytesPrinted() {
      return bytesPrinted;
    },
    begin: (source) => events.begin(source),
    print: (block) => events.print(block),
    end({ count, matches, matchedLines, bytesSearched, nulOffset }) {
      bytesPrinted = writer.length;
      events.end({ matches, matchedLines, bytesPrinted }, bytesSearched, nulOffset < 0 ? null : nulOffset);
      return count;
    },
  };
}

async function loadPrinter(style: RipgrepStyle): Promise<(context: PrintContext) => BlockPrinter> {
  if (style.mode === 'json') {
    const { EventPrinter } = await import('../json-lines/events.js');
    const allowsBatches = style.replacement === undefined;
    return (context) => jsonPrinter(context, new EventPrinter(context, context.spec.lineNumber, allowsBatches));
  }
  const Printer =
    style.mode === 'lines'
      ? (await import('./standard-printer.js')).StandardPrinter
      : (await import('./summary-printer.js')).SummaryPrinter;
  return (context) => new Printer(context, style);
}

export async function loadRipgrepOutput(spec: OutputSpec, style: RipgrepStyle): Promise<OutputFormat> {
  const createPrinter = await loadPrinter(style);
  return {
    createSink: (context) => new BlockSink(context, style, createPrinter(context)),
    createFraming: () => ripgrepFraming(spec, style),
    joinsParts: true,
  };
}
