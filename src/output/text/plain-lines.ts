import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { At, ifBefore, type TemplatePart, range, type Template } from '../template/template.js';
import type { Header } from './header.js';
import type { LineStyle } from './sink.js';

/** Writes the terminator of a line. */
export function endLine({ spec, kernel, writer }: PrintContext, line: Line): void {
  if (!spec.behavior.keepsLineEndings) writer.byte(spec.terminator);
  else if (line.terminated) writer.byte(kernel.bytes[line.end]);
}

/** The same, as parts of a template. */
export function lineEndParts({ spec }: PrintContext): TemplatePart[] {
  return [spec.behavior.keepsLineEndings ? range(At.lineEnd, At.nextLine) : Uint8Array.of(spec.terminator)];
}

/** Prints lines unchanged, without locating their matches. */
export class PlainLines implements LineStyle {
  readonly ignoresMatches = true;
  readonly #context: PrintContext;
  readonly #header: Header;

  constructor(context: PrintContext, header: Header) {
    this.#context = context;
    this.#header = header;
  }

  template(): Template {
    const text = [range(At.lineStart, At.lineEnd), ...lineEndParts(this.#context)];
    const row = [...this.#header.parts(At.lineStart), ...text];
    if (!this.#context.pattern.matcher.spansLines)
      return { first: row, context: [...this.#header.contextParts(), ...text] };
    return {
      continued: [...this.#header.continuedParts(), ...text],
      first: [ifBefore(At.zero, At.continuedTo, [], row)],
    };
  }

  write(line: Line): void {
    if (line.continuedTo < 0) this.#header.write(line, line.start);
    else this.#header.writeContinued(line);
    this.#context.writer.range(line.start, line.end);
    endLine(this.#context, line);
  }
}
