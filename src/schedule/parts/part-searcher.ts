import { describeError, errorCode, SearchError } from '../../base/errors.js';
import { readRange, type SeekableInput } from '../../input/input.js';
import type { TextStage } from '../../input/text/head.js';
import { needsNoDecoding } from '../../input/text/encodings.js';
import { guessEncodingIn } from '../../input/text/guess.js';
import { binaryKind, binaryMask } from '../../output/binary-lines.js';
import { needsOf } from '../../output/needs.js';
import { Searcher } from '../../search/searcher.js';
import type { Summary } from '../../search/sink.js';
import type { Pipeline } from '../pipeline.js';
import type { Plan } from '../plan.js';
import type { TaskContext } from '../threads/task.js';
import type { LinesPart } from './lines-part.js';
import { OwnLinesSink } from './own-lines-sink.js';
import { findBounds, type PartBounds } from './part-bounds.js';
import { PartHandoff, type PartStart } from './part-handoff.js';

/** A part whose bytes are in the searcher's buffer. */
interface LoadedPart extends PartBounds {
  /** How many lines of context come before its own. */
  readonly leadingLines: number;
  readonly ownLines: number;
  /** The guess from its first bytes beyond ASCII, which counts if no earlier part has any. */
  readonly encoding: string | undefined;
  /** It holds binary data, after which the sink treats the rest of the file differently. */
  readonly holdsBinary: boolean;
}

/** Where matches are many, a part's first line to be printed lies within this many bytes. */
const HEAD_BYTES = 16 << 10;
const NOTHING_FOUND: Summary = { count: 0, bestCost: Infinity, bytes: 0 };

/**
 * Searches parts of large files in one thread, with the result that a search of the whole file has there. A part whose
 * bytes change how all that follows is treated (binary data, or another encoding) takes the rest of the file.
 */
export class PartSearcher {
  readonly #plan: Plan;
  readonly #pipeline: Pipeline;
  readonly #context: TaskContext;
  readonly #handoff: PartHandoff;
  readonly #searcher: Searcher;
  /** What the sink takes for binary data in a line. */
  readonly #binaryMask: number;
  /** Set if the output shows context. */
  readonly #ownLines: OwnLinesSink | undefined;
  /** The last file whose encoding this thread knows to be settled. */
  #settledSplitId = -1;
  #found = NOTHING_FOUND;

  constructor(plan: Plan, pipeline: Pipeline, context: TaskContext, handoff: SharedArrayBuffer) {
    const { kernel, pattern, printer } = pipeline;
    this.#plan = plan;
    this.#pipeline = pipeline;
    this.#context = context;
    this.#handoff = new PartHandoff(handoff);
    this.#binaryMask = plan.output.report === 'lines' ? binaryMask(plan.output, pattern) : 0;
    const onLeadingGap = (): void => context.note({ kind: 'gap' });
    if (needsOf(plan).has('context')) this.#ownLines = new OwnLinesSink(printer.sink, onLeadingGap);
    this.#searcher = new Searcher(kernel, pattern, plan.select, this.#ownLines ?? printer.sink, printer.outputHold);
  }

  async process(part: LinesPart): Promise<void> {
    const { path, splitId, partId, range } = part;
    let input: SeekableInput | undefined;
    this.#found = NOTHING_FOUND;
    this.#context.note({ kind: 'part', path, splitId, isLast: range.isLast });
    try {
      input = this.#pipeline.reader.openSeekable(part);
      const loaded = this.#load(part, input);
      const start = this.#waitForStart(part);
      if (start !== undefined) await this.#handOffAndSearch(part, input, loaded, start);
    } catch (error) {
      if (!(error instanceof SearchError) && errorCode(error) === undefined) throw error;
      this.#handoff.send(partId + 1, { linesBefore: 0, stage: 'done' });
      this.#context.note({ kind: 'warning', warning: { path, message: describeError(error) } });
    } finally {
      input?.close();
    }
    if (this.#found.count > 0) this.#pipeline.skipper?.noteMatch();
    this.#context.endSource(this.#found);
  }

  /** Does all that does not depend on the earlier parts. */
  #load(part: LinesPart, input: SeekableInput): LoadedPart {
    const { kernel, pattern } = this.#pipeline;
    const { from, start, end, to } = findBounds(input, part, this.#ownLines && this.#plan.select, pattern.terminator);
    const address = this.#searcher.reserve(to - from);
    const text = kernel.bytes.subarray(address, address + to - from);
    readExactly(input, text, from);
    const { countsLines } = this.#searcher;
    const linesIn = (first: number, last: number): number =>
      countsLines ? kernel.loops.countByte(address + first - from, address + last - from, pattern.terminator) : 0;
    const isSettled = part.stage === 'settled' || part.splitId === this.#settledSplitId;
    return {
      from,
      start,
      end,
      to,
      leadingLines: linesIn(from, start),
      ownLines: linesIn(start, end),
      encoding: isSettled ? undefined : guessEncodingIn(text, (at, length) => readRange(input, from + at, length)),
      holdsBinary:
        this.#binaryMask !== 0 && binaryKind(kernel, address, address + text.length, this.#binaryMask) !== undefined,
    };
  }

  /** Undefined if the part is cancelled first. */
  #waitForStart({ partId, range, stage }: LinesPart): PartStart | undefined {
    if (range.start === 0) return { linesBefore: 0, stage };
    for (;;) {
      const start = this.#handoff.receive(partId);
      if (start !== undefined) return start;
      this.#context.afterTimeout();
      if (this.#context.isCancelled()) return undefined;
    }
  }

  async #handOffAndSearch(
    part: LinesPart,
    input: SeekableInput,
    loaded: LoadedPart,
    { linesBefore, stage }: PartStart,
  ): Promise<void> {
    const { path, splitId, partId } = part;
    const encoding = stage === 'ascii' ? loaded.encoding : undefined;
    const takesRest = part.takesRest || loaded.holdsBinary || (encoding !== undefined && !needsNoDecoding(encoding));
    const stageAfter = encoding === undefined ? stage : 'settled';
    if (stageAfter !== 'ascii') this.#settledSplitId = splitId;
    this.#handoff.send(partId + 1, {
      linesBefore: linesBefore + loaded.ownLines,
      stage: takesRest ? 'done' : stageAfter,
    });
    if (stage === 'done') return;
    if (takesRest) this.#context.note({ kind: 'part', path, splitId, isLast: true });
    await this.#search(input, loaded, linesBefore, takesRest ? stage : undefined);
  }

  /** With `restStage`, it reads on from the part's first line to the end of the file. */
  async #search(
    input: SeekableInput,
    loaded: LoadedPart,
    linesBefore: number,
    restStage: TextStage | undefined,
  ): Promise<void> {
    const searcher = this.#searcher;
    const { from, start, end, leadingLines } = loaded;
    this.#ownLines?.keep(start, restStage ? Infinity : end);
    try {
      searcher.begin({ path: input.name, members: [], binary: false });
      searcher.resumeAt(from, linesBefore - leadingLines + 1);
      if (restStage) await this.#pipeline.reader.readRest(input, from, restStage, searcher);
      else this.#commit(loaded);
    } finally {
      searcher.end();
      const { count, bytes, bestCost } = searcher.summary;
      const ownBytes = restStage ? bytes - (start - from) : end - start;
      this.#found = { count: this.#ownLines?.count ?? count, bytes: ownBytes, bestCost };
    }
  }

  /** With context, the lines at either end are searched apart, so that those in between can be printed in batches. */
  #commit({ from, start, end, to }: PartBounds): void {
    const cuts = this.#ownLines ? [Math.min(start + HEAD_BYTES, end), end] : [];
    let done = from;
    for (const cut of cuts.filter((offset) => offset < to)) {
      this.#searcher.commit(cut - done);
      done = cut;
    }
    this.#searcher.commit(to - done, true);
  }
}

function readExactly(input: SeekableInput, target: Buffer, position: number): void {
  for (let filled = 0; filled < target.length;) {
    const length = input.read(target, filled, target.length - filled, position + filled);
    if (length === 0) throw new SearchError('the file shrank while it was read');
    filled += length;
  }
}
