// How results cross to the caller's thread. Any result can be a line of JSON. But most hits are only a line and its
// matches, and those go as bytes and numbers, so that their strings and objects are made once, by the caller.
//
//   result   JSON, LF
//   source   SOURCE, JSON of a `HitSource`, LF; it holds for the plain hits that follow
//   hit      PLAIN_HIT, its size (32 bits), line and offset (doubles), number of bounds, the bounds (32 bits each), text
import { LF } from '../../base/utf8.js';
import type { PrintContext } from '../context.js';
import type { Hit, Origin } from './records.js';
import { type GroupNames, matchesOf, textOf } from './spans.js';

const [SOURCE, PLAIN_HIT] = [1, 2];
const [SIZE_AT, LINE_AT, OFFSET_AT, COUNT_AT, BOUNDS_AT] = [1, 5, 13, 21, 25];
/** So that the numbers of a plain hit fit the writer's buffer. */
export const MAX_PLAIN_BOUNDS = 4096;

export interface HitSource {
  readonly origin: Origin;
  readonly groupNames: GroupNames;
}

/** A hit as the search finds it. `bounds` are as `matchesOf` takes them. */
export interface FoundHit {
  readonly line: number;
  readonly offset: number;
  readonly bounds: readonly number[];
}

/** The hit whose text lies from `start` to `end`, with no context. */
export function hitOf(source: HitSource, found: FoundHit, bytes: Buffer, start: number, end: number): Hit {
  const { path, member } = source.origin;
  const { line, offset, bounds } = found;
  const text = textOf(bytes, start, end);
  const matches = matchesOf(text, bytes, start, end, bounds, source.groupNames);
  const hit: Hit = { path, line, offset, text, matches, before: [], after: [] };
  if (member !== undefined) hit.member = member;
  return hit;
}

export class RecordWriter {
  readonly #context: PrintContext;
  #source: HitSource | undefined;
  #memory: Buffer | undefined;
  #numbers!: DataView;

  constructor(context: PrintContext) {
    this.#context = context;
  }

  result(value: unknown): void {
    this.#context.writer.bytes(Buffer.from(`${JSON.stringify(value)}\n`));
  }

  /** Its text lies from `start` to `end` in the kernel. */
  plainHit(source: HitSource, { line, offset, bounds }: FoundHit, start: number, end: number): void {
    const { writer, kernel } = this.#context;
    if (source !== this.#source) {
      writer.byte(SOURCE);
      this.result((this.#source = source));
    }
    if (kernel.bytes !== this.#memory) this.#numbers = new DataView((this.#memory = kernel.bytes).buffer);
    const numbers = this.#numbers;
    const textAt = BOUNDS_AT + 4 * bounds.length;
    const at = writer.reserve(textAt);
    numbers.setUint8(at, PLAIN_HIT);
    numbers.setInt32(at + SIZE_AT, textAt + end - start, true);
    numbers.setFloat64(at + LINE_AT, line, true);
    numbers.setFloat64(at + OFFSET_AT, offset, true);
    numbers.setInt32(at + COUNT_AT, bounds.length, true);
    for (let index = 0; index < bounds.length; index++)
      numbers.setInt32(at + BOUNDS_AT + 4 * index, bounds[index], true);
    writer.commit(at + textAt);
    writer.range(start, end);
  }
}

/** Reads results from chunks of bytes, which may end anywhere. */
export class RecordReader {
  #source!: HitSource;
  /** The start of a record whose end has not come. */
  #partial: Buffer[] = [];
  /** How many more bytes that record needs at least; Infinity if it needs an LF. */
  #missing = 0;

  push(chunk: Buffer): unknown[] {
    this.#partial.push(chunk);
    this.#missing -= chunk.length;
    if (this.#missing === Infinity ? !chunk.includes(LF) : this.#missing > 0) return [];
    const bytes = this.#partial.length === 1 ? chunk : Buffer.concat(this.#partial);
    const numbers = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const results: unknown[] = [];
    let at = 0;
    for (let end; at < bytes.length && (end = endOfRecord(bytes, numbers, at)) <= bytes.length; at = end) {
      if (bytes[at] === PLAIN_HIT) results.push(this.#plainHit(bytes, numbers, at, end));
      else if (bytes[at] === SOURCE) this.#source = JSON.parse(bytes.toString(undefined, at + 1, end)) as HitSource;
      else results.push(JSON.parse(bytes.toString(undefined, at, end)));
    }
    this.#partial = at < bytes.length ? [bytes.subarray(at)] : [];
    this.#missing = at < bytes.length ? endOfRecord(bytes, numbers, at) - bytes.length : 0;
    return results;
  }

  #plainHit(bytes: Buffer, numbers: DataView, at: number, end: number): Hit {
    const bounds = new Array<number>(numbers.getInt32(at + COUNT_AT, true));
    const textAt = at + BOUNDS_AT + 4 * bounds.length;
    for (let index = 0; index < bounds.length; index++)
      bounds[index] = numbers.getInt32(at + BOUNDS_AT + 4 * index, true);
    // `trunc` makes V8 hold them as integers.
    const line = Math.trunc(numbers.getFloat64(at + LINE_AT, true));
    const offset = Math.trunc(numbers.getFloat64(at + OFFSET_AT, true));
    return hitOf(this.#source, { line, offset, bounds }, bytes, textAt, end);
  }
}

/** Beyond `bytes` if the record is not complete. */
function endOfRecord(bytes: Buffer, numbers: DataView, at: number): number {
  if (bytes[at] !== PLAIN_HIT) return bytes.indexOf(LF, at) + 1 || Infinity;
  return at + (at + LINE_AT <= bytes.length ? numbers.getInt32(at + SIZE_AT, true) : LINE_AT);
}
