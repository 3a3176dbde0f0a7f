// The default output, for people and for scripts written for grep.
//
// A `TextStyle`, chosen here by the options, gives a template for each kind of line: plain lines, highlighted lines,
// matches alone, or a dialect's own rows. All take the name and numbers before a line from the `Header`. `TextSink` runs
// the templates and keeps binary data out, and `linesFraming` adds the headings and blank rows between files.
import { newlineOf, type OutputFormat, type PrintContext, type PrintOptions } from '../context.js';
import type { Framing } from '../destination.js';
import { baseName, nativePath } from '../../base/location.js';
import type { HexLines } from '../hex/hex-lines.js';
import { memberName, nameOf, printable } from '../names.js';
import { printingNeedsOf } from '../needs.js';
import { highlighted } from '../palette.js';
import type { OutputSpec } from '../spec.js';
import { type EntryWriter, SummarySink } from '../summary-sink.js';
import { At, ifContinued, range, type Template } from '../template/template.js';
import type { Header, LineKind } from './header.js';
import { endOfRow, groupSeparatorRow, TextSink, type TextStyle } from './sink.js';

/** Prints lines unchanged, without locating their matches. */
function plainTemplates({ spec, pattern }: PrintContext, header: Header): (kind: LineKind) => Template {
  return (kind) => {
    const usual = header.of(kind, At.lineStart);
    const start = pattern.matcher.spansLines ? ifContinued(header.ofContinued(kind), usual) : usual;
    return { whole: [start, range(At.lineStart, At.lineEnd), endOfRow(spec)] };
  };
}

async function loadStyle(options: PrintOptions): Promise<TextStyle> {
  const { select, spec: output } = options;
  const { rows, replace, width, onlyMatching, columnContext } = output;
  if (rows) return (await import('./dialect-rows.js')).dialectStyle(rows);
  if (!printingNeedsOf({ select, output }).has('matchPositions')) return { templates: plainTemplates };
  const { MatchTemplates } = await import('./match-templates.js');
  const showsExcerpts = onlyMatching ? columnContext !== undefined : width > 0;
  const Excerpts = showsExcerpts ? (await import('./excerpts.js')).Excerpts : undefined;
  const format =
    replace === undefined ? undefined : (await import('../format/replacer.js')).parseReplacement(options, replace);
  return {
    ...format,
    templates(context, header) {
      const extras = { replacement: format?.describe(context), excerpts: Excerpts && new Excerpts(context) };
      return (kind) => new MatchTemplates(context, header, kind, extras).build();
    },
  };
}

/** Each source's heading, and the blank row or group separator between sources. */
function linesFraming(options: PrintOptions): Framing {
  const { spec, palette, hyperlinks } = options;
  const hasHeadings = spec.heading && spec.withFilename;
  const afterSource = spec.breaks ? newlineOf(spec) : '';
  const betweenSources = spec.behavior.separatesFiles ? groupSeparatorRow(options) : '';
  const afterName =
    (spec.nullAfterName ? '\0' : '') + highlighted(palette.fileName, palette.eraseLine) + newlineOf(spec);
  let hasOpened = false;
  return {
    ignoresPaths: !hasHeadings,
    open({ path, binary }) {
      const isOnlyNotice = binary && spec.binaryFiles === 'binary' && !spec.onlyLineNumber;
      const before = hasOpened ? afterSource + (isOnlyNotice ? '' : betweenSources) : '';
      hasOpened = true;
      if (!hasHeadings || isOnlyNotice) return before;
      const name = highlighted(palette.fileName, printable(nativePath(path, spec.pathSeparator), spec));
      return before + (hyperlinks?.around(path, name) ?? name) + afterName;
    },
    finish: () => (hasOpened ? afterSource : ''),
  };
}

async function loadDump({ binaryFiles }: OutputSpec): Promise<typeof HexLines | undefined> {
  if (binaryFiles === 'hex') return (await import('../hex/hex-lines.js')).HexLines;
  return binaryFiles === 'with-hex' ? (await import('../hex/mixed-lines.js')).MixedLines : undefined;
}

async function loadLinesOutput(options: PrintOptions): Promise<OutputFormat> {
  const style = await loadStyle(options);
  const Dump = await loadDump(options.spec);
  return {
    createSink: (context) => new TextSink(context, style, Dump),
    createFraming: () => linesFraming(options),
    joinsParts: style.countsMatches !== true,
  };
}

/** Prints the rows of -c, -l and -L. Under --tree the frame draws the directories, so a row has only the base name. */
function entryWriter({ spec, palette, hyperlinks, writer }: PrintContext): EntryWriter {
  const isCount = spec.report === 'count';
  const newline = newlineOf(spec);
  const separator = isCount ? highlighted(palette.separator, spec.separator ?? ':') : newline;
  return (source, count) => {
    if (!isCount || spec.withFilename || source.members.length > 0) {
      const text = spec.tree ? baseName(source.path) + memberName(source) : nameOf(source, spec);
      const name = highlighted(palette.fileName, printable(text, spec));
      writer.text(hyperlinks?.around(source.path, name) ?? name);
      writer.text(spec.nullAfterName ? '\0' : separator);
    }
    if (isCount) writer.text(count + newline);
  };
}

async function loadEntriesOutput({ spec }: PrintOptions): Promise<OutputFormat> {
  const tree = spec.tree && spec.report !== 'quiet' ? await import('./tree.js') : undefined;
  return {
    createSink: (context) => new SummarySink(context, entryWriter(context)),
    createFraming: () => tree?.treeFraming(spec) ?? { ignoresPaths: true },
    joinsParts: false,
  };
}

export function loadTextOutput(options: PrintOptions): Promise<OutputFormat> {
  return options.spec.report === 'lines' ? loadLinesOutput(options) : loadEntriesOutput(options);
}
