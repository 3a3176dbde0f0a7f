import type { Warning } from '../base/errors.js';
import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern, Match } from '../match/matcher.js';
import type { Line, Sink } from '../search/sink.js';
import type { SelectSpec } from '../search/spec.js';
import type { Hyperlinks } from './hyperlinks.js';
import type { Framing } from './destination.js';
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

/** Everything that one thread needs to print. */
export interface PrintContext extends PrintOptions {
  readonly kernel: Kernel;
  readonly pattern: CompiledPattern;
  readonly writer: Writer;
  /** Reports a notice on standard error. It does not affect the exit status. */
  notify(notice: Warning): void;
}

/** One kind of output. It makes the sink for each thread, and the framing for the main thread. */
export interface OutputFormat {
  createSink(context: PrintContext): Sink;
  createFraming(): Framing;
  /** Whether the output for the parts of one file, searched by several threads, can be concatenated. */
  readonly joinsParts: boolean;
}

export const NO_SOURCE: Source = { path: '', members: [], binary: false };

/** Where the last line ends that a match reaches. */
export function endOfLastLine({ kernel, pattern }: PrintContext, line: Line, match: Match): number {
  if (match.end <= line.end) return line.end;
  if (match.end >= line.readableTo) return match.end;
  return kernel.loops.findByte(match.end, line.readableTo, pattern.terminator);
}

/** The terminator for rows that are not lines of the input, such as counts, names and separators. */
export function newlineOf(spec: OutputSpec): string {
  return spec.behavior.terminatorEndsAllRows ? String.fromCharCode(spec.terminator) : '\n';
}
