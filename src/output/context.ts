import type { Warning } from '../base/errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { Sink } from '../search/sink.js';
import type { SelectSpec } from '../search/spec.js';
import type { Hyperlinks } from './hyperlinks.js';
import type { Destination, Frame } from './destination.js';
import type { Palette } from './palette.js';
import type { OutputSpec } from './spec.js';
import type { Writer } from './writer.js';

/** The options that shape the output, parsed. */
export interface PrintOptions {
  readonly spec: OutputSpec;
  readonly select: SelectSpec;
  readonly palette: Palette;
  readonly hyperlinks?: Hyperlinks;
}

/** All that one thread renders with. */
export interface PrintContext extends PrintOptions {
  readonly kernel: Kernel;
  readonly pattern: CompiledPattern;
  readonly writer: Writer;
  /** Takes a remark that belongs on standard error and is no fault. */
  notify(notice: Warning): void;
}

/** One style of output: the part that each thread renders, and the part around it. */
export interface OutputFormat {
  createSink(canvas: PrintContext): Sink;
  createFrame(destination: Destination): Frame;
  /** What the sinks make of the parts of one file may simply be joined. */
  readonly joinsParts: boolean;
}

/** What ends a row that is not a line of the input. */
export function newlineOf(spec: OutputSpec): string {
  return spec.behavior.terminatorEndsAllRows ? String.fromCharCode(spec.terminator) : '\n';
}
