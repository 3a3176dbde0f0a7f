import { bytesOf } from '../../base/os-string.js';
import type { PrintContext } from '../context.js';
import { join, NOTHING } from '../palette.js';
import { At, distance, lineNumber, offset, type TemplatePart, type Position } from '../template/template.js';
import type { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';
import type { StyledWriter } from './styled-writer.js';
import { hasVariable } from './url-format.js';

const NUL = Buffer.of(0);

/** Prints what stands before a line: its path, number, column and offset, as far as they are asked for. */
export class Header {
  readonly #context: PrintContext;
  readonly #out: StyledWriter;
  readonly #decorations: Decorations;
  readonly #selectedSeparator: Uint8Array;
  readonly #contextSeparator: Uint8Array;
  readonly #showsPath: boolean;
  readonly #isLinked: boolean;
  #path = '';
  /** The path as it is printed; undefined until it is needed. */
  #name: Uint8Array | undefined;
  /** What goes between the last field and whatever follows. */
  #pendingSeparator = NOTHING;

  constructor(context: PrintContext, { url }: RipgrepStyle, out: StyledWriter, decorations: Decorations) {
    const { withFilename, heading, separator = ':', contextSeparator = '-' } = context.spec;
    this.#context = context;
    this.#out = out;
    this.#decorations = decorations;
    this.#selectedSeparator = join(separator);
    this.#contextSeparator = join(contextSeparator);
    this.#showsPath = withFilename && !heading;
    this.#isLinked = withFilename && url.length > 0 && (!heading || hasVariable(url, 'line'));
  }

  /** What `write` prints for a selected line without a link, as parts of a template. */
  parts(offsetAt: Position, columnAt?: Position): TemplatePart[] {
    const { spec } = this.#context;
    const { colors, reset } = this.#decorations;
    const separator = this.#selectedSeparator;
    const parts: TemplatePart[] = [];
    if (this.#showsPath) parts.push(colors.path, () => this.#shownPath(), reset, spec.nullAfterName ? NUL : separator);
    if (spec.lineNumber) parts.push(colors.line, lineNumber(), reset, separator);
    if (spec.columnNumber && columnAt !== undefined)
      parts.push(colors.column, distance(At.beforeLine, columnAt), reset, separator);
    if (spec.byteOffset) parts.push(colors.column, offset(offsetAt), reset, separator);
    return parts;
  }

  begin(path: string): void {
    this.#path = path;
    this.#name = undefined;
  }

  /** `column` is 0 for a line without a known match. */
  write(selected: boolean, number: number, column: number, offset: number): void {
    const { spec, writer } = this.#context;
    const { colors, reset, linkEnd } = this.#decorations;
    const out = this.#out;
    const separator = selected ? this.#selectedSeparator : this.#contextSeparator;
    const link = this.#isLinked && this.#decorations.linkStart(this.#path, spec.lineNumber ? number : 1, column || 1);
    if (link) out.escape(link);
    this.#pendingSeparator = NOTHING;
    if (this.#showsPath) {
      out.escape(colors.path);
      writer.bytes(this.#shownPath());
      out.escape(reset);
      this.#pendingSeparator = spec.nullAfterName ? NUL : separator;
    }
    if (spec.lineNumber) this.#writeNumber(number, colors.line, separator);
    if (spec.columnNumber && column > 0) this.#writeNumber(column, colors.column, separator);
    if (spec.byteOffset) this.#writeNumber(offset, colors.column, separator);
    if (link) out.escape(linkEnd);
    writer.bytes(this.#pendingSeparator);
  }

  #shownPath(): Uint8Array {
    return (this.#name ??= bytesOf(this.#decorations.shown(this.#path)));
  }

  #writeNumber(value: number, color: Uint8Array, separator: Uint8Array): void {
    const { writer } = this.#context;
    writer.bytes(this.#pendingSeparator);
    this.#out.escape(color);
    writer.number(value);
    this.#out.escape(this.#decorations.reset);
    this.#pendingSeparator = separator;
  }
}
