// How results cross to the caller's thread. Any result can be a line of JSON. But most hits are only a line and its
// matches, and those go as bytes and numbers, so that their strings and objects are made once, by the caller. So do lines
// of context, which the caller adds to the hits around them.
//
//   result     JSON, LF
//   SOURCE     JSON of a `RecordedSource`, LF; it holds for the records that follow
//   JSON_HIT   JSON of a hit without its context, LF
//   GAP        LF; it ends the context of the last hit
//   PLAIN_HIT  the record's size (32 bits), line and offset (doubles), number of bounds, the bounds (32 bits each), text
//   CONTEXT    the same, with no bounds
import { LF } from '../../base/utf8.js';
import type { PrintContext } from '../context.js';
import { cutContext } from './excerpt.js';
import type { ContextLine, Hit, Origin } from './records.js';
import { type GroupNames, indexesOf, matchesOf, textOf } from './spans.js';

/** The first byte of each record but a result. */
const [SOURCE, JSON_HIT, GAP, PLAIN_HIT, CONTEXT] = [1, 2, 3, 4, 5];
const [SIZE_AT, LINE_AT, OFFSET_AT, COUNT_AT, BOUNDS_AT] = [1, 5, 13, 21, 25];
/** So that the numbers of a plain hit fit the writer's buffer. */
export const MAX_PLAIN_BOUNDS = 4096;

export interface HitSource {
  readonly origin: Origin;
  readonly groupNames: GroupNames;
}

export interface RecordedSource extends HitSource {
  /** How many lines of context a hit may have on each side, and how many characters in each. */
  readonly most: { readonly before: number; readonly after: number; readonly columns: number };
}

/** A hit as the search finds it. `bounds` are what `matchesOf` takes, but count bytes. */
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
  const indexes = text.length === end - start ? bounds : indexesOf(bytes.subarray(start, end), bounds);
  const matches = matchesOf(text, indexes, source.groupNames);
  const hit: Hit = { path, line, offset, text, matches, before: [], after: [] };
  if (member !== undefined) hit.member = member;
  return hit;
}

export class RecordWriter {
  readonly #context: PrintContext;
  /** It is written only if it has a record. */
  #unwrittenSource: RecordedSource | undefined;
  #memory: Buffer | undefined;
  #numbers!: DataView;

  constructor(context: PrintContext) {
    this.#context = context;
  }

  result(value: unknown): void {
    this.#context.writer.bytes(Buffer.from(`${JSON.stringify(value)}\n`));
  }

  beginSource(source: RecordedSource): void {
    this.#unwrittenSource = source;
  }

  hit(hit: Hit): void {
    this.#begin(JSON_HIT);
    this.result(hit);
  }

  /** Its text lies from `start` to `end` in the kernel. */
  plainHit(hit: FoundHit, start: number, end: number): void {
    this.#line(PLAIN_HIT, hit, start, end);
  }

  context(line: number, offset: number, start: number, end: number): void {
    this.#line(CONTEXT, { line, offset, bounds: [] }, start, end);
  }

  gap(): void {
    if (this.#unwrittenSource === undefined) this.#context.writer.bytes(Uint8Array.of(GAP, LF));
  }

  #begin(type: number): void {
    const { writer } = this.#context;
    if (this.#unwrittenSource) {
      writer.byte(SOURCE);
      this.result(this.#unwrittenSource);
      this.#unwrittenSource = undefined;
    }
    writer.byte(type);
  }

  #line(type: number, { line, offset, bounds }: FoundHit, start: number, end: number): void {
    const { writer, kernel } = this.#context;
    this.#begin(type);
    if (kernel.bytes !== this.#memory) this.#numbers = new DataView((this.#memory = kernel.bytes).buffer);
    const numbers = this.#numbers;
    const textAt = BOUNDS_AT + 4 * bounds.length;
    // The places count from the first byte, which is written already.
    const at = writer.reserve(textAt) - SIZE_AT;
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
  #source!: RecordedSource;
  readonly #results: unknown[] = [];
  /** The last hit, until the context after it is complete. */
  #waiting: Hit | undefined;
  /** The context lines since the last hit or gap. */
  #recent: ContextLine[] = [];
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
    let at = 0;
    for (let end; at < bytes.length && (end = endOfRecord(bytes, numbers, at)) <= bytes.length; at = end) {
      if (hasSize(bytes[at])) this.#readLine(bytes, numbers, at, end);
      else this.#readText(bytes, at, end);
    }
    this.#partial = at < bytes.length ? [bytes.subarray(at)] : [];
    this.#missing = at < bytes.length ? endOfRecord(bytes, numbers, at) - bytes.length : 0;
    return this.#results.splice(0);
  }

  #readText(bytes: Buffer, at: number, end: number): void {
    const parse = (start: number): unknown => JSON.parse(bytes.toString(undefined, start, end));
    if (bytes[at] === SOURCE) this.#source = parse(at + 1) as RecordedSource;
    else if (bytes[at] === JSON_HIT) this.#addHit(parse(at + 1) as Hit);
    else if (bytes[at] === GAP) this.#endContext();
    else this.#results.push(parse(at));
  }

  #readLine(bytes: Buffer, numbers: DataView, at: number, end: number): void {
    const bounds = new Array<number>(numbers.getInt32(at + COUNT_AT, true));
    const textAt = at + BOUNDS_AT + 4 * bounds.length;
    for (let index = 0; index < bounds.length; index++)
      bounds[index] = numbers.getInt32(at + BOUNDS_AT + 4 * index, true);
    // `trunc` makes V8 hold them as integers.
    const line = Math.trunc(numbers.getFloat64(at + LINE_AT, true));
    const offset = Math.trunc(numbers.getFloat64(at + OFFSET_AT, true));
    if (bytes[at] === PLAIN_HIT) this.#addHit(hitOf(this.#source, { line, offset, bounds }, bytes, textAt, end));
    else this.#addContext(cutContext({ line, offset, text: textOf(bytes, textAt, end) }, this.#source.most.columns));
  }

  #addHit(hit: Hit): void {
    if (this.#recent.length > 0) hit.before = this.#recent;
    this.#endContext();
    if (this.#source.most.after === 0) this.#results.push(hit);
    else this.#waiting = hit;
  }

  #addContext(line: ContextLine): void {
    const { before, after } = this.#source.most;
    if (this.#waiting?.after.push({ ...line }) === after) this.#release();
    if (this.#recent.push(line) > before) this.#recent.shift();
  }

  #endContext(): void {
    this.#release();
    if (this.#recent.length > 0) this.#recent = [];
  }

  #release(): void {
    if (this.#waiting) this.#results.push(this.#waiting);
    this.#waiting = undefined;
  }
}

function hasSize(type: number): boolean {
  return type === PLAIN_HIT || type === CONTEXT;
}

/** Beyond `bytes` if the record is not complete. */
function endOfRecord(bytes: Buffer, numbers: DataView, at: number): number {
  if (!hasSize(bytes[at])) return bytes.indexOf(LF, at) + 1 || Infinity;
  return at + (at + LINE_AT <= bytes.length ? numbers.getInt32(at + SIZE_AT, true) : LINE_AT);
}
