import type { Source } from '../../input/receiver.js';
import type { Line } from '../../search/sink.js';
import { Columns } from '../columns.js';
import type { PrintContext } from '../context.js';
import { memberName, nativePath, printable } from '../names.js';
import { join, NO_HIGHLIGHT, NOTHING, highlighted, type Highlight } from '../palette.js';
import { At, column, inHighlight, lineNumber, offset, type TemplatePart, type Position } from '../template/template.js';

const TAB = 9;
/** The widths to which ugrep's -T pads the numbers. */
export const ALIGNED_WIDTHS = { line: 6, column: 3, offset: 7 } as const;
const NO_WIDTHS = { line: 0, column: 0, offset: 0 };
/** The digits of the largest file size, for which GNU grep leaves room when it does not know the real one. */
const MAX_SIZE_WIDTH = 19;

/** Writes the fields before a line: file name, place, line number, column and byte offset. */
export class Header {
  readonly needsLineNumbers: boolean;
  readonly #context: PrintContext;
  readonly #columns: Columns;
  readonly #separators: Readonly<Record<'selected' | 'context' | 'continued' | 'function', Uint8Array>>;
  #source: Source = { path: '', members: [], binary: false };
  /** The name without colours; empty if none is shown. */
  #plainName = '';
  /** Computed at the first printed line, since most sources have none. */
  #name: Uint8Array | undefined;
  #widths: Readonly<Record<keyof typeof ALIGNED_WIDTHS, number>> = NO_WIDTHS;

  constructor(context: PrintContext) {
    const { spec, palette } = context;
    this.needsLineNumbers = spec.lineNumber || spec.place || context.hyperlinks?.hasPositions === true;
    this.#context = context;
    this.#columns = new Columns(context.kernel, spec.tabs);
    this.#separators = {
      selected: highlighted(palette.separator, spec.separator ?? ':'),
      context: highlighted(palette.separator, spec.contextSeparator ?? '-'),
      continued: highlighted(palette.separator, spec.separator ?? '|'),
      function: highlighted(palette.separator, '='),
    };
  }

  begin(source: Source): void {
    const { spec } = this.#context;
    const path = spec.withFilename && !spec.heading ? nativePath(source.path, spec.pathSeparator) : '';
    this.#source = source;
    this.#plainName = source.members.length === 0 ? path : path + memberName(source);
    this.#name = undefined;
    this.#columns.forget();
    if (spec.initialTab) this.#widths = this.#alignedWidths();
  }

  /** The name that starts each line of the current source, with the NUL of -0. It may be empty. */
  get name(): Uint8Array {
    return (this.#name ??= this.#renderName());
  }

  get isEmpty(): boolean {
    const { lineNumber, columnNumber, byteOffset } = this.#context.spec;
    return !lineNumber && !columnNumber && !byteOffset && !this.#hasPlaces && this.#plainName === '';
  }

  get #hasPlaces(): boolean {
    return this.#context.spec.place && this.#source.places !== undefined;
  }

  /** Whether `parts` can describe it. */
  get hasTemplate(): boolean {
    const { spec, hyperlinks } = this.#context;
    return !hyperlinks && !spec.place && (!spec.initialTab || spec.behavior.numberWidths === 'fixed');
  }

  /** What `write` prints for a selected line, as parts of a template. */
  parts(at: Position, separator = this.#separators.selected): TemplatePart[] {
    const { spec, palette } = this.#context;
    const widths = spec.initialTab ? ALIGNED_WIDTHS : NO_WIDTHS;
    const isDecorated = palette.fileName !== NO_HIGHLIGHT || spec.nullAfterName || spec.toTerminal;
    const parts: TemplatePart[] = [() => (isDecorated ? this.name : this.#plainName), () => this.#afterName(separator)];
    if (spec.lineNumber) parts.push(...inHighlight(palette.lineNumber, lineNumber(widths.line)), separator);
    if (spec.columnNumber) parts.push(...inHighlight(palette.columnNumber, column(at, widths.column)), separator);
    if (spec.byteOffset) parts.push(...inHighlight(palette.byteOffset, offset(at, widths.offset)), separator);
    if (spec.initialTab) parts.push(() => (this.isEmpty ? NOTHING : Uint8Array.of(TAB)));
    return parts;
  }

  contextParts(): TemplatePart[] {
    return this.parts(At.lineStart, this.#separators.context);
  }

  continuedParts(): TemplatePart[] {
    return this.parts(At.lineStart, this.#separators.continued);
  }

  /** The column and offset are those of the address `at`. */
  write(line: Line, at: number): void {
    this.#write(line, at, this.#separatorOf(line));
  }

  /** Bytes as wide as those that `write` prints, for measuring. */
  preview(line: Line, at: number): Uint8Array {
    const { spec } = this.#context;
    if (this.isEmpty) return NOTHING;
    const separator = this.#separatorOf(line);
    const field = (value: number, width: number): Uint8Array => join(String(value).padStart(width), separator);
    const place = this.#placeOf(line);
    return join(
      this.name,
      this.#afterName(separator),
      place ? join(place, separator) : '',
      spec.lineNumber ? field(line.number, this.#widths.line) : '',
      spec.columnNumber ? field(this.#columns.of(line, at), this.#widths.column) : '',
      spec.byteOffset ? field(line.offset + at - line.start, this.#widths.offset) : '',
      spec.initialTab ? '\t' : '',
    );
  }

  /** For a line that a match has run into, or a later part of a line. */
  writeContinued(line: Line, at = line.start): void {
    const separators = this.#separators;
    // As in ugrep, the context of -v has the continuation mark only under -y.
    this.#write(
      line,
      at,
      line.selected || this.#context.select.before === Infinity ? separators.continued : separators.context,
    );
  }

  #separatorOf(line: Line): Uint8Array {
    if (line.selected) return this.#separators.selected;
    return line.startsFunction ? this.#separators.function : this.#separators.context;
  }

  #write(line: Line, at: number, separator: Uint8Array): void {
    const { spec, palette, writer } = this.#context;
    const { name } = this;
    if (this.isEmpty) return;
    const endOfLink = this.#startLink(line, at);
    writer.bytes(name);
    // Each separator is written with the next field, so that a link can end before the last separator.
    let pending = this.#afterName(separator);
    const place = this.#placeOf(line);
    if (place) {
      writer.bytes(pending);
      writer.bytes(place);
      pending = separator;
    }
    if (spec.lineNumber) {
      this.#field(pending, palette.lineNumber, line.number, this.#widths.line);
      pending = separator;
    }
    if (spec.columnNumber) {
      this.#field(pending, palette.columnNumber, this.#columns.of(line, at), this.#widths.column);
      pending = separator;
    }
    if (spec.byteOffset) {
      this.#field(pending, palette.byteOffset, line.offset + at - line.start, this.#widths.offset);
      pending = separator;
    }
    if (endOfLink) writer.bytes(endOfLink);
    writer.bytes(pending);
    if (spec.initialTab && (spec.behavior.numberWidths === 'fixed' || line.end > line.start)) writer.byte(TAB);
  }

  #placeOf(line: Line): Uint8Array | undefined {
    const { spec, palette } = this.#context;
    const place = spec.place ? this.#source.places?.placeOf(line.number) : undefined;
    return place === undefined ? undefined : highlighted(palette.lineNumber, printable(place, spec));
  }

  #afterName(separator: Uint8Array): Uint8Array {
    return this.#plainName === '' || this.#context.spec.nullAfterName ? NOTHING : separator;
  }

  #field(separator: Uint8Array, highlight: Highlight, value: number, width: number): void {
    const { writer } = this.#context;
    writer.bytes(separator);
    if (highlight === NO_HIGHLIGHT) return writer.number(value, width);
    writer.bytes(highlight.on);
    writer.number(value, width);
    writer.bytes(highlight.off);
  }

  /** Starts a hyperlink, if there is to be one, and returns the sequence that ends it. */
  #startLink(line: Line, at: number): Uint8Array | undefined {
    const { hyperlinks, spec, writer } = this.#context;
    if (!hyperlinks || (!hyperlinks.hasPositions && this.#plainName === '')) return undefined;
    const position = spec.columnNumber ? [line.number, this.#columns.of(line, at)] : [line.number];
    writer.bytes(hyperlinks.start(this.#source.path, ...(hyperlinks.hasPositions ? position : [])));
    return hyperlinks.end;
  }

  #renderName(): Uint8Array {
    const { spec, palette } = this.#context;
    if (this.#plainName === '') return NOTHING;
    const name = highlighted(palette.fileName, printable(this.#plainName, spec));
    return spec.nullAfterName ? join(name, '\0') : name;
  }

  #alignedWidths(): Record<keyof typeof ALIGNED_WIDTHS, number> {
    const { behavior, lineNumber } = this.#context.spec;
    if (behavior.numberWidths === 'fixed') return ALIGNED_WIDTHS;
    const { size } = this.#source;
    const width = size === undefined ? MAX_SIZE_WIDTH : String(lineNumber ? size + 1 : size).length;
    return { line: width, column: 0, offset: width };
  }
}
