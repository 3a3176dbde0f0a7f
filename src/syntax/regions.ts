import { LF } from '../base/utf8.js';

export type Region = 'code' | 'comments' | 'strings';
/** `escaped` is code that holds characters in place of their meaning, as a name in quotes does. */
export type Stretch = Region | 'escaped';

/** What stands in a mask for a string's first and last character. Parsers treat the two as brackets. */
export const STRING_START = '\x01';
export const STRING_END = '\x02';
const SPACE = 0x20;

/** Ranges of a text in order, as one list: the start of the first, its end, the start of the second, and so on. */
export type Ranges = number[];

/** What a lexer found: a text's stretches of code, comments and strings. */
export class Regions {
  readonly #text: string;
  readonly #starts = [0];
  readonly #stretches: Stretch[] = ['code'];
  /** The start and the end of each string. One may lie in the interpolation of another. */
  readonly #strings: number[] = [];

  constructor(text: string) {
    this.#text = text;
  }

  /** Starts a stretch, which lasts until the next call. */
  switchTo(stretch: Stretch, at: number): void {
    this.#starts.push(at);
    this.#stretches.push(stretch);
  }

  addString(start: number, end: number): void {
    this.#strings.push(start, end);
  }

  rangesOf(regions: readonly Region[]): Ranges {
    const ranges: Ranges = [];
    for (let index = 0; index < this.#starts.length; index++) {
      const stretch = this.#stretches[index];
      const start = this.#starts[index];
      // An empty match may start at the very end.
      const end = this.#starts.at(index + 1) ?? this.#text.length + 1;
      if (start === end || !regions.includes(stretch === 'escaped' ? 'code' : stretch)) continue;
      if (ranges.at(-1) === start) ranges[ranges.length - 1] = end;
      else ranges.push(start, end);
    }
    return ranges;
  }

  /** The text with only its code and its line ends left, so that a parser sees only brackets and keywords that count. */
  mask(): Buffer {
    const bytes = Buffer.from(this.#text, 'latin1');
    for (let index = 0; index < this.#starts.length; index++) {
      if (this.#stretches[index] !== 'code') blank(bytes, this.#starts[index], this.#starts.at(index + 1));
    }
    for (let index = 0; index < this.#strings.length; index += 2) {
      const start = this.#strings[index];
      const last = this.#strings[index + 1] - 1;
      if (last <= start) continue;
      bytes[start] = STRING_START.charCodeAt(0);
      bytes[last] = STRING_END.charCodeAt(0);
    }
    return bytes;
  }
}

/** Leaves only the line ends of a range. */
export function blank(bytes: Uint8Array, from: number, to: number = bytes.length): void {
  for (let at = from; at < to; at++) if (bytes[at] !== LF) bytes[at] = SPACE;
}
