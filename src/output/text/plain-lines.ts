import type { Line, LineBatch } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Header } from './header.js';
import { BatchPrinter } from './batch-printer.js';
import type { LineStyle } from './sink.js';

/** Writes the terminator of a line. */
export function endLine({ spec, kernel, writer }: PrintContext, line: Line): void {
  if (!spec.behavior.keepsLineEndings) writer.byte(spec.terminator);
  else if (line.terminated) writer.byte(kernel.bytes[line.end]);
}

/** Prints lines unchanged, without locating their matches. */
export class PlainLines implements LineStyle {
  readonly #context: PrintContext;
  readonly #header: Header;
  readonly #batchPrinter: BatchPrinter;

  constructor(context: PrintContext, header: Header) {
    this.#context = context;
    this.#header = header;
    this.#batchPrinter = new BatchPrinter(context);
  }

  writeBatch(batch: LineBatch, mask: number): void {
    const header = this.#context.spec.behavior.keepsLineEndings ? undefined : this.#header.fixed;
    if (header !== undefined) this.#batchPrinter.print(batch, header, mask);
  }

  write(line: Line): void {
    if (line.continuedTo < 0) this.#header.write(line, line.start);
    else this.#header.writeContinued(line);
    this.#context.writer.range(line.start, line.end);
    endLine(this.#context, line);
  }
}
