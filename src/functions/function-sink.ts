// --show-function and --function-context. The `FunctionSink` stands before the sink of any output format. It keeps a
// source's lines until the end, parses the source only if there are any, and then passes them on with the lines of their
// functions.
import { CR, LF } from '../base/utf8.js';
import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Detail, Line, Sink, Summary } from '../search/sink.js';
import { languageOf } from '../syntax/languages.js';
import { type Definition, type Language, OutlineCursor } from '../syntax/outline.js';
import { SavedLine } from './saved-line.js';

/** What is added for each function with a selected line: nothing but `Line.function`, the line of its name, or all. */
export type FunctionLines = 'none' | 'name' | 'all';

export class FunctionSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #sink: Sink;
  readonly #kernel: Kernel;
  readonly #added: FunctionLines;
  #outline: Language['outline'];
  /** The addresses of the whole text. Undefined for a source whose lines are passed on at once. */
  #text: { start: number; end: number } | undefined;
  /** By their numbers. */
  #lines = new Map<number, SavedLine>();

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
    this.#lines = new Map();
    return this.#sink.begin(source);
  }

  load(start: number, end: number): void {
    if (this.needsWholeText) this.#text = { start, end };
  }

  line(line: Line): void {
    if (this.#text === undefined) this.#sink.line(line);
    else this.#lines.set(line.number, new SavedLine(line));
  }

  gap(): void {
    if (this.#text === undefined) this.#sink.gap();
  }

  end(summary: Summary): Summary {
    try {
      if (this.#text !== undefined && this.#lines.size > 0) {
        this.#addFunctions(this.#text.start, this.#text.end);
        this.#passOn();
      }
    } finally {
      summary = this.#sink.end(summary) ?? summary;
    }
    return summary;
  }

  #addFunctions(base: number, end: number): void {
    const definitions = this.#outline?.(this.#kernel.bytes.toString('latin1', base, end)) ?? [];
    // A match in a decorator has no name above it to show, but is part of the whole function.
    const cursor = new OutlineCursor(definitions, this.#added === 'all' ? 'start' : 'head');
    const names = new Map<Definition, Line['function']>();
    for (const line of [...this.#lines.values()]) {
      const definition = line.selected ? cursor.around(line.start - base, line.end - base) : undefined;
      if (definition === undefined) continue;
      if (!names.has(definition)) names.set(definition, this.#addFunction(definition, line));
      line.function = names.get(definition);
    }
  }

  #addFunction({ start, head, end }: Definition, selected: SavedLine): Line['function'] {
    const { bytes } = this.#kernel;
    const named = this.#lineAt(head, selected);
    if (this.#added !== 'none') {
      this.#lines.set(named.number, named);
      named.startsFunction = !named.selected;
    }
    for (
      let line = named, at = start;
      this.#added === 'all' && at <= end;
      at = line.offset + line.end - line.start + 1
    ) {
      line = this.#lineAt(at, line);
      this.#lines.set(line.number, line);
    }
    const textEnd = bytes[named.end - 1] === CR ? named.end - 1 : named.end;
    return { line: named.number, text: bytes.toString('utf8', named.start, textEnd) };
  }

  /** The line that holds an offset. Its number is counted from a line nearby. */
  #lineAt(offset: number, near: SavedLine): SavedLine {
    const { loops } = this.#kernel;
    const { readableTo } = near;
    const base = near.start - near.offset;
    const start = loops.afterLastByte(base, base + offset, LF);
    const distance =
      start < near.start ? -loops.countByte(start, near.start, LF) : loops.countByte(near.start, start, LF);
    const number = near.number + distance;
    const end = loops.findByte(start, readableTo, LF);
    const place = { start, end, number, readableTo, offset: start - base, terminated: end < readableTo };
    return this.#lines.get(number) ?? new SavedLine({ ...place, selected: false, continuedTo: -1 });
  }

  #passOn(): void {
    let previous = Infinity;
    for (const number of Int32Array.from(this.#lines.keys()).sort()) {
      if (number > previous + 1) this.#sink.gap();
      this.#sink.line(this.#lines.get(number) as SavedLine);
      previous = number;
    }
  }
}
