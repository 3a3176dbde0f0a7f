// --show-function and --function-context. The `FunctionSink` stands before the sink of any output format. It keeps a
// source's lines until the end, parses the source only if there are any, and then passes them on with the lines of their
// functions.
import { CR, LF } from '../base/utf8.js';
import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import { languageOf } from '../syntax/languages.js';
import { type Definition, type Language, OutlineCursor } from '../syntax/outline.js';
import { Code, type Ranges } from '../syntax/regions.js';
import type { Detail, Line, MovableLine, Sink, Summary, WholeText } from './sink.js';

/** What is added for each function with a selected line: nothing but `Line.function`, the line of its name, or all. */
export type FunctionLines = 'none' | 'name' | 'all';

/** What it takes to show a line later. Its matches are found only then, if the output needs them. */
type Row = Pick<MovableLine, 'start' | 'end' | 'number' | 'selected' | 'isBeforeContext' | 'matchLimit'> &
  Partial<Pick<MovableLine, 'function' | 'startsFunction'>>;

export class FunctionSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #sink: Sink;
  readonly #kernel: Kernel;
  readonly #added: FunctionLines;
  #outline: Language['outline'];
  /** Undefined for a source whose lines are passed on at once. */
  #text: WholeText | undefined;
  #rows: Row[] = [];

  constructor(sink: Sink, kernel: Kernel, added: FunctionLines) {
    this.#sink = sink;
    this.#kernel = kernel;
    this.#added = added;
  }

  get contextLines(): number | undefined {
    return this.#sink.contextLines;
  }

  get needsWholeText(): boolean {
    return this.#outline !== undefined;
  }

  begin(source: Source): Detail {
    this.#outline = source.binary ? undefined : languageOf(source)?.outline;
    this.#text = undefined;
    this.#rows = [];
    return this.#sink.begin(source);
  }

  load(text: WholeText): void {
    if (this.needsWholeText) this.#text = text;
  }

  line(line: Line): void {
    if (this.#text === undefined) return this.#sink.line(line);
    const { start, end, number, selected, isBeforeContext, matchLimit } = this.#text.view;
    this.#rows.push({ start, end, number, selected, isBeforeContext, matchLimit });
  }

  gap(): void {
    if (this.#text === undefined) this.#sink.gap();
  }

  end(summary: Summary): Summary {
    try {
      if (this.#text !== undefined && this.#rows.length > 0) {
        this.#addFunctions(this.#text);
        this.#passOn(this.#text.view);
      }
    } finally {
      summary = this.#sink.end(summary) ?? summary;
    }
    return summary;
  }

  #addFunctions(text: WholeText): void {
    const selected = this.#rows.filter((row) => row.selected);
    const wanted: Ranges = [];
    for (const row of selected) wanted.push(row.start - text.start, row.end + 1 - text.start);
    const definitions = this.#outline?.(new Code(this.#kernel, text.start, text.end), wanted) ?? [];
    // A match in a decorator has no name above it to show, but is part of the whole function.
    const cursor = new OutlineCursor(definitions, this.#added === 'all' ? 'start' : 'head');
    const names = new Map<Definition, Line['function']>();
    for (const row of selected) {
      const definition = cursor.around(row.start - text.start, row.end - text.start);
      if (definition === undefined) continue;
      row.function = names.get(definition) ?? this.#addFunction(definition, row, text);
      names.set(definition, row.function);
    }
  }

  #addFunction({ start, head, end }: Definition, selected: Row, text: WholeText): Line['function'] {
    const { bytes } = this.#kernel;
    const named = this.#rowAt(text.start + head, selected, text);
    named.startsFunction = true;
    if (this.#added !== 'none') this.#rows.push(named);
    for (let row = named, at = text.start + start; this.#added === 'all' && at <= text.start + end; at = row.end + 1) {
      row = this.#rowAt(at, row, text);
      this.#rows.push(row);
    }
    const textEnd = bytes[named.end - 1] === CR ? named.end - 1 : named.end;
    return { line: named.number, text: bytes.toString('utf8', named.start, textEnd) };
  }

  /** A row of context for the line that holds an address. Its number is counted from a row nearby. */
  #rowAt(at: number, near: Row, text: WholeText): Row {
    const { loops } = this.#kernel;
    const start = loops.afterLastByte(text.start, at, LF);
    const end = loops.findByte(at, text.end, LF);
    const number =
      near.number +
      (start < near.start ? -loops.countByte(start, near.start, LF) : loops.countByte(near.start, start, LF));
    return { start, end, number, selected: false, isBeforeContext: false, matchLimit: 0 };
  }

  /** Of the rows for one line the first is shown, which is the searcher's if that has one. */
  #passOn(view: MovableLine): void {
    const rows = this.#rows.sort((a, b) => a.number - b.number);
    for (let index = 0; index < rows.length;) {
      const row = rows[index];
      if (index > 0 && row.number > rows[index - 1].number + 1) this.#sink.gap();
      view.moveTo(row.start, row.end, row.selected, row.matchLimit);
      view.number = row.number;
      view.isBeforeContext = row.isBeforeContext;
      view.function = row.function;
      for (; rows.at(index)?.number === row.number; index++)
        view.startsFunction ||= rows[index].startsFunction === true && !row.selected;
      this.#sink.line(view);
    }
    view.isBeforeContext = false;
  }
}
