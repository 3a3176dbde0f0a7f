import { LimitError } from '../base/errors.js';

/** The most bytes that a file may hold before and after, and the most replacements in it. */
export const SIZE_LIMIT = 1 << 30;
const EDIT_LIMIT = 20_000_000;

/** The bytes from `start` to `end` of the old content became those from `newStart` to `newEnd` of the new. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Some content, and what a series of replacements makes of it. */
export class Revision {
  readonly before: Buffer;
  #after: Buffer;
  #length = 0;
  #copiedTo = 0;
  /** `start`, `end` and `newEnd` of each edit. Objects would take several times the memory. */
  readonly #bounds: number[] = [];

  constructor(before: Buffer) {
    this.before = before;
    this.#after = Buffer.allocUnsafe(before.length);
  }

  get count(): number {
    return this.#bounds.length / 3;
  }

  /** Replacements come in order. One that changes nothing is not counted. */
  replace(start: number, end: number, replacement: Uint8Array): void {
    if (this.before.compare(replacement, 0, replacement.length, start, end) === 0) return;
    if (this.count === EDIT_LIMIT) throw new LimitError('it has more than 20 million matches');
    this.#append(this.before.subarray(this.#copiedTo, start));
    this.#append(replacement);
    this.#copiedTo = end;
    this.#bounds.push(start, end, this.#length);
  }

  /** The new content. Nothing may be replaced once this has been read. */
  get after(): Buffer {
    this.#append(this.before.subarray(this.#copiedTo));
    this.#copiedTo = this.before.length;
    return this.#after.subarray(0, this.#length);
  }

  *edits(): Generator<Edit> {
    let growth = 0;
    for (let at = 0; at < this.#bounds.length; at += 3) {
      const [start, end, newEnd] = this.#bounds.slice(at, at + 3);
      yield { start, end, newStart: start + growth, newEnd };
      growth = newEnd - end;
    }
  }

  #append(bytes: Uint8Array): void {
    const length = this.#length + bytes.length;
    if (length > SIZE_LIMIT) throw new LimitError('it would be larger than 1 GiB');
    if (length > this.#after.length) {
      const larger = Buffer.allocUnsafe(Math.ceil(1.5 * length));
      this.#after.copy(larger, 0, 0, this.#length);
      this.#after = larger;
    }
    this.#after.set(bytes, this.#length);
    this.#length = length;
  }
}
