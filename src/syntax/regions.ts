import type { Kernel } from '../kernel/kernel.js';

export type Region = 'code' | 'comments' | 'strings';
/** `escaped` is code that holds characters in place of their meaning, as a name in quotes does. */
export type Stretch = Region | 'escaped';

/** What stands in a mask for a string's first and last character. Parsers treat the two as brackets. */
export const STRING_START = '\x01';
export const STRING_END = '\x02';

/** Is told what a lexer finds, in the order of the text, which starts as code. */
export interface Regions {
  /** Starts a stretch, which lasts until the next call. */
  switchTo(stretch: Stretch, at: number): void;
  /** A string has ended. One may lie in the interpolation of another. */
  addString?(start: number, end: number): void;
}

/** Ranges of a text in order, as one list: the start of the first, its end, the start of the second, and so on. */
export type Ranges = number[];

/**
 * A source in the kernel's memory. Its mask has only the code and the line ends left, so that a parser sees only the
 * brackets and keywords that count. To save a copy, the mask is made in the place of the source.
 */
export class Code {
  /** The source, with one character for each byte. */
  readonly text: string;
  readonly bytes: Uint8Array;
  readonly #kernel: Kernel;
  readonly #start: number;

  constructor(kernel: Kernel, start: number, end: number) {
    this.#kernel = kernel;
    this.#start = start;
    this.bytes = kernel.view(start, end);
    this.text = this.slice();
  }

  /** Calls `parse` while `bytes` are the mask, and then puts the source back. */
  withMask<Result>(lexer: { read(text: string, regions: Regions): void }, parse: () => Result): Result {
    let blankFrom: number | undefined;
    const switchTo: Regions['switchTo'] = (stretch, at) => {
      if (blankFrom !== undefined) this.blank(blankFrom, at);
      blankFrom = stretch === 'code' ? undefined : at;
    };
    const addString: Regions['addString'] = (start, end) => {
      if (end - start < 2) return;
      this.bytes[start] = STRING_START.charCodeAt(0);
      this.bytes[end - 1] = STRING_END.charCodeAt(0);
    };
    try {
      lexer.read(this.text, { switchTo, addString });
      return parse();
    } finally {
      this.#kernel.bytes.write(this.text, this.#start, 'latin1');
    }
  }

  blank(from: number, to: number): void {
    this.#kernel.loops.blank(this.#start + from, this.#start + to);
  }

  skipBlanks(from: number): number {
    return this.#kernel.loops.skipBlanks(this.#start + from, this.#start + this.text.length) - this.#start;
  }

  isMasked(at: number): boolean {
    return this.bytes[at] !== this.text.charCodeAt(at);
  }

  /** A range of `bytes`, as text. */
  slice(from = 0, to: number = this.bytes.length): string {
    return this.#kernel.bytes.toString('latin1', this.#start + from, this.#start + to);
  }

  /** For the bracket at an offset. It is the text's length if there is none, or a brace bars the way. */
  findCloser(at: number, closer: string, passesBraces: boolean): number {
    const start = this.#start;
    return (
      this.#kernel.loops.findCloser(start + at, start + this.text.length, closer.charCodeAt(0), passesBraces) - start
    );
  }
}
