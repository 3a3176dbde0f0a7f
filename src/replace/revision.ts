import { LimitError } from '../base/errors.js';

/** The largest size of a file, before and after the edits. Both versions are held in memory. */
export const MAX_SIZE = 1 << 30;
const MAX_EDITS = 20_000_000;
/** Up to this length, copying in a loop is faster than creating a subarray to copy from. */
const MAX_LOOP_COPY_LENGTH = 100;

/** The bytes from `start` to `end` of the old content became those from `newStart` to `newEnd` of the new. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** The content of a file before and after a series of replacements, and the positions of those edits. */
export class Revision {
  readonly before: Buffer;
  count = 0;
  #after: Buffer;
  #length = 0;
  #copiedTo = 0;
  /** `start`, `end` and `newEnd` of each edit. Objects would take several times the memory. */
  #bounds = new Int32Array(3 * 16);

  constructor(before: Buffer) {
    this.before = before;
    this.#after = Buffer.allocUnsafe(before.length);
  }

  /** Calls must come in the order of their positions. A replacement that changes nothing is ignored. */
  replace(start: number, end: number, replacement: Uint8Array): void {
    if (end - start === replacement.length && replacement.every((byte, at) => byte === this.before[start + at])) return;
    if (this.count === MAX_EDITS) throw new LimitError('it has more than 20 million matches');
    this.#append(this.before, this.#copiedTo, start);
    this.#append(replacement, 0, replacement.length);
    this.#copiedTo = end;
    this.#recordEdit(start, end, this.#length);
  }

  /** The new content. Nothing may be replaced once this has been read. */
  get after(): Buffer {
    this.#append(this.before, this.#copiedTo, this.before.length);
    this.#copiedTo = this.before.length;
    return this.#after.subarray(0, this.#length);
  }

  *edits(): Generator<Edit> {
    let growth = 0;
    for (let at = 0; at < 3 * this.count; at += 3) {
      const [start, end, newEnd] = [this.#bounds[at], this.#bounds[at + 1], this.#bounds[at + 2]];
      yield { start, end, newStart: start + growth, newEnd };
      growth = newEnd - end;
    }
  }

  removedBy({ start, end }: Edit): Buffer {
    return this.before.subarray(start, end);
  }

  addedBy({ newStart, newEnd }: Edit): Buffer {
    return this.after.subarray(newStart, newEnd);
  }

  #recordEdit(start: number, end: number, newEnd: number): void {
    const at = 3 * this.count++;
    if (at === this.#bounds.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.#bounds);
      this.#bounds = larger;
    }
    this.#bounds[at] = start;
    this.#bounds[at + 1] = end;
    this.#bounds[at + 2] = newEnd;
  }

  #append(bytes: Uint8Array, from: number, to: number): void {
    const length = this.#length + Math.max(0, to - from);
    if (length > MAX_SIZE) throw new LimitError('it would be larger than 1 GiB');
    if (length > this.#after.length) {
      const larger = Buffer.allocUnsafe(Math.ceil(1.5 * length));
      this.#after.copy(larger, 0, 0, this.#length);
      this.#after = larger;
    }
    if (to - from > MAX_LOOP_COPY_LENGTH) this.#after.set(bytes.subarray(from, to), this.#length);
    else for (let at = from, target = this.#length; at < to;) this.#after[target++] = bytes[at++];
    this.#length = length;
  }
}
