// The default output, for people and for scripts written for grep.
//
// `TextSink` keeps binary data out and prints group separators. It passes each line to one `LineStyle`, chosen here by
// the options: plain lines, highlighted lines, matches alone, or a dialect's own rows. `Header` prints the name and
// numbers before a line, and `TextFrame` the headings and blank rows between files.
import type { PrintContext, OutputFormat, PrintOptions } from '../context.js';
import { printingNeedsOf } from '../needs.js';
import type { FilterRows, PcregrepRows } from '../spec.js';
import { SummarySink } from '../summary-sink.js';
import { textEntryWriter } from './entries.js';
import { TextFrame } from './frame.js';
import { Header } from './header.js';
import { PlainLines } from './plain-lines.js';
import { type LineStyle, TextSink } from './sink.js';

type StyleMaker = (context: PrintContext, header: Header) => LineStyle;

async function loadDialectStyle(rows: PcregrepRows | FilterRows): Promise<StyleMaker> {
  if (rows.kind === 'signs' || rows.kind === 'report') {
    const { SignedLines } = await import('./filter-rows.js');
    return (context, header) => new SignedLines(context, header, rows);
  }
  const { MatchRows } = await import('./pcregrep-rows.js');
  return (context, header) => new MatchRows(context, header, rows);
}

async function loadTextStyle(options: PrintOptions): Promise<StyleMaker> {
  if (options.spec.rows) return loadDialectStyle(options.spec.rows);
  const needs = printingNeedsOf({ select: options.select, output: options.spec });
  if (!needs.has('matchPositions')) return (context, header) => new PlainLines(context, header);
  const { createMatchStyle } = await import('./match-styles.js');
  const { replace } = options.spec;
  if (replace === undefined) return (context, header) => createMatchStyle(context, header, undefined);
  const createReplacer = (await import('../format/replacer.js')).compileReplacer(options, replace);
  return (context, header) => createMatchStyle(context, header, createReplacer(context));
}

async function loadLinesOutput(options: PrintOptions): Promise<OutputFormat> {
  const { binaryFiles, replace } = options.spec;
  const createText = await loadTextStyle(options);
  const showsHex = binaryFiles === 'hex' || binaryFiles === 'with-hex';
  const createHex = showsHex ? (await import('../hex/style.js')).hexStyleMaker(options) : undefined;
  return {
    createSink(context) {
      const header = new Header(context);
      const text = createText(context, header);
      return new TextSink(context, header, createHex?.(context, header, text) ?? text);
    },
    createFrame: (destination) => new TextFrame(options, destination),
    joinsParts: replace === undefined || !(await import('../format/replacer.js')).countsMatches(options, replace),
  };
}

async function loadEntriesOutput(options: PrintOptions): Promise<OutputFormat> {
  const { spec } = options;
  const TreeFrame = spec.tree && spec.report !== 'quiet' ? (await import('./tree-frame.js')).TreeFrame : undefined;
  return {
    createSink: (context) => new SummarySink(context, textEntryWriter(context)),
    createFrame: (destination) => (TreeFrame ? new TreeFrame(spec, destination) : new TextFrame(options, destination)),
    joinsParts: false,
  };
}

export function loadTextOutput(options: PrintOptions): Promise<OutputFormat> {
  return options.spec.report === 'lines' ? loadLinesOutput(options) : loadEntriesOutput(options);
}
