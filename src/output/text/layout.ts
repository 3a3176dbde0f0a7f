import type { PrintContext, OutputFormat, PrintOptions } from '../context.js';
import { printingNeedsOf } from '../needs.js';
import type { FilterRows, PcregrepRows } from '../spec.js';
import { SummarySink } from '../summary-sink.js';
import { textEntryWriter } from './entries.js';
import { TextFrame } from './frame.js';
import { Header } from './header.js';
import { PlainLines } from './plain-lines.js';
import { type LineStyle, TextSink } from './sink.js';

type StyleMaker = (canvas: PrintContext, header: Header) => LineStyle;

async function loadDialectStyle(rows: PcregrepRows | FilterRows): Promise<StyleMaker> {
  if (rows.kind === 'signs' || rows.kind === 'report') {
    const { SignedLines } = await import('./filter-rows.js');
    return (canvas, header) => new SignedLines(canvas, header, rows);
  }
  const { MatchRows } = await import('./pcregrep-rows.js');
  return (canvas, header) => new MatchRows(canvas, header, rows);
}

async function loadTextStyle(look: PrintOptions): Promise<StyleMaker> {
  if (look.spec.rows) return loadDialectStyle(look.spec.rows);
  const needs = printingNeedsOf({ select: look.select, output: look.spec });
  if (!needs.has('matchPositions')) return (canvas, header) => new PlainLines(canvas, header);
  const { createMatchStyle } = await import('./match-styles.js');
  const { replace } = look.spec;
  if (replace === undefined) return (canvas, header) => createMatchStyle(canvas, header, undefined);
  const createReplacer = (await import('../format/replacer.js')).compileReplacer(look, replace);
  return (canvas, header) => createMatchStyle(canvas, header, createReplacer(canvas));
}

async function loadLinesLayout(look: PrintOptions): Promise<OutputFormat> {
  const { binaryFiles } = look.spec;
  const createText = await loadTextStyle(look);
  const showsHex = binaryFiles === 'hex' || binaryFiles === 'with-hex';
  const createHex = showsHex ? (await import('../hex/style.js')).hexStyleMaker(look) : undefined;
  return {
    createSink(canvas) {
      const header = new Header(canvas);
      const text = createText(canvas, header);
      return new TextSink(canvas, header, createHex?.(canvas, header, text) ?? text);
    },
    createFrame: (destination) => new TextFrame(look, destination),
    joinsParts: true,
  };
}

async function loadEntriesLayout(look: PrintOptions): Promise<OutputFormat> {
  const { spec } = look;
  const TreeFrame = spec.tree && spec.report !== 'quiet' ? (await import('./tree-frame.js')).TreeFrame : undefined;
  return {
    createSink: (canvas) => new SummarySink(canvas, textEntryWriter(canvas)),
    createFrame: (destination) => (TreeFrame ? new TreeFrame(spec, destination) : new TextFrame(look, destination)),
    joinsParts: false,
  };
}

/** The output for people, and for scripts written for grep. */
export function loadTextLayout(look: PrintOptions): Promise<OutputFormat> {
  return look.spec.report === 'lines' ? loadLinesLayout(look) : loadEntriesLayout(look);
}
