// The library's results. They are written as records (`encoding.ts`), so that they cross threads like any other output.
// `records.ts` has the types, `HitSink` gathers the hits, and `spans.ts` converts byte offsets to string indexes.
import { LimitError } from '../../base/errors.js';
import { nativePath } from '../../base/location.js';
import { CR } from '../../base/utf8.js';
import type { Source } from '../../input/receiver.js';
import type { Match } from '../../match/matcher.js';
import type { Detail, Line, Sink } from '../../search/sink.js';
import type { OutputFormat, PrintContext, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { type FoundHit, hitOf, MAX_PLAIN_BOUNDS, type RecordedSource, RecordWriter } from './encoding.js';
import { cutContext, excerptOf } from './excerpt.js';
import type { FileCount, Origin } from './records.js';

/** Even with every byte escaped, a hit of this size fits in a string. */
const MAX_TEXT_BYTES = 32 << 20;
/** Text that is then cut must only fit in a string. */
const MAX_UNCUT_BYTES = 256 << 20;
const MAX_MATCHES = 1 << 20;
const MAX_CHARACTER_BYTES = 4;
/** JSON has no Infinity. */
const UNLIMITED = Number.MAX_SAFE_INTEGER;

/** A hit that is being built, while one of its matches continues into the next line. */
interface PartialHit extends FoundHit {
  readonly function: Line['function'];
  readonly pieces: Buffer[];
  readonly bounds: number[];
  /** Includes those that are not listed, since no excerpt could hold them. */
  matchCount: number;
  /** How far the matches reach. */
  reach: number;
}

export function recordsOutput({ spec, select }: PrintOptions): OutputFormat {
  return {
    createSink(context) {
      if (spec.report === 'lines') return new HitSink(context);
      const records = new RecordWriter(context);
      return new SummarySink(context, (source, count) =>
        records.result({ ...originOf(source, context), count } satisfies FileCount),
      );
    },
    createFraming: () => ({ ignoresPaths: true }),
    // A hit holds its context, which may lie in another part.
    joinsParts: select.before + select.after === 0,
  };
}

function originOf(source: Source, { spec }: PrintContext): Origin {
  const path = nativePath(source.path, spec.pathSeparator);
  return source.members.length === 0 ? { path } : { path, member: source.members.join(':') };
}

/** Records a hit for each selected line, and the lines of context. */
class HitSink implements Sink {
  readonly needsLineNumbers = true;
  readonly #context: PrintContext;
  readonly #records: RecordWriter;
  readonly #most: RecordedSource['most'];
  #source!: RecordedSource;
  #places: Source['places'];
  #mode: 'text' | 'binary' | 'done' = 'text';
  #partial: PartialHit | undefined;

  constructor(context: PrintContext) {
    this.#context = context;
    this.#records = new RecordWriter(context);
    const { spec, select } = context;
    const linesOf = (wanted: number): number => (spec.functions === 'all' ? UNLIMITED : Math.min(wanted, UNLIMITED));
    this.#most = { before: linesOf(select.before), after: linesOf(select.after), columns: spec.width || UNLIMITED };
  }

  begin(source: Source): Detail {
    const { writer, spec, pattern } = this.#context;
    writer.begin(source);
    this.#source = {
      origin: originOf(source, this.#context),
      groupNames: pattern.matcher.groupNames,
      most: this.#most,
    };
    this.#records.beginSource(this.#source);
    this.#places = source.places;
    this.#mode = source.binary && spec.binaryFiles !== 'text' ? 'binary' : 'text';
    this.#partial = undefined;
    return source.binary && spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    if (this.#mode !== 'text') return this.#lineOfBinary(line);
    // A match that ends with a terminator selects the next line too, but has nothing in it.
    const isHit = line.selected && (line.continuedTo !== line.start || line.firstMatch() !== undefined);
    if (isHit) return this.#addSelected(line);
    this.#finishPartialHit();
    this.#addContext(line);
  }

  gap(): void {
    this.#finishPartialHit();
    if (this.#most.before + this.#most.after > 0) this.#records.gap();
  }

  end(): void {
    this.gap();
    this.#context.writer.flush();
  }

  #lineOfBinary({ selected, number, offset }: Line): void {
    if (!selected || this.#mode === 'done') return;
    this.#mode = 'done';
    const hit = hitOf(this.#source, { line: number, offset, bounds: [] }, Buffer.alloc(0), 0, 0);
    this.#records.hit({ ...hit, binary: true });
  }

  #addSelected(line: Line): void {
    const partial = (this.#partial ??= {
      line: line.number,
      offset: line.offset,
      function: line.function,
      pieces: [],
      bounds: [],
      matchCount: 0,
      reach: 0,
    });
    const shift = line.offset - partial.offset - line.start;
    this.#checkSize(line.end + shift);
    for (let match = line.firstMatch(); match !== undefined; match = line.nextMatch()) {
      if (partial.matchCount++ <= this.#most.columns) this.#addBounds(partial.bounds, match, shift);
      if (Math.min(partial.matchCount, this.#most.columns) > MAX_MATCHES) this.#refuse(`${MAX_MATCHES} matches`);
      partial.reach = Math.max(partial.reach, match.end + shift);
    }
    const beyond = line.terminated ? partial.reach - (line.end + shift) : 0;
    const runsOn = beyond > 1;
    const { bytes } = this.#context.kernel;
    const end = beyond > 0 ? line.end + 1 : line.end;
    if (!runsOn && this.#isPlain(partial, end - line.start)) {
      this.#partial = undefined;
      return this.#records.plainHit(partial, line.start, textEnd(bytes, line.start, end, partial.reach));
    }
    const piece = bytes.subarray(line.start, end);
    partial.pieces.push(runsOn ? Buffer.from(piece) : piece);
    if (!runsOn) this.#finishPartialHit();
  }

  /** Whether the hit is one whole line and its matches, and nothing more. */
  #isPlain(hit: PartialHit, length: number): boolean {
    const hasMore = hit.function !== undefined || this.#places !== undefined;
    const isShort = Math.max(length, hit.matchCount) <= this.#most.columns && hit.bounds.length <= MAX_PLAIN_BOUNDS;
    return isShort && !hasMore && hit.pieces.length === 0;
  }

  #addBounds(bounds: number[], { start, end, groups }: Match, shift: number): void {
    bounds.push(start + shift, end + shift);
    for (let at = 2; at < 2 * this.#source.groupNames.length; at++) {
      // A group in a lookbehind may start before the hit does.
      bounds.push(groups[at] >= 0 ? Math.max(0, groups[at] + shift) : -1);
    }
  }

  #addContext({ start, end, number, offset }: Line): void {
    const { bytes } = this.#context.kernel;
    this.#checkSize(end - start);
    // A character more than is kept shows that the line was cut.
    const limit = start + MAX_CHARACTER_BYTES * (this.#most.columns + 1);
    this.#records.context(number, offset, start, Math.min(limit, textEnd(bytes, start, end, 0)));
  }

  #finishPartialHit(): void {
    if (this.#partial === undefined) return;
    const { line, offset, pieces, matchCount, reach, function: enclosing } = this.#partial;
    const bytes = pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
    const hit = hitOf(this.#source, this.#partial, bytes, 0, textEnd(bytes, 0, bytes.length, reach));
    this.#partial = undefined;
    const { columns } = this.#most;
    Object.assign(hit, excerptOf(hit.text, hit.matches, matchCount, columns), { place: this.#places?.placeOf(line) });
    if (enclosing) hit.function = { line: enclosing.line, text: cutContext({ ...enclosing, offset }, columns).text };
    this.#records.hit(hit);
  }

  #checkSize(length: number): void {
    const most = this.#most.columns < MAX_TEXT_BYTES ? MAX_UNCUT_BYTES : MAX_TEXT_BYTES;
    if (length > most) this.#refuse(`${most >> 20} MiB of text`);
  }

  #refuse(amount: string): never {
    this.#partial = undefined;
    throw new LimitError(`a hit has more than ${amount}`);
  }
}

/** Leaves out the CR of a CR LF, unless the matches reach that far from `start`. */
function textEnd(bytes: Buffer, start: number, end: number, reach: number): number {
  return start + reach < end && bytes[end - 1] === CR ? end - 1 : end;
}
