// Replacements that a function works out, in another thread. The matches go there in batches, as plain numbers: objects
// for the millions of matches of a large file would take gigabytes, and most of the time to copy.
import { LimitError } from '../base/errors.js';
import { CR, LF } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import type { CompiledPattern } from '../match/matcher.js';
import type { Source } from '../input/receiver.js';
import type { Line } from '../search/sink.js';
import { isCrlfLine, keepsCrlf, withCrlf } from './line-ends.js';
import type { Revision } from './revision.js';
import type { LineReviser } from './text-editor.js';

/** Some hits of one file. */
export interface HitBatch {
  readonly path: string;
  readonly groupNames: readonly (string | undefined)[];
  /** The text from the first hit's start to the last one's end. */
  readonly bytes: Uint8Array;
  /** For each hit: its line number, its start and end in the file's text, and where its matches end in `bounds`. */
  readonly hits: Int32Array;
  /** The start and end of each match and then of its groups, counted from the hit's start; -1 where unset. */
  readonly bounds: Int32Array;
}

/** The replacements for the matches of a batch, one after another in UTF-8. */
export interface Replacements {
  readonly bytes: Uint8Array;
  readonly lengths: Int32Array;
}

export type ComputeReplacements = (batch: HitBatch) => Promise<Replacements>;

export const HIT_FIELDS = 4;
/** A batch takes no new hit past either of these. */
const BATCH_BOUNDS = 1 << 16;
const BATCH_BYTES = 256 << 10;
/** Each match of a hit is an object, and its text one string. */
const MAX_HIT_MATCHES = 1 << 20;
const MAX_HIT_MIB = 256;

export class ComputedReviser implements LineReviser {
  readonly needsLineNumbers = true;
  readonly #compute: ComputeReplacements;
  readonly #kernel: Kernel;
  readonly #pattern: CompiledPattern;
  readonly #boundsPerMatch: number;
  #path = '';
  #complete: Pick<HitBatch, 'hits' | 'bounds'>[] = [];
  #hits: number[] = [];
  #bounds: number[] = [];
  /** Where the last match ends. A line that starts before that is part of the same hit. */
  #reach = 0;

  constructor(compute: ComputeReplacements, kernel: Kernel, pattern: CompiledPattern) {
    this.#compute = compute;
    this.#kernel = kernel;
    this.#pattern = pattern;
    this.#boundsPerMatch = 2 * Math.max(1, pattern.matcher.groupNames.length);
  }

  begin({ path }: Source): void {
    this.#path = path;
    [this.#complete, this.#hits, this.#bounds, this.#reach] = [[], [], [], 0];
  }

  revise(line: Line): void {
    const shift = line.offset - line.start;
    let match = line.firstMatch();
    if (line.offset >= this.#reach) {
      if (match === undefined) return;
      if (this.#bounds.length >= BATCH_BOUNDS || line.offset - this.#hits[1] >= BATCH_BYTES) this.#closeBatch();
      this.#hits.push(line.number, line.offset, 0, 0);
    }
    const hits = this.#hits;
    const bounds = this.#bounds;
    const hitStart = hits[hits.length - 3] - shift;
    const maxBounds = BATCH_BOUNDS + MAX_HIT_MATCHES * this.#boundsPerMatch;
    for (; match !== undefined; match = line.nextMatch()) {
      if (bounds.length > maxBounds) throw new LimitError(`a hit has more than ${MAX_HIT_MATCHES} matches`);
      const { start, end, groups } = match;
      this.#reach = end + shift;
      bounds.push(start - hitStart, end - hitStart);
      // A group in a lookbehind may start before the hit does.
      for (let at = 2; at < this.#boundsPerMatch; at++)
        bounds.push(groups[at] >= 0 ? Math.max(0, groups[at] - hitStart) : -1);
    }
    const endsInCr = line.end > line.start && this.#kernel.bytes[line.end - 1] === CR;
    hits[hits.length - 2] = Math.max(this.#reach, line.end + shift - Number(endsInCr));
    hits[hits.length - 1] = bounds.length;
  }

  async catchUp(revision: Revision, isLast: boolean): Promise<void> {
    if (isLast && this.#hits.length > 0) this.#closeBatch();
    for (let next; (next = this.#complete.shift());) {
      const { hits } = next;
      const text = revision.before.subarray(hits[1], hits[hits.length - 2]);
      if (text.length > MAX_HIT_MIB << 20) throw new LimitError(`a hit has more than ${MAX_HIT_MIB} MiB of text`);
      const batch = {
        ...next,
        path: this.#path,
        groupNames: this.#pattern.matcher.groupNames,
        bytes: new Uint8Array(text),
      };
      this.#enter(batch, await this.#compute(batch), revision);
    }
  }

  #closeBatch(): void {
    this.#complete.push({ hits: new Int32Array(this.#hits), bounds: new Int32Array(this.#bounds) });
    [this.#hits, this.#bounds] = [[], []];
  }

  #enter({ hits, bounds }: HitBatch, { bytes, lengths }: Replacements, revision: Revision): void {
    const mayNeedCr = keepsCrlf(this.#pattern) && bytes.includes(LF);
    for (let at = 0, bound = 0, index = 0, from = 0; at < hits.length; at += HIT_FIELDS) {
      // As in a format, a line break becomes CR LF in a line that ends so.
      const needsCr = mayNeedCr && isCrlfLine(revision.before, hits[at + 1]);
      for (; bound < hits[at + 3]; bound += this.#boundsPerMatch) {
        const start = hits[at + 1] + bounds[bound];
        const end = hits[at + 1] + bounds[bound + 1];
        const to = from + lengths[index++];
        if (needsCr) revision.replace(start, end, withCrlf(bytes.subarray(from, to)));
        else revision.replace(start, end, bytes, from, to);
        from = to;
      }
    }
  }
}
