import { CR, decodeAt, decodeBefore, encodedLength, LF } from '../../base/utf8.js';
import { caseVariants } from '../../pattern/case-folding.js';
import type { Assertion, Regex } from '../../pattern/tree.js';
import type { Subject } from '../matcher.js';
import { holds, Side, sideOf } from '../sides.js';
import { type CharTest, NO, YES } from './char-test.js';
import { END } from './program.js';

/** Returned instead of a position when the text does not match. */
export const FAILED = -1;
/** How many characters are segmented at first, to find the end of a grapheme. */
const FIRST_WINDOW = 8;

let segmenter: Intl.Segmenter | undefined;

/**
 * Reads the subject for the machine. The `consume` methods return the position after what they matched, or `FAILED`.
 */
export class SubjectReader {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** Set once a read reaches the end of the subject, which means that more input could change the result. */
  touchedEnd = false;
  #startsInput = false;
  #endsInput = false;
  readonly #regex: Regex;
  readonly #unicode: boolean;
  /** By character, for those met so far. */
  readonly #sides: Side[] = [];

  constructor(regex: Regex) {
    this.#regex = regex;
    this.#unicode = regex.unicode;
  }

  load(bytes: Buffer, subject: Subject): void {
    this.bytes = bytes;
    this.start = subject.start;
    this.end = subject.end;
    this.#startsInput = subject.startsInput;
    this.#endsInput = subject.endsInput;
    this.touchedEnd = false;
  }

  /** The byte at a position, or `END`. */
  peek(at: number): number {
    if (at < this.end) return this.bytes[at];
    this.touchedEnd = true;
    return END;
  }

  /** The position one character to the right, or just beyond the end. */
  after(at: number): number {
    if (this.bytes[at] < 0x80 || !this.#unicode) return at + 1;
    return at + encodedLength(decodeAt(this.bytes, at, this.end));
  }

  /** The position one character to the left. */
  before(at: number): number {
    if (this.bytes[at - 1] < 0x80 || !this.#unicode) return at - 1;
    return at - encodedLength(decodeBefore(this.bytes, this.start, at));
  }

  retreat(from: number, count: number): number {
    if (from - count < this.start) return FAILED;
    if (!this.#unicode) return from - count;
    let at = from;
    for (let left = count; left > 0; left--) {
      if (at === this.start) return FAILED;
      at = this.before(at);
    }
    return at;
  }

  /** Moves to the left by as many characters as lie between `from` and `to`. */
  retreatOver(at: number, from: number, to: number): number {
    let count = 0;
    for (let source = from; source < to; source = this.after(source)) count++;
    return this.retreat(at, count);
  }

  /** The first position from `from` on whose byte is `viable`, or the end. */
  seek(from: number, viable: Uint8Array): number {
    const { bytes, end } = this;
    let at = from;
    // This cannot stop inside a character: if a continuation byte is viable, so is the first byte before it.
    while (at < end && viable[bytes[at]] === 0) at++;
    return at;
  }

  consumeBytes(at: number, values: readonly number[]): number {
    for (let index = 0; index < values.length; index++) {
      if (this.peek(at + index) !== values[index]) return FAILED;
    }
    return at + values.length;
  }

  consumeChar(at: number, test: CharTest): number {
    const byte = this.peek(at);
    if (byte === END) return FAILED;
    const answer = test.byByte[byte];
    if (answer === YES) return at + 1;
    if (answer === NO) return FAILED;
    if (byte === CR) return this.#isFinalCr(at) ? FAILED : at + 1;
    const char = decodeAt(this.bytes, at, this.end);
    return test.has(char) ? at + encodedLength(char) : FAILED;
  }

  consumeExactly(from: number, test: CharTest, count: number): number {
    let at = from;
    for (let left = count; left > 0 && at !== FAILED; left--) at = this.consumeChar(at, test);
    return at;
  }

  /** Consumes as many characters as pass `test`, up to `count`. It never fails. */
  consumeUpTo(from: number, test: CharTest, count: number): number {
    const { bytes, end } = this;
    const { byByte } = test;
    let at = from;
    for (let left = count; ; left--) {
      const first = at;
      const limit = left < end - at ? at + left : end;
      while (at < limit && byByte[bytes[at]] === YES) at++;
      left -= at - first;
      const next = left === 0 ? FAILED : this.consumeChar(at, test);
      if (next === FAILED) return at;
      at = next;
    }
  }

  /** Consumes the same text as lies between `from` and `to`. */
  consumeCopy(at: number, from: number, to: number): number {
    const { bytes } = this;
    for (let index = 0; index < to - from; index++) {
      if (this.peek(at + index) !== bytes[from + index]) return FAILED;
    }
    // Equal bytes are not enough if the copy ends in an invalid byte, which could be the start of a valid character
    // here.
    return to > from && bytes[to - 1] >= 0x80 && this.#unicode
      ? this.consumeCopyByChar(at, from, to, false)
      : at + to - from;
  }

  consumeCopyByChar(start: number, from: number, to: number, caseless: boolean): number {
    let at = start;
    for (let source = from; source < to; source = this.after(source)) {
      if (this.peek(at) === END) return FAILED;
      const wanted = this.#charAt(source);
      const found = this.#charAt(at);
      if (wanted !== found && !(caseless && caseVariants(wanted, this.#unicode).includes(found))) return FAILED;
      at = this.after(at);
    }
    return at;
  }

  consumeGrapheme(at: number): number {
    if (this.peek(at) === END || (!this.#regex.spansLines && this.#isFinalCr(at))) return FAILED;
    const end = graphemeEnd(this.bytes, at, this.end, this.#unicode);
    this.peek(end);
    return end;
  }

  holds(assertion: Assertion, at: number): boolean {
    const before = at === this.start ? this.#edge(this.#startsInput) : this.#sideAt(this.before(at));
    return holds(assertion, before, this.peek(at) === END ? this.#edge(this.#endsInput) : this.#sideAt(at));
  }

  #sideAt(at: number): Side {
    if (this.#isFinalCr(at)) return Side.finalCr;
    const char = this.#charAt(at);
    const side = (this.#sides[char] ??= sideOf(char, this.#regex));
    // Where only CR LF ends a line, an LF may stand inside one.
    return side === Side.terminator && !this.#regex.spansLines ? Side.other : side;
  }

  #edge(isOfInput: boolean): Side {
    return isOfInput && this.#regex.spansLines ? Side.inputEdge : Side.terminator;
  }

  #charAt(at: number): number {
    return this.#unicode ? decodeAt(this.bytes, at, this.end) : this.bytes[at];
  }

  #isFinalCr(at: number): boolean {
    return this.bytes[at] === CR && this.#regex.crlf && this.bytes[at + 1] === this.#regex.terminator;
  }
}

/** Where the extended grapheme cluster ends that starts at `at`, which is before `end`. */
function graphemeEnd(bytes: Uint8Array, at: number, end: number, unicode: boolean): number {
  if (at + 1 === end) return end;
  if (!unicode || (bytes[at] | bytes[at + 1]) < 0x80) return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
  segmenter ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  let text = '';
  let decodedTo = at;
  for (let window = FIRST_WINDOW; ; window *= 2) {
    while (text.length < window && decodedTo < end) {
      const char = decodeAt(bytes, decodedTo, end);
      text += String.fromCodePoint(char);
      decodedTo += encodedLength(char);
    }
    const cluster = segmenter.segment(text).containing(0)?.segment ?? text;
    if (cluster.length < text.length || decodedTo === end) {
      return [...cluster].reduce((position, char) => position + encodedLength(char.codePointAt(0) ?? 0), at);
    }
  }
}
