import { LimitError } from '../base/errors.js';

/** The largest size of a file, before and after the edits. Both versions are held in memory. */
export const MAX_SIZE = 1 << 30;
const GROWTH = 1.5;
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
  /**
   * For each edit, 1 more than the bytes kept before it. Most remove and add as many bytes as the one before; for any
   * other, a 0 and those two numbers come first.
   */
  readonly #lengths: CompactNumbers;
  #removed = 0;
  #added = 0;

  constructor(before: Buffer) {
    this.before = before;
    // The system gives no memory to the pages that are never written.
    this.#after = Buffer.allocUnsafe(before.length + (before.length >> 2));
    this.#lengths = new CompactNumbers(before.length);
  }

  /** Replaces a range by that of `source`, unless they are equal. Calls must come in the order of their positions. */
  replace(start: number, end: number, source: Uint8Array, from = 0, to = source.length): void {
    // A match may take in the terminator that the search adds to an open last line.
    end = Math.min(end, this.before.length);
    start = Math.min(Math.max(start, this.#copiedTo), end);
    if (end - start === to - from && this.#holds(start, source, from, to)) return;
    if (end - start !== this.#removed || to - from !== this.#added) {
      this.#lengths.push(0);
      this.#lengths.push((this.#removed = end - start));
      this.#lengths.push((this.#added = to - from));
    }
    this.#lengths.push(1 + start - this.#copiedTo);
    this.count++;
    this.#append(this.before, this.#copiedTo, start);
    this.#append(source, from, to);
    this.#copiedTo = end;
  }

  /** The new content. Nothing may be replaced once this has been read. */
  get after(): Buffer {
    this.#append(this.before, this.#copiedTo, this.before.length);
    this.#copiedTo = this.before.length;
    return this.#after.subarray(0, this.#length);
  }

  *edits(): Generator<Edit> {
    const next = this.#lengths.reader();
    for (let left = this.count, end = 0, newEnd = 0, removed = 0, added = 0; left > 0; left--) {
      let kept = next() - 1;
      if (kept < 0) [removed, added, kept] = [next(), next(), next() - 1];
      const start = end + kept;
      const newStart = newEnd + kept;
      end = start + removed;
      newEnd = newStart + added;
      yield { start, end, newStart, newEnd };
    }
  }

  removedBy({ start, end }: Edit): Buffer {
    return this.before.subarray(start, end);
  }

  addedBy({ newStart, newEnd }: Edit): Buffer {
    return this.after.subarray(newStart, newEnd);
  }

  #holds(start: number, source: Uint8Array, from: number, to: number): boolean {
    for (let at = from; at < to; at++) if (source[at] !== this.before[start + at - from]) return false;
    return true;
  }

  #append(bytes: Uint8Array, from: number, to: number): void {
    const length = this.#length + Math.max(0, to - from);
    if (length > MAX_SIZE) throw new LimitError('it would be larger than 1 GiB');
    if (length > this.#after.length) this.#after = enlarged(this.#after, this.#length, length);
    if (to - from > MAX_LOOP_COPY_LENGTH) this.#after.set(bytes.subarray(from, to), this.#length);
    else for (let at = from, target = this.#length; at < to;) this.#after[target++] = bytes[at++];
    this.#length = length;
  }
}

/** A list of whole numbers, at seven bits to a byte. A file can have almost as many edits as bytes. */
class CompactNumbers {
  #bytes: Buffer;
  #length = 0;

  constructor(capacity: number) {
    this.#bytes = Buffer.allocUnsafe(capacity);
  }

  push(value: number): void {
    if (this.#length + 5 > this.#bytes.length) this.#bytes = enlarged(this.#bytes, this.#length, this.#length + 5);
    for (; value >= 0x80; value >>= 7) this.#bytes[this.#length++] = value | 0x80;
    this.#bytes[this.#length++] = value;
  }

  /** Each call of the result gives the next number. */
  reader(): () => number {
    const bytes = this.#bytes;
    let at = 0;
    return () => {
      let value = 0;
      let shift = 0;
      for (; bytes[at] >= 0x80; shift += 7) value |= (bytes[at++] & 0x7f) << shift;
      return value | (bytes[at++] << shift);
    };
  }
}

function enlarged(bytes: Buffer, used: number, needed: number): Buffer {
  const larger = Buffer.allocUnsafe(Math.ceil(GROWTH * needed));
  bytes.copy(larger, 0, 0, used);
  return larger;
}
