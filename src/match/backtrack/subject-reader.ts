import { CR, decodeAt, decodeBefore, encodedLength, isStray } from '../../base/utf8.js';
import { caseVariants } from '../../pattern/case-folding.js';
import type { Assertion, Regex } from '../../pattern/tree.js';
import type { Subject } from '../matcher.js';
import { CharTest, NO, YES } from './char-test.js';
import { graphemeEnd } from './graphemes.js';
import { END } from './program.js';

/** Returned instead of a position when the text does not match. */
export const FAILED = -1;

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
  readonly #words: CharTest;
  readonly #lineBreaks: CharTest;
  readonly #marks: CharTest;

  constructor(regex: Regex) {
    this.#regex = regex;
    this.#unicode = regex.unicode;
    this.#words = new CharTest(regex.wordChars, regex.unicode);
    this.#lineBreaks = regex.lineBreaks ? new CharTest(regex.lineBreaks, regex.unicode) : CharTest.NONE;
    this.#marks = regex.marks ? new CharTest(regex.marks, regex.unicode) : CharTest.NONE;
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

  /** The same, for a position that also comes after one of the `preceding` bytes. */
  seekAfter(from: number, viable: Uint8Array, preceding: Uint8Array): number {
    const { bytes, end } = this;
    let at = from;
    while (at < end && (preceding[bytes[at - 1]] === 0 || viable[bytes[at]] === 0)) at++;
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
    switch (assertion) {
      case 'word-boundary':
        return this.#isWordBefore(at) !== this.#isWordAfter(at);
      case 'line-start':
        return at === this.start || (this.#regex.spansLines && this.bytes[at - 1] === this.#regex.terminator);
      case 'line-end':
        return this.#isLineEnd(at);
      case 'after-break':
        return this.holds('line-start', at) || this.consumeChar(this.before(at), this.#lineBreaks) !== FAILED;
      case 'before-break':
        return this.#isLineEnd(at) || this.consumeChar(at, this.#lineBreaks) !== FAILED;
      case 'outside-crlf':
        return at === this.start || !this.#isFinalCr(at - 1) || (this.#regex.spansLines && at === this.end);
      case 'no-word-before':
        return !this.#isWordBefore(at) && !this.#isInvalidBefore(at);
      case 'no-word-after':
        return !this.#isWordAfter(at) && !this.#isInvalidAfter(at);
      case 'no-word-boundary':
        return (
          this.#isWordBefore(at) === this.#isWordAfter(at) && !this.#isInvalidBefore(at) && !this.#isInvalidAfter(at)
        );
      case 'word-start':
        return !this.#isWordBefore(at) && this.#isWordAfter(at);
      case 'word-end':
        return this.#isWordBefore(at) && !this.#isWordAfter(at);
      case 'not-before-mark':
        return this.consumeChar(at, this.#marks) === FAILED;
      case 'input-start':
        return at === this.start && this.#startsInput;
      case 'input-end':
        return this.peek(at) === END && this.#endsInput;
    }
  }

  #charAt(at: number): number {
    return this.#unicode ? decodeAt(this.bytes, at, this.end) : this.bytes[at];
  }

  #isLineEnd(at: number): boolean {
    const { terminator, spansLines } = this.#regex;
    const byte = this.peek(at);
    return byte === END || (spansLines && byte === terminator) || this.#isFinalCr(at);
  }

  #isFinalCr(at: number): boolean {
    return this.bytes[at] === CR && this.#regex.crlf && this.bytes[at + 1] === this.#regex.terminator;
  }

  #isInvalidBefore(at: number): boolean {
    return (
      this.#regex.wordTestsNeedUtf8 === true && at > this.start && isStray(decodeBefore(this.bytes, this.start, at))
    );
  }

  #isInvalidAfter(at: number): boolean {
    return this.#regex.wordTestsNeedUtf8 === true && at < this.end && isStray(this.#charAt(at));
  }

  #isWordBefore(at: number): boolean {
    return at > this.start && this.consumeChar(this.before(at), this.#words) === at;
  }

  #isWordAfter(at: number): boolean {
    return this.consumeChar(at, this.#words) !== FAILED;
  }
}
