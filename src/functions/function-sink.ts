// This folder finds the function, class or section around a line, for --show-function and --function-context.
//
// A parser (languages/) lists the definitions of a source, after mask.ts has blanked its comments and strings. The
// `FunctionSink` stands before the sink of any output format. It keeps a source's lines until the end, parses the source
// only if there are any, and then passes them on with the lines of their functions.
import type { Source } from '../input/receiver.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Detail, Line, Sink, Summary } from '../search/sink.js';
import { parserFor } from './languages.js';
import { type Definition, outlineOf, type Parser, SourceText } from './outline.js';
import { SavedLine } from './saved-line.js';

/** What is added for each function with a selected line: nothing but `Line.function`, the line of its name, or all. */
export type FunctionLines = 'none' | 'name' | 'all';

/** A larger source is generated, and parsing it would take seconds. */
const MAX_SOURCE_BYTES = 64 << 20;

export class FunctionSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #sink: Sink;
  readonly #kernel: Kernel;
  readonly #added: FunctionLines;
  /** Undefined for a source whose lines are passed on at once. */
  #parser: Parser | undefined;
  #saved = new Map<number, SavedLine>();

  constructor(sink: Sink, kernel: Kernel, added: FunctionLines) {
    this.#sink = sink;
    this.#kernel = kernel;
    this.#added = added;
  }

  get contextLines(): number | undefined {
    return this.#sink.contextLines;
  }

  get needsWholeText(): boolean {
    return this.#parser !== undefined;
  }

  begin(source: Source): Detail {
    this.#parser = source.binary ? undefined : parserFor(source.members.at(-1) ?? source.path);
    this.#saved = new Map();
    return this.#sink.begin(source);
  }

  line(line: Line): void {
    if (this.#parser === undefined) this.#sink.line(line);
    else this.#saved.set(line.number, new SavedLine(line));
  }

  gap(): void {
    if (this.#parser === undefined) this.#sink.gap();
  }

  end(summary: Summary): Summary {
    try {
      const [first] = this.#saved.values();
      if (this.#saved.size > 0 && this.#parser !== undefined) this.#passOn(first, this.#parser);
    } finally {
      this.#saved = new Map();
      summary = this.#sink.end(summary) ?? summary;
    }
    return summary;
  }

  #passOn(first: SavedLine, parse: Parser): void {
    const lines = this.#saved;
    const [base, end] = [first.start - first.offset, first.readableTo];
    if (end - base <= MAX_SOURCE_BYTES) {
      const source = new SourceText(this.#kernel.bytes.toString('latin1', base, end));
      const lineAt = (number: number): SavedLine => {
        const line = lines.get(number) ?? SavedLine.context(source, number, base);
        lines.set(number, line);
        return line;
      };
      for (const [definition, selected] of this.#selectedByDefinition(parse(source))) {
        this.#addFunction(definition, selected, source, lineAt);
      }
    }
    let previous: number | undefined;
    for (const line of [...lines.values()].sort((a, b) => a.number - b.number)) {
      if (previous !== undefined && line.number > previous + 1) this.#sink.gap();
      this.#sink.line(line);
      previous = line.number;
    }
  }

  #selectedByDefinition(definitions: Definition[]): Map<Definition, SavedLine[]> {
    // A match in a decorator has no name above it to show, but is part of the whole function.
    const outline = outlineOf(definitions, this.#added === 'all' ? 'first' : 'line');
    const groups = new Map<Definition, SavedLine[]>();
    for (const line of this.#saved.values()) {
      const definition = line.selected ? outline[line.number] : undefined;
      if (definition !== undefined && !groups.get(definition)?.push(line)) groups.set(definition, [line]);
    }
    return groups;
  }

  #addFunction(
    { first, line, last }: Definition,
    selected: SavedLine[],
    source: SourceText,
    lineAt: (number: number) => SavedLine,
  ): void {
    const bytes = Buffer.from(source.text.slice(source.startOf(line), source.endOf(line)), 'latin1');
    const name = { line, text: bytes.toString().replace(/\r$/, '') };
    for (const one of selected) one.function = name;
    if (this.#added === 'none') return;
    const nameLine = lineAt(line);
    nameLine.startsFunction = !nameLine.selected;
    if (this.#added === 'all') for (let number = first; number <= last; number++) lineAt(number);
  }
}
