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
  readonly bytes: Uint8Array;
  readonly offset: number;
  /**
   * For each hit: its line number, its start and end, and the index of the next hit. Then come the start and end of each
   * match and of its groups, or -1 for a group that is unset. All are offsets in the file's text.
   */
  readonly numbers: Int32Array;
}

/** The replacements for the matches of a batch, one after another in UTF-8. */
export interface Replacements {
  readonly bytes: Uint8Array;
  readonly lengths: Int32Array;
}

export type ComputeReplacements = (batch: HitBatch) => Promise<Replacements>;

export const [LINE, START, END, NEXT, BOUNDS] = [0, 1, 2, 3, 4];
/** A batch takes no new hit past either of these. */
const BATCH_NUMBERS = 1 << 15;
const BATCH_BYTES = 256 << 10;
/** Each match of a hit is an object, and its text one string. */
const MAX_HIT_MATCHES = 1 << 20;
const MAX_HIT_MIB = 256;

export class ComputedReviser implements LineReviser {
  readonly needsLineNumbers = true;
  readonly #compute: ComputeReplacements;
  readonly #pattern: CompiledPattern;
  readonly #boundsPerMatch: number;
  #path = '';
  #complete: { readonly numbers: Int32Array; readonly start: number; readonly end: number }[] = [];
  /** The open batch, and the range of text that it needs. */
  #start = Infinity;
  #end = 0;
  #numbers = new Int32Array(2 * BATCH_NUMBERS);
  #length = 0;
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
    this.#closeBatch();
    this.#complete = [];
    this.#reach = 0;
  }

  revise(line: Line, { before }: Revision): void {
    let numbers = this.#numbers;
    const { offset } = line;
    let match = line.firstMatch();
    if (offset >= this.#reach) {
      if (match === undefined) return;
      if (this.#length >= BATCH_NUMBERS || offset - numbers[START] >= BATCH_BYTES) this.#closeBatch();
      this.#lastHit = this.#length;
      numbers[this.#length + LINE] = line.number;
      numbers[this.#length + START] = offset;
      this.#length += BOUNDS;
    }
    const hit = this.#lastHit;
    const shift = offset - line.start;
    for (; match !== undefined; match = line.nextMatch()) {
      if (this.#length + this.#boundsPerMatch > numbers.length) numbers = this.#enlarge();
      numbers[this.#length++] = match.start + shift;
      numbers[this.#length++] = this.#reach = match.end + shift;
      for (let at = 2; at < this.#boundsPerMatch; at++) {
        const bound = (numbers[this.#length++] = match.groups[at] < 0 ? -1 : match.groups[at] + shift);
        // A group in a lookaround may lie outside the hit.
        if (bound >= 0) this.#cover(bound);
      }
    }
    const lineEnd = line.end + shift;
    const end = Math.max(this.#reach, lineEnd > offset && before[lineEnd - 1] === CR ? lineEnd - 1 : lineEnd);
    numbers[hit + END] = Math.min(end, before.length);
    numbers[hit + NEXT] = this.#length;
    this.#cover(offset);
    this.#cover(end);
  }

  async catchUp(revision: Revision, isLast: boolean): Promise<void> {
    if (isLast) this.#closeBatch();
    for (const { numbers, start, end } of this.#complete.splice(0)) {
      if (end - start > MAX_HIT_MIB << 20) throw new LimitError(`a hit has more than ${MAX_HIT_MIB} MiB of text`);
      const bytes = new Uint8Array(revision.before.subarray(start, end));
      const batch = { path: this.#path, groupNames: this.#pattern.matcher.groupNames, bytes, offset: start, numbers };
      this.#enter(numbers, await this.#compute(batch), revision);
    }
  }

  #cover(offset: number): void {
    this.#start = Math.min(this.#start, offset);
    this.#end = Math.max(this.#end, offset);
  }

  #enlarge(): Int32Array<ArrayBuffer> {
    if (this.#length > MAX_HIT_MATCHES * this.#boundsPerMatch) throw new LimitError('a hit has over a million matches');
    const larger = new Int32Array(2 * this.#length);
    larger.set(this.#numbers);
    return (this.#numbers = larger);
  }

  #closeBatch(): void {
    if (this.#length === 0) return;
    this.#complete.push({ numbers: this.#numbers.slice(0, this.#length), start: this.#start, end: this.#end });
    [this.#length, this.#start, this.#end] = [0, Infinity, 0];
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
