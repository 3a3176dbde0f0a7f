/** A function, a class or a section. Its lines are counted from 1. */
export interface Definition {
  /** Where it starts, with any decorators, annotations or return type above its name. */
  readonly first: number;
  /** The line that names it. */
  readonly line: number;
  readonly last: number;
  /** It has no name, as a callback has none, so it counts only outside everything that has one. */
  readonly isAnonymous?: boolean;
}

/** A source file, with one character for each byte. */
export class SourceText {
  readonly text: string;
  /** The offset of each line. */
  readonly #starts = [0];

  constructor(text: string) {
    this.text = text;
    for (let at = 0; (at = text.indexOf('\n', at) + 1) > 0 && at < text.length;) this.#starts.push(at);
  }

  get lineCount(): number {
    return this.#starts.length;
  }

  startOf(line: number): number {
    return this.#starts[line - 1];
  }

  /** The offset of a line's LF, or the length if it has none. */
  endOf(line: number): number {
    return line < this.lineCount ? this.#starts[line] - 1 : this.text.length - Number(this.text.endsWith('\n'));
  }

  lineAt(offset: number): number {
    let [low, high] = [1, this.#starts.length];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** Finds the definitions of one language, in any order. Code that is not valid gives some of them, and never an error. */
export type Parser = (source: SourceText) => Definition[];

/** For each line number, the innermost definition that holds it. Each is taken to start at its `from` line. */
export function outlineOf(definitions: readonly Definition[], from: 'first' | 'line'): (Definition | undefined)[] {
  const lineCount = definitions.reduce((most, { last }) => Math.max(most, last), 0);
  const outline = new Array<Definition | undefined>(lineCount + 1).fill(undefined);
  const outermostFirst = definitions.toSorted(
    (a, b) => Number(b.isAnonymous ?? 0) - Number(a.isAnonymous ?? 0) || a[from] - b[from] || b.last - a.last,
  );
  for (const definition of outermostFirst) outline.fill(definition, definition[from], definition.last + 1);
  return outline;
}
