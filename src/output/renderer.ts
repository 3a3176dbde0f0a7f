// This folder turns the results of a search into bytes.
//
// Each thread has a `Sink`, which prints the lines of one source at a time into a `Writer`. The main thread has one
// `Frame`, which receives that output in file order and adds what stands between and around the sources. An
// `OutputFormat` makes a matching sink and framing. There are five: text/ (with hex/), format/ (--format, --json, --xml,
// --csv, --cpp), json-lines/, records/ and ripgrep/. `loadRenderer` loads only the one that the options ask for.
// What a sink prints for a line is described once, as a template (template/).
import type { Warning } from '../base/errors.js';
import { LF } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { OutputHold, Sink } from '../search/sink.js';
import type { SelectSpec } from '../search/spec.js';
import type { OutputFormat, PrintOptions } from './context.js';
import { type Destination, Frame, type SourceOutput } from './destination.js';
import { PLAIN_PALETTE, type Palette } from './palette.js';
import type { OutputSpec } from './spec.js';
import { loadTextOutput } from './text/text-output.js';
import { Writer } from './writer.js';

/** One thread's printing. By the time the sink's `end` returns, all output for that source has been passed on. */
export interface Printer {
  readonly sink: Sink;
  readonly outputHold: OutputHold;
  /** Passes on what has been printed so far. */
  flush(): void;
}

export interface Renderer {
  /** Allocates in the kernel. `notify` receives notices for standard error that are not errors. */
  createPrinter(
    kernel: Kernel,
    pattern: CompiledPattern,
    output: SourceOutput,
    notify?: (notice: Warning) => void,
  ): Printer;
  createFrame(destination: Destination): Frame;
  /** Whether the output for the parts of one file, searched by several threads, can be concatenated. */
  readonly joinsParts: boolean;
}

type SinkWrapper = (sink: Sink, kernel: Kernel, pattern: CompiledPattern) => Sink;

async function loadPalette(spec: OutputSpec, select: SelectSpec): Promise<Palette> {
  if (spec.tag !== undefined) return (await import('./colors.js')).tagPalette(spec.tag);
  if (spec.colors)
    return (await import('./colors.js')).colorPalette(spec.colors, spec.behavior.colors, select.invert, spec.marker);
  return PLAIN_PALETTE;
}

async function loadPrintOptions(spec: OutputSpec, select: SelectSpec): Promise<PrintOptions> {
  let palette = await loadPalette(spec, select);
  if (spec.marker) palette = (await import('./marks.js')).withMatchMarks(palette, spec.marker);
  const hasLinks = palette.hyperlinks || (spec.hyperlink !== undefined && palette.reset !== '');
  const hyperlinks =
    hasLinks && spec.marker === undefined ? new (await import('./hyperlinks.js')).Hyperlinks(spec) : undefined;
  return { spec, select, palette, hyperlinks };
}

async function loadOutputFormat(options: PrintOptions): Promise<OutputFormat> {
  const { style } = options.spec;
  if (style.kind === 'text') return loadTextOutput(options);
  if (style.kind === 'ripgrep')
    return (await import('./ripgrep/ripgrep-output.js')).loadRipgrepOutput(options.spec, style);
  if (style.kind === 'records') return (await import('./records/records-output.js')).recordsOutput(options);
  if (style.kind === 'jsonl') return (await import('./json-lines/json-lines-output.js')).jsonLinesOutput(options);
  return (await import('./format/format-output.js')).loadFormatOutput(options, style);
}

/** Under --show-function, what wraps each sink. The parsers know only lines of text that end in LF. */
async function loadFunctionWrapper({
  functions,
  style,
  report,
  binaryFiles,
}: OutputSpec): Promise<SinkWrapper | undefined> {
  if (functions === undefined || report !== 'lines' || binaryFiles === 'hex') return undefined;
  const { FunctionSink } = await import('../search/function-sink.js');
  // The other styles give the name in a field.
  const added = functions === 'name' && style.kind !== 'text' ? 'none' : functions;
  return (sink, kernel, { terminator, lineEnds }) =>
    terminator === LF && lineEnds === undefined ? new FunctionSink(sink, kernel, added) : sink;
}

/** Loads just the code that the options call for. Throws an `OptionError` for a bad format or colour. */
export async function loadRenderer(spec: OutputSpec, select: SelectSpec): Promise<Renderer> {
  const options = await loadPrintOptions(spec, select);
  const format = await loadOutputFormat(options);
  // A row of JSON, XML or CSV that was cut would no longer parse.
  const cutsRows = spec.width > 0 && (spec.style.kind === 'text' || spec.style.kind === 'format');
  const WidthLimit = cutsRows ? (await import('./width.js')).WidthLimit : undefined;
  const { marker = '' } = spec;
  const marks = marker === '' ? undefined : await import('./marks.js');
  const withFunctions = await loadFunctionWrapper(spec);
  return {
    createPrinter(kernel, pattern, output, notify = () => undefined) {
      const writer = new Writer(kernel, output);
      // With the spread first, V8 would give each search's context a new shape, and compile the sink again.
      const sink = format.createSink({ kernel, pattern, writer, notify, ...options });
      const marked = marks?.withLineMarks(sink, writer, marker) ?? sink;
      return {
        sink: withFunctions?.(marked, kernel, pattern) ?? marked,
        outputHold: writer,
        flush: () => writer.flush(),
      };
    },
    createFrame: (destination) =>
      new Frame(format.createFraming(), WidthLimit ? new WidthLimit(options, destination) : destination),
    joinsParts: format.joinsParts,
  };
}
