// Replacements that a function works out, in another thread. The matches go there in batches, as plain numbers: objects
// for the millions of matches of a large file would take gigabytes, and most of the time to copy.
import { LimitError } from '../base/errors.js';
import { CR, LF } from '../base/utf8.js';
import type { Source } from '../input/receiver.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { Line } from '../search/sink.js';
import { isCrlfLine, keepsCrlf, withCrlf } from './line-ends.js';
import type { Revision } from './revision.js';
import type { LineReviser } from './text-editor.js';

/** Some hits of one file. */
export interface HitBatch {
  readonly path: string;
  readonly groupNames: readonly (string | undefined)[];
  /** The text that its hits and their groups lie in, which starts at `offset` in the file's. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly offset: number;
  /**
   * For each hit: its line number, its start and end, and the index of the next hit. Then come the start and end of each
   * match and of its groups, or -1 for a group that is unset. All are offsets in the file's text.
   */
  readonly numbers: Int32Array<ArrayBuffer>;
}

/** The replacements for the matches of a batch, one after another in UTF-8. */
export interface Replacements {
  readonly bytes: Uint8Array;
  readonly lengths: Int32Array;
}

/** It may take the batch's memory away. */
export type ComputeReplacements = (batch: HitBatch) => Promise<Replacements>;

export const [LINE, START, END, NEXT, BOUNDS] = [0, 1, 2, 3, 4];
/** A batch takes no new hit past either of these. */
const BATCH_NUMBERS = 1 << 15;
const BATCH_BYTES = 256 << 10;
/** Each match of a hit is an object, and its text one string. */
const MAX_HIT_MATCHES = 1 << 20;
const MAX_HIT_MIB = 256;

/** A `HitBatch` in the making, and the range of text that it needs. */
interface Batch {
  numbers: Int32Array;
  length: number;
  start: number;
  end: number;
}

export class ComputedReviser implements LineReviser {
  readonly needsLineNumbers = true;
  readonly #compute: ComputeReplacements;
  readonly #pattern: CompiledPattern;
  readonly #boundsPerMatch: number;
  #path = '';
  #batches: Batch[] = [];
  /** The memory of finished batches. Little else happens in this thread, so garbage would stay for long. */
  readonly #spare: Int32Array[] = [];
  #lastHit = 0;
  /** Where the last match ends. A line that starts before that is part of the same hit. */
  #reach = 0;

  constructor(compute: ComputeReplacements, pattern: CompiledPattern) {
    this.#compute = compute;
    this.#pattern = pattern;
    this.#boundsPerMatch = 2 * Math.max(1, pattern.matcher.groupNames.length);
  }

  begin({ path }: Source): void {
    this.#path = path;
    this.#batches = [];
    this.#reach = 0;
  }

  revise(line: Line, { before }: Revision): void {
    const { offset } = line;
    let match = line.firstMatch();
    if (offset >= this.#reach) {
      if (match === undefined) return;
      this.#beginHit(line);
    }
    const batch = this.#batches[this.#batches.length - 1];
    let { numbers } = batch;
    const shift = offset - line.start;
    for (; match !== undefined; match = line.nextMatch()) {
      if (batch.length + this.#boundsPerMatch > numbers.length) numbers = batch.numbers = this.#enlarged(batch);
      numbers[batch.length++] = match.start + shift;
      numbers[batch.length++] = this.#reach = match.end + shift;
      for (let at = 2; at < this.#boundsPerMatch; at++) {
        const bound = match.groups[at] < 0 ? -1 : match.groups[at] + shift;
        numbers[batch.length++] = bound;
        // A group in a lookaround may lie outside the hit.
        if (bound >= 0) batch.start = Math.min(batch.start, bound);
        batch.end = Math.max(batch.end, bound);
      }
    }
    const lineEnd = line.end + shift;
    const end = Math.max(this.#reach, lineEnd > offset && before[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd);
    batch.end = Math.max(batch.end, end);
    numbers[this.#lastHit + END] = Math.min(end, before.length);
    numbers[this.#lastHit + NEXT] = batch.length;
  }

  /** The last batch may still grow. */
  async catchUp(revision: Revision, isLast: boolean): Promise<void> {
    for (const { numbers, length, start, end } of this.#batches.splice(0, this.#batches.length - (isLast ? 0 : 1))) {
      if (end - start > MAX_HIT_MIB << 20) throw new LimitError(`a hit has more than ${MAX_HIT_MIB} MiB of text`);
      const bytes = new Uint8Array(revision.before.subarray(start, end));
      const { groupNames } = this.#pattern.matcher;
      const batch = { path: this.#path, groupNames, bytes, offset: start, numbers: numbers.slice(0, length) };
      this.#enter(numbers.subarray(0, length), await this.#compute(batch), revision);
      this.#spare.push(numbers);
    }
  }

  #beginHit({ number, offset }: Line): void {
    let batch = this.#batches.at(-1);
    if (!batch || batch.length >= BATCH_NUMBERS || offset - batch.start >= BATCH_BYTES) {
      batch = {
        numbers: this.#spare.pop() ?? new Int32Array(2 * BATCH_NUMBERS),
        length: 0,
        start: offset,
        end: offset,
      };
      this.#batches.push(batch);
    }
    this.#lastHit = batch.length;
    batch.numbers[batch.length + LINE] = number;
    batch.numbers[batch.length + START] = offset;
    batch.length += BOUNDS;
  }

  #enlarged({ numbers, length }: Batch): Int32Array {
    if (length > MAX_HIT_MATCHES * this.#boundsPerMatch) throw new LimitError('a hit has over a million matches');
    const larger = new Int32Array(2 * (length + this.#boundsPerMatch));
    larger.set(numbers);
    return larger;
  }

  #enter(numbers: Int32Array, { bytes, lengths }: Replacements, revision: Revision): void {
    const mayNeedCr = keepsCrlf(this.#pattern) && bytes.includes(LF);
    for (let hit = 0, index = 0, from = 0; hit < numbers.length; hit = numbers[hit + NEXT]) {
      const needsCr = mayNeedCr && isCrlfLine(revision.before, numbers[hit + START]);
      for (let at = hit + BOUNDS; at < numbers[hit + NEXT]; at += this.#boundsPerMatch) {
        const to = from + lengths[index++];
        if (needsCr) revision.replace(numbers[at], numbers[at + 1], withCrlf(bytes.subarray(from, to)));
        else revision.replace(numbers[at], numbers[at + 1], bytes, from, to);
        from = to;
      }
    }
  }
}
