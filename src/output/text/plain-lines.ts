import type { Line } from '../../search/sink.js';
import type { Canvas } from '../look.js';
import type { Header } from './header.js';
import type { LineStyle } from './sink.js';

/** Ends the output for a line. Only pcregrep leaves an unterminated last line as it found it. */
export function endLine({ spec, writer }: Canvas, line: Line): void {
  if (line.terminated || spec.flavor !== 'pcregrep') writer.byte(spec.terminator);
}

/** Lines as they are, for which no match has to be found. */
export class PlainLines implements LineStyle {
  readonly #canvas: Canvas;
  readonly #header: Header;

  constructor(canvas: Canvas, header: Header) {
    this.#canvas = canvas;
    this.#header = header;
  }

  write(line: Line): void {
    if (line.continuedTo < 0) this.#header.write(line, line.start);
    else this.#header.writeContinued(line);
    this.#canvas.writer.range(line.start, line.end);
    endLine(this.#canvas, line);
  }
}
