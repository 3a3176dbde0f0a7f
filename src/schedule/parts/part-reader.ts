import { isAscii, isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { describeError, errorCode, SearchError } from '../../base/errors.js';
import { LATER_CHUNK_BYTES, locate, readAt } from '../../input/descriptor.js';
import { createDecoder, type Decoder } from '../../input/text/decoders.js';
import { firstNonAscii, guessEncoding, WINDOW_BYTES } from '../../input/text/detect.js';
import { GUESSED_ENCODING } from '../../input/text/encodings.js';
import { GUESS_NOTICE } from '../../input/text/source-decoder.js';
import { Searcher } from '../../search/searcher.js';
import type { Summary } from '../../search/sink.js';
import type { Links } from '../chain.js';
import type { Plan } from '../plan.js';
import type { TaskContext } from '../threads/task.js';
import { findExtent, type Extent } from './extent.js';
import { showsContext, type LinesPart } from './lines-part.js';
import { ASCII, OVER, Relay, SETTLED, type Baton } from './relay.js';
import { TrimmedSink } from './trimmed-sink.js';

/** A part that lies in the searcher's room. */
interface Loaded extends Extent {
  readonly descriptor: number;
  readonly leadingLines: number;
  readonly ownLines: number;
  /** What its first bytes beyond ASCII look like, which counts if no earlier part has any. */
  readonly encoding: string | undefined;
  /** It holds what a sink would take for binary data, and remember to the end of the file. */
  readonly upsetsSink: boolean;
}

const NOTHING_FOUND: Summary = { count: 0, bestCost: Infinity, bytes: 0 };

/**
 * Searches the parts of large files in one thread, with the result that a search of the whole file has there. A part
 * whose bytes change how all after them is treated takes over the rest of the file.
 */
export class PartReader {
  readonly #plan: Plan;
  readonly #links: Links;
  readonly #context: TaskContext;
  readonly #relay: Relay;
  readonly #searcher: Searcher;
  readonly #trimmer: TrimmedSink | undefined;
  /** The last file whose encoding this thread knows to be settled. */
  #settledCut = -1;
  #found = NOTHING_FOUND;

  constructor(plan: Plan, links: Links, context: TaskContext, relay: SharedArrayBuffer) {
    const { kernel, pattern, printer } = links;
    const { select } = plan;
    this.#plan = plan;
    this.#links = links;
    this.#context = context;
    this.#relay = new Relay(relay);
    const onLeadingGap = (): void => context.note({ kind: 'gap' });
    if (showsContext(plan)) this.#trimmer = new TrimmedSink(printer.sink, onLeadingGap);
    this.#searcher = new Searcher(kernel, pattern, select, this.#trimmer ?? printer.sink, printer.outputHold);
  }

  process(part: LinesPart): void {
    const { path, cut, serial, range } = part;
    let descriptor: number | undefined;
    this.#found = NOTHING_FOUND;
    this.#context.note({ kind: 'part', path, cut, isLast: range.isLast });
    try {
      descriptor = openSync(locate(path, this.#plan.input.cwd), 'r');
      this.#takeTurn(part, this.#load(part, descriptor));
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      this.#relay.hand(serial + 1, { lines: 0, stage: OVER });
      this.#context.note({ kind: 'warning', warning: { path, message: describeError(error) } });
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    if (this.#found.count > 0) this.#links.gate?.noteMatch();
    this.#context.endSource(this.#found);
  }

  /** Does all that can be done before the baton comes. */
  #load(part: LinesPart, descriptor: number): Loaded {
    const { kernel, pattern } = this.#links;
    const context = this.#trimmer && this.#plan.select;
    const { from, start, end, to } = findExtent(descriptor, part, context, pattern.terminator);
    const address = this.#searcher.reserve(to - from);
    const text = kernel.bytes.subarray(address, address + to - from);
    fill(text, descriptor, from);
    const linesIn = (first: number, last: number): number =>
      kernel.loops.countByte(address + first - from, address + last - from, pattern.terminator);
    const { countsLines } = this.#searcher;
    const isEncodingOpen = part.isEncodingOpen && part.cut !== this.#settledCut;
    return {
      descriptor,
      from,
      start,
      end,
      to,
      leadingLines: countsLines ? linesIn(from, start) : 0,
      ownLines: countsLines ? linesIn(start, end) : 0,
      encoding: isEncodingOpen ? judge(text, descriptor, from) : undefined,
      upsetsSink: this.#upsetsSink(text),
    };
  }

  #upsetsSink(text: Buffer): boolean {
    const { report, binaryFiles, flavor } = this.#plan.output;
    const { terminator, unicode } = this.#links.pattern;
    if (report !== 'lines' || binaryFiles === 'text') return false;
    return (terminator !== 0 && text.includes(0)) || (flavor === 'gnu' && unicode && !isUtf8(text));
  }

  #takeTurn(part: LinesPart, loaded: Loaded): void {
    const { path, cut, serial, range } = part;
    const first: Baton = { lines: 0, stage: part.isEncodingOpen ? ASCII : SETTLED };
    const baton = range.start === 0 ? first : this.#relay.take(serial, () => this.#context.mayWaitLonger());
    if (baton === undefined) return;
    const wasAscii = baton.stage === ASCII;
    const takesOver = part.takesRest || loaded.upsetsSink || (wasAscii && loaded.encoding === GUESSED_ENCODING);
    const stage = wasAscii && loaded.encoding !== undefined ? SETTLED : baton.stage;
    if (stage !== ASCII) this.#settledCut = cut;
    this.#relay.hand(serial + 1, { lines: baton.lines + loaded.ownLines, stage: takesOver ? OVER : stage });
    if (stage === OVER) return;

    if (takesOver) this.#context.note({ kind: 'part', path, cut, isLast: true });
    const searcher = this.#searcher;
    const { from, start, end, to } = loaded;
    this.#trimmer?.keep(start, takesOver ? Infinity : end);
    try {
      searcher.begin({ path, members: [], binary: false });
      searcher.resumeAt(from, baton.lines - loaded.leadingLines + 1);
      if (takesOver) this.#searchRest(path, loaded, wasAscii);
      else searcher.commit(to - from, true);
    } finally {
      searcher.end();
      const { count, bytes, bestCost } = searcher.summary;
      const ownBytes = takesOver ? bytes - (start - from) : end - start;
      this.#found = { count: this.#trimmer?.count ?? count, bytes: ownBytes, bestCost };
    }
  }

  #searchRest(path: string, { descriptor, from }: Loaded, isEncodingOpen: boolean): void {
    const { kernel } = this.#links;
    const searcher = this.#searcher;
    let isOpen = isEncodingOpen;
    let decode: Decoder | undefined;
    for (let offset = from; !this.#context.isCancelled(); offset += LATER_CHUNK_BYTES) {
      const address = searcher.reserve(LATER_CHUNK_BYTES);
      const chunk = readAt(descriptor, offset, LATER_CHUNK_BYTES, kernel.bytes.subarray(address));
      const encoding: string | undefined = isOpen ? judge(chunk, descriptor, offset) : undefined;
      isOpen &&= encoding === undefined;
      if (encoding === GUESSED_ENCODING) {
        decode = createDecoder(encoding);
        this.#context.note({ kind: 'advice', warning: { path, message: GUESS_NOTICE } });
      }
      const isLast = chunk.length < LATER_CHUNK_BYTES;
      const wantsMore = decode ? searcher.push(decode(Buffer.from(chunk), isLast)) : searcher.commit(chunk.length);
      if (!wantsMore || isLast) return;
    }
  }
}

function fill(target: Buffer, descriptor: number, position: number): void {
  for (let filled = 0; filled < target.length;) {
    const length = readSync(descriptor, target, filled, target.length - filled, position + filled);
    if (length === 0) throw new SearchError('the file shrank while it was read');
    filled += length;
  }
}

/** The encoding that the first bytes beyond ASCII point to, if `text` has any. It lies at `offset` in the file. */
function judge(text: Buffer, descriptor: number, offset: number): string | undefined {
  return isAscii(text) ? undefined : guessEncoding(readAt(descriptor, offset + firstNonAscii(text), WINDOW_BYTES));
}
