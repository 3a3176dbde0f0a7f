// ripgrep's output, byte for byte.
//
// A `BlockSink` gathers the searcher's lines into blocks, and applies ripgrep's rules for binary data. Its three kinds
// show the blocks as rows, as JSON events, or as a count or name for each file. The framing adds what stands between
// the files, and the statistics.
import { bytesOf } from '../../base/os-string.js';
import type { BlockSink } from '../block-sink.js';
import type { OutputFormat, PrintContext } from '../context.js';
import type { Framing } from '../destination.js';
import type { OutputSpec } from '../spec.js';
import { type Statistics, StatisticsSum } from '../statistics.js';
import { Decorations } from './decorations.js';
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

/** The separators between files, their headings, and the statistics at the end. */
function ripgrepFraming(spec: OutputSpec, style: RipgrepStyle): Framing {
  const { fileSeparator, isParallel, stats } = style;
  const decorations = new Decorations(spec, style);
  const sum = new StatisticsSum();
  const separator = fileSeparator === undefined ? '' : fileSeparator + (isParallel ? '\n' : decorations.newline);
  const afterHeading = spec.nullAfterName ? '\0' : decorations.newline;
  return {
    ignoresPaths: !spec.heading,
    // A source that is marked as binary has only a notice, and no lines.
    open({ path, binary }, hasOutput) {
      if (style.mode !== 'lines') return '';
      const before = hasOutput && (isParallel || !binary) ? separator : '';
      const hasHeading = spec.heading && spec.withFilename && !binary;
      if (stats && !isParallel) sum.bytesPrinted += bytesOf(before).length;
      if (stats && hasHeading) sum.bytesPrinted += bytesOf(decorations.shown(path) + afterHeading).length;
      return hasHeading ? before + decorations.decorated(path) + afterHeading : before;
    },
    endSource: (summary) => sum.add(summary),
    finish(totals, hasOutput) {
      if (stats === undefined) return '';
      return (isParallel && hasOutput ? separator : '') + (stats === 'json' ? asJson : asText)(sum.total(totals));
    },
  };
}

/** ripgrep sorts the keys of this event, unlike those of the others. */
function asJson(stats: Statistics): string {
  const keys = ['data', 'elapsed_total', 'stats', 'type', ...Object.keys(stats), ...Object.keys(stats.elapsed)];
  return `${JSON.stringify({ type: 'summary', data: { elapsed_total: stats.elapsed, stats } }, keys.sort())}\n`;
}

function asText(stats: Statistics): string {
  const seconds = stats.elapsed.human.slice(0, -1);
  return `
${stats.matches} matches
${stats.matched_lines} matched lines
${stats.searches_with_match} files contained matches
${stats.searches} files searched
${stats.bytes_printed} bytes printed
${stats.bytes_searched} bytes searched
${seconds} seconds spent searching
${seconds} seconds total
`;
}
