import type { Warning } from '../base/errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { OutputHold, Sink } from '../search/sink.js';
import type { SelectSpec } from '../search/spec.js';
import type { OutputFormat, PrintOptions } from './context.js';
import type { Destination, Frame, SourceOutput } from './destination.js';
import { PLAIN_PALETTE, type Palette } from './palette.js';
import type { OutputSpec } from './spec.js';
import { loadTextLayout } from './text/layout.js';
import { Writer } from './writer.js';

/** One thread's end of the output. All that a source has printed is at the outlet when the sink's `end` returns. */
export interface Printer {
  readonly sink: Sink;
  readonly outputHold: OutputHold;
  /** Hands the outlet what has been printed so far. */
  flush(): void;
}

export interface Renderer {
  /** Allocates in the kernel. `notify` takes remarks for standard error that are no faults. */
  createPrinter(
    kernel: Kernel,
    pattern: CompiledPattern,
    outlet: SourceOutput,
    notify?: (notice: Warning) => void,
  ): Printer;
  createFrame(destination: Destination): Frame;
  /** The lines that sinks print for the parts of one file may simply be joined. */
  readonly joinsParts: boolean;
}

async function loadPalette(spec: OutputSpec, select: SelectSpec): Promise<Palette> {
  if (spec.tag !== undefined) return (await import('./colors.js')).tagPalette(spec.tag);
  if (spec.colors)
    return (await import('./colors.js')).colorPalette(spec.colors, spec.behavior.colors, select.invert, spec.marker);
  return PLAIN_PALETTE;
}

async function loadLook(spec: OutputSpec, select: SelectSpec): Promise<PrintOptions> {
  let palette = await loadPalette(spec, select);
  if (spec.marker) palette = (await import('./marks.js')).withMatchMarks(palette, spec.marker);
  const hasLinks = palette.hyperlinks || (spec.hyperlink !== undefined && palette.reset.length > 0);
  const hyperlinks =
    hasLinks && spec.marker === undefined ? new (await import('./hyperlinks.js')).Hyperlinks(spec) : undefined;
  return { spec, select, palette, hyperlinks };
}

async function loadLayout(look: PrintOptions): Promise<OutputFormat> {
  const { style } = look.spec;
  if (style.kind === 'text') return loadTextLayout(look);
  if (style.kind === 'records') return (await import('./records/layout.js')).recordsLayout(look);
  if (style.kind === 'jsonl') return (await import('./json-lines/layout.js')).jsonLinesLayout(look);
  return (await import('./format/layout.js')).loadFormatLayout(look, style);
}

/** Loads just the parts of the output that the options call for. Throws an `OptionError` for a bad format or colour. */
export async function loadRenderer(spec: OutputSpec, select: SelectSpec): Promise<Renderer> {
  const look = await loadLook(spec, select);
  const layout = await loadLayout(look);
  // A row of JSON, XML or CSV that was cut would no longer parse.
  const cutsRows = spec.width > 0 && (spec.style.kind === 'text' || spec.style.kind === 'format');
  const WidthLimit = cutsRows ? (await import('./width.js')).WidthLimit : undefined;
  const { marker = '' } = spec;
  const marks = marker === '' ? undefined : await import('./marks.js');
  return {
    createPrinter(kernel, pattern, outlet, notify = () => undefined) {
      const writer = new Writer(kernel, outlet);
      const sink = layout.createSink({ ...look, kernel, pattern, writer, notify });
      return {
        sink: marks?.withLineMarks(sink, writer, marker) ?? sink,
        outputHold: writer,
        flush: () => writer.flush(),
      };
    },
    createFrame: (destination) => layout.createFrame(WidthLimit ? new WidthLimit(look, destination) : destination),
    joinsParts: layout.joinsParts,
  };
}
