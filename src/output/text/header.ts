import type { Source } from '../../input/receiver.js';
import type { Line } from '../../search/sink.js';
import { Columns } from '../columns.js';
import type { PrintContext } from '../context.js';
import { memberName, printable } from '../names.js';
import { join, NO_HIGHLIGHT, NOTHING, highlighted, type Highlight } from '../palette.js';
import type { FixedHeader } from './run-printer.js';

const TAB = 9;
/** The widths to which ugrep's -T pads the numbers. */
export const ALIGNED_WIDTHS = { line: 6, column: 3, offset: 7 } as const;
const NO_WIDTHS = { line: 0, column: 0, offset: 0 };
/** The digits of the largest file size, for which GNU grep leaves room when it does not know the real one. */
const WIDEST_SIZE = 19;

/** Writes what stands before a line: its file's name, its number, and a column and an offset in it. */
export class Header {
  readonly needsLineNumbers: boolean;
  readonly #canvas: PrintContext;
  readonly #columns: Columns;
  readonly #separators: Readonly<Record<'selected' | 'context' | 'continued', Uint8Array>>;
  #source: Source = { path: '', members: [], binary: false };
  /** Made at a source's first line, since most sources have none. */
  #name: Uint8Array | undefined;
  #widths: Readonly<Record<keyof typeof ALIGNED_WIDTHS, number>> = NO_WIDTHS;

  constructor(canvas: PrintContext) {
    const { spec, palette } = canvas;
    this.needsLineNumbers = spec.lineNumber || spec.place || canvas.hyperlinks?.hasPositions === true;
    this.#canvas = canvas;
    this.#columns = new Columns(canvas.kernel, spec.tabs);
    this.#separators = {
      selected: highlighted(palette.separator, spec.separator ?? ':'),
      context: highlighted(palette.separator, spec.contextSeparator ?? '-'),
      continued: highlighted(palette.separator, spec.separator ?? '|'),
    };
  }

  begin(source: Source): void {
    this.#source = source;
    this.#name = undefined;
    this.#columns.forget();
    if (this.#canvas.spec.initialTab) this.#widths = this.#alignedWidths();
  }

  /** The name that starts each line of the current source, with the NUL of -0. It may be empty. */
  get name(): Uint8Array {
    return (this.#name ??= this.#renderName());
  }

  get isEmpty(): boolean {
    const { lineNumber, columnNumber, byteOffset } = this.#canvas.spec;
    return !lineNumber && !columnNumber && !byteOffset && !this.#hasPlaces && this.name.length === 0;
  }

  get #hasPlaces(): boolean {
    return this.#canvas.spec.place && this.#source.places !== undefined;
  }

  /** Undefined if more than the line's number varies. */
  get fixed(): FixedHeader | undefined {
    const { spec, palette, hyperlinks } = this.#canvas;
    if (spec.columnNumber || spec.byteOffset || spec.initialTab || hyperlinks || this.#hasPlaces) return undefined;
    const separator = this.#separators.selected;
    if (spec.lineNumber && (separator.length === 0 || palette.lineNumber !== NO_HIGHLIGHT)) return undefined;
    return {
      name: this.name,
      afterName: this.#afterName(separator),
      afterNumber: spec.lineNumber ? separator : NOTHING,
    };
  }

  /** The column and offset are those of the address `at`. */
  write(line: Line, at: number): void {
    this.#write(line, at, line.selected ? this.#separators.selected : this.#separators.context);
  }

  /** Bytes as wide as those that `write` prints, for measuring. */
  preview(line: Line, at: number): Uint8Array {
    const { spec } = this.#canvas;
    if (this.isEmpty) return NOTHING;
    const separator = line.selected ? this.#separators.selected : this.#separators.context;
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
    const { context, continued } = this.#separators;
    // As in ugrep, the context of -v has the continuation mark only under -y.
    this.#write(line, at, line.selected || this.#canvas.select.before === Infinity ? continued : context);
  }

  #write(line: Line, at: number, separator: Uint8Array): void {
    const { spec, palette, writer } = this.#canvas;
    const { name } = this;
    if (this.isEmpty) return;
    const endOfLink = this.#startLink(line, at);
    writer.bytes(name);
    // Each separator is owed until the next field comes, so that a link can end before the last one.
    let owed = this.#afterName(separator);
    const place = this.#placeOf(line);
    if (place) {
      writer.bytes(owed);
      writer.bytes(place);
      owed = separator;
    }
    if (spec.lineNumber) {
      this.#field(owed, palette.lineNumber, line.number, this.#widths.line);
      owed = separator;
    }
    if (spec.columnNumber) {
      this.#field(owed, palette.columnNumber, this.#columns.of(line, at), this.#widths.column);
      owed = separator;
    }
    if (spec.byteOffset) {
      this.#field(owed, palette.byteOffset, line.offset + at - line.start, this.#widths.offset);
      owed = separator;
    }
    if (endOfLink) writer.bytes(endOfLink);
    writer.bytes(owed);
    if (spec.initialTab && (spec.behavior.numberWidths === 'fixed' || line.end > line.start)) writer.byte(TAB);
  }

  #placeOf(line: Line): Uint8Array | undefined {
    const { spec, palette } = this.#canvas;
    const place = spec.place ? this.#source.places?.placeOf(line.number) : undefined;
    return place === undefined ? undefined : highlighted(palette.lineNumber, printable(place, spec));
  }

  #afterName(separator: Uint8Array): Uint8Array {
    return this.name.length === 0 || this.#canvas.spec.nullAfterName ? NOTHING : separator;
  }

  #field(separator: Uint8Array, pen: Highlight, value: number, width: number): void {
    const { writer } = this.#canvas;
    writer.bytes(separator);
    if (pen === NO_HIGHLIGHT) return writer.number(value, width);
    writer.bytes(pen.on);
    writer.number(value, width);
    writer.bytes(pen.off);
  }

  /** Returns what ends the link, if there is one. */
  #startLink(line: Line, at: number): Uint8Array | undefined {
    const { hyperlinks, spec, writer } = this.#canvas;
    if (!hyperlinks || (!hyperlinks.hasPositions && this.name.length === 0)) return undefined;
    const position = spec.columnNumber ? [line.number, this.#columns.of(line, at)] : [line.number];
    writer.bytes(hyperlinks.start(this.#source.path, ...(hyperlinks.hasPositions ? position : [])));
    return hyperlinks.end;
  }

  #renderName(): Uint8Array {
    const { spec, palette } = this.#canvas;
    const text = (spec.withFilename && !spec.heading ? this.#source.path : '') + memberName(this.#source);
    if (text === '') return NOTHING;
    const name = highlighted(palette.fileName, printable(text, spec));
    return spec.nullAfterName ? join(name, '\0') : name;
  }

  #alignedWidths(): Record<keyof typeof ALIGNED_WIDTHS, number> {
    const { behavior, lineNumber } = this.#canvas.spec;
    if (behavior.numberWidths === 'fixed') return ALIGNED_WIDTHS;
    const { size } = this.#source;
    const width = size === undefined ? WIDEST_SIZE : String(lineNumber ? size + 1 : size).length;
    return { line: width, column: 0, offset: width };
  }
}
