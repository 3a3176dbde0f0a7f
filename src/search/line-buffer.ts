import { LimitError } from '../base/errors.js';
import type { Kernel } from '../kernel/kernel.js';
import type { LineEnds } from '../match/line-ends.js';

const FIRST_CAPACITY = 2 << 20;
const MAX_BYTES = 2 ** 30;

/**
 * The stretch of a source that is in the kernel's memory. Text is appended at the end and dropped at the start, and is
 * sometimes moved. So an offset into the source stays valid, but an address only until the next `reserve`.
 */
export class LineBuffer {
  /** Three addresses: of the first byte (the start of a line), after the last terminator, and after the last byte. */
  start: number;
  linesEnd: number;
  end: number;
  /** What is added to an address to make it an offset. */
  shift = 0;
  /** The source ended without a terminator, and one was added. */
  hasAddedTerminator = false;
  readonly terminator: number;

  readonly #kernel: Kernel;
  readonly #ends: LineEnds;
  #base: number;
  #capacity = FIRST_CAPACITY;

  constructor(kernel: Kernel, terminator: number, ends: LineEnds) {
    this.#kernel = kernel;
    this.terminator = terminator;
    this.#ends = ends;
    this.start = this.linesEnd = this.end = this.#base = kernel.allocateUninitialized(FIRST_CAPACITY);
    this.clear();
  }

  /** The end of the complete lines, not counting an added terminator. */
  get textEnd(): number {
    return this.hasAddedTerminator ? this.linesEnd - 1 : this.linesEnd;
  }

  clear(): void {
    this.start = this.linesEnd = this.end = this.#base;
    this.shift = -this.#base;
    this.hasAddedTerminator = false;
  }

  /** Returns the address of room for `size` more bytes and an added terminator. */
  reserve(size: number): number {
    const kept = this.end - this.start;
    if (kept > MAX_BYTES) throw new LimitError('a line, a match or its context is longer than 1 GiB');
    // Moving the text to the front keeps it in the processor's cache, and costs no more than reading the dropped text
    // did.
    if (this.start - this.#base >= kept) this.#moveTo(this.#base);
    const needed = this.end - this.#base + size + 1;
    if (needed > this.#capacity) {
      const capacity = Math.ceil(1.25 * needed);
      const base = this.#kernel.enlarge(this.#base, this.#capacity, capacity);
      this.#relocate(base - this.#base);
      this.#base = base;
      this.#capacity = capacity;
    }
    return this.end;
  }

  append(length: number): void {
    const from = this.end;
    this.end += length;
    this.linesEnd = this.#ends.endOfWholeLines(this.linesEnd, from, this.end);
  }

  /** Adds a terminator if the last line lacks one, or `always`, which may make an empty line. */
  close(always: boolean): void {
    if (this.linesEnd === this.end && !always) return;
    this.#kernel.bytes[this.end] = this.terminator;
    this.linesEnd = ++this.end;
    this.hasAddedTerminator = true;
  }

  /** The address of the terminator of the line that holds `at`. */
  endOfLine(at: number): number {
    return this.#ends.endOfLine(at, this.linesEnd);
  }

  /** The start of the line `count` lines above the one that holds `at`, or `limit` if that is later. */
  linesBack(at: number, count: number, limit: number): number {
    let start = at === this.linesEnd ? at : this.#ends.startOfLine(limit, at);
    for (let left = count; left > 0 && start > limit; left--) start = this.#ends.startOfLine(limit, start - 1);
    return start;
  }

  /** The start of the line `count` lines below the one at `start`, which must be in the buffer or right after it. */
  linesOn(start: number, count: number): number {
    let at = start;
    for (let left = count; left > 0; left--) at = this.endOfLine(at) + 1;
    return at;
  }

  countLines(from: number, to: number): number {
    return from === to ? 0 : this.#ends.count(from, to);
  }

  #moveTo(start: number): void {
    if (start === this.start) return;
    this.#kernel.bytes.copyWithin(start, this.start, this.end);
    this.#relocate(start - this.start);
  }

  #relocate(distance: number): void {
    this.start += distance;
    this.linesEnd += distance;
    this.end += distance;
    this.shift -= distance;
  }
}
