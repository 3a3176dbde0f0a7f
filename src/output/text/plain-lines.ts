import type { Line, LineBatch } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Header } from './header.js';
import { RunPrinter } from './run-printer.js';
import type { LineStyle } from './sink.js';

/** Writes the terminator of a line. */
export function endLine({ spec, kernel, writer }: PrintContext, line: Line): void {
  if (!spec.behavior.keepsLineEndings) writer.byte(spec.terminator);
  else if (line.terminated) writer.byte(kernel.bytes[line.end]);
}

/** Lines as they are, for which no match has to be found. */
export class PlainLines implements LineStyle {
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #runPrinter: RunPrinter;

  constructor(canvas: PrintContext, header: Header) {
    this.#canvas = canvas;
    this.#header = header;
    this.#runPrinter = new RunPrinter(canvas);
  }

  writeRun(run: LineBatch, suspicious: number): void {
    const header = this.#canvas.spec.behavior.keepsLineEndings ? undefined : this.#header.fixed;
    if (header !== undefined) this.#runPrinter.print(run, header, suspicious);
  }

  write(line: Line): void {
    if (line.continuedTo < 0) this.#header.write(line, line.start);
    else this.#header.writeContinued(line);
    this.#canvas.writer.range(line.start, line.end);
    endLine(this.#canvas, line);
  }
}
