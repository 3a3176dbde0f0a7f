import { LimitError } from '../../base/errors.js';
import { CR } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Detail, Line, Sink } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { cutContext, excerptOf } from './excerpt.js';
import type { ContextLine, Hit, Origin } from './records.js';
import { describeMatches, textOf } from './spans.js';

/** Even with every byte escaped, a hit of this size fits in a string. */
const MAX_TEXT_BYTES = 32 << 20;
/** Text that is then cut must only fit in a string. */
const MAX_UNCUT_BYTES = 256 << 20;
const MAX_MATCHES = 1 << 20;

/** A hit that is being built, while one of its matches continues into the next line. */
interface PartialHit {
  readonly line: number;
  readonly offset: number;
  readonly function: Line['function'];
  readonly pieces: Buffer[];
  /** Bounds of matches and their groups, counted from `offset`. */
  readonly matches: number[][];
  /** Includes those that are not listed, since no excerpt could hold them. */
  matchCount: number;
  /** How far the matches reach. */
  reach: number;
}

export function originOf({ path, members }: Source): Origin {
  return members.length === 0 ? { path } : { path, member: members.join(':') };
}

export function writeRecord({ writer }: PrintContext, record: unknown): void {
  writer.bytes(Buffer.from(`${JSON.stringify(record)}\n`));
}

/** Makes a `Hit` of each selected line, with its context. */
export class HitSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #context: PrintContext;
  readonly #deliver: (hit: Hit) => void;
  readonly #columns: number;
  /** How many lines of context a hit may have on each side. */
  readonly #most: { readonly before: number; readonly after: number };
  #origin: Origin = { path: '' };
  #places: Source['places'];
  #mode: 'text' | 'binary' | 'done' = 'text';
  #partial: PartialHit | undefined;
  /** The last hit, until the context after it is complete. */
  #waiting: Hit | undefined;
  /** The context lines since the last hit or gap. */
  #recent: ContextLine[] = [];

  constructor(context: PrintContext, deliver = (hit: Hit): void => writeRecord(context, hit)) {
    this.#context = context;
    this.#deliver = deliver;
    this.#columns = context.spec.width || Infinity;
    this.#most = context.spec.functions === 'all' ? { before: Infinity, after: Infinity } : context.select;
  }

  begin(source: Source): Detail {
    const { writer, spec } = this.#context;
    writer.begin(source);
    this.#origin = originOf(source);
    this.#places = source.places;
    this.#mode = source.binary && spec.binaryFiles !== 'text' ? 'binary' : 'text';
    this.#partial = this.#waiting = undefined;
    this.#recent = [];
    return source.binary && spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    if (this.#mode !== 'text') return this.#lineOfBinary(line);
    // A match that ends with a terminator selects the next line too, but has nothing in it.
    const isHit = line.selected && (line.continuedTo !== line.start || line.firstMatch() !== undefined);
    if (!isHit) this.#finishPartialHit();
    if (isHit) this.#addSelected(line);
    else this.#addContext(line);
  }

  gap(): void {
    this.#finishPartialHit();
    this.#release();
    this.#recent = [];
  }

  end(): void {
    this.gap();
    this.#context.writer.flush();
  }

  #lineOfBinary({ selected, number, offset }: Line): void {
    if (!selected || this.#mode === 'done') return;
    this.#mode = 'done';
    this.#waiting = {
      ...this.#origin,
      line: number,
      offset,
      text: '',
      matches: [],
      before: [],
      after: [],
      binary: true,
    };
    this.#release();
  }

  #addSelected(line: Line): void {
    const partial = (this.#partial ??= {
      line: line.number,
      offset: line.offset,
      function: line.function,
      pieces: [],
      matches: [],
      matchCount: 0,
      reach: 0,
    });
    const shift = line.offset - partial.offset - line.start;
    this.#checkSize(line.end + shift);
    for (let match = line.firstMatch(); match !== undefined; match = line.nextMatch()) {
      if (partial.matchCount++ <= this.#columns) partial.matches.push(this.#boundsOf(match, shift));
      if (partial.matches.length > MAX_MATCHES) this.#refuse(`${MAX_MATCHES} matches`);
      partial.reach = Math.max(partial.reach, match.end + shift);
    }
    const beyond = line.terminated ? partial.reach - (line.end + shift) : 0;
    const runsOn = beyond > 1;
    const bytes = this.#context.kernel.bytes.subarray(line.start, beyond > 0 ? line.end + 1 : line.end);
    partial.pieces.push(runsOn ? Buffer.from(bytes) : bytes);
    if (!runsOn) this.#finishPartialHit();
  }

  #boundsOf({ start, end, groups }: Match, shift: number): number[] {
    const bounds = [start + shift, end + shift];
    for (let at = 2; at < 2 * this.#context.pattern.matcher.groupNames.length; at++) {
      // A group in a lookbehind may start before the hit does.
      bounds.push(groups[at] >= 0 ? Math.max(0, groups[at] + shift) : -1);
    }
    return bounds;
  }

  #addContext({ start, end, number, offset }: Line): void {
    const { kernel } = this.#context;
    this.#checkSize(end - start);
    const text = textOf(withoutReturn(kernel.bytes.subarray(start, end), 0));
    const contextLine = cutContext({ line: number, offset, text }, this.#columns);
    if (this.#waiting?.after.push(contextLine) === this.#most.after) this.#release();
    if (this.#recent.push(contextLine) > this.#most.before) this.#recent.shift();
  }

  #finishPartialHit(): void {
    if (this.#partial === undefined) return;
    const { line, offset, pieces, matches: bounds, matchCount, reach, function: enclosing } = this.#partial;
    const { pattern } = this.#context;
    const bytes = withoutReturn(pieces.length === 1 ? pieces[0] : Buffer.concat(pieces), reach);
    const text = textOf(bytes);
    const matches = describeMatches(bytes, text, bounds, pattern.matcher.groupNames);
    this.#partial = undefined;
    this.#release();
    const place = this.#places?.placeOf(line);
    const excerpt = excerptOf(text, matches, matchCount, this.#columns);
    this.#waiting = { ...this.#origin, place, line, offset, ...excerpt, before: this.#recent, after: [] };
    if (enclosing)
      this.#waiting.function = { line: enclosing.line, text: cutContext({ ...enclosing, offset }, this.#columns).text };
    this.#recent = [];
    if (this.#most.after === 0) this.#release();
  }

  #release(): void {
    if (this.#waiting) this.#deliver(this.#waiting);
    this.#waiting = undefined;
  }

  #checkSize(length: number): void {
    const most = this.#columns < MAX_TEXT_BYTES ? MAX_UNCUT_BYTES : MAX_TEXT_BYTES;
    if (length > most) this.#refuse(`${most >> 20} MiB of text`);
  }

  #refuse(amount: string): never {
    this.#partial = undefined;
    throw new LimitError(`a hit has more than ${amount}`);
  }
}

/** Drops the CR of a CR LF, unless a match holds it. */
function withoutReturn(bytes: Buffer, reach: number): Buffer {
  return bytes.at(-1) === CR && reach < bytes.length ? bytes.subarray(0, -1) : bytes;
}
