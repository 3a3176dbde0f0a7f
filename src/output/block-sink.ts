import type { Source } from '../input/receiver.js';
import { HOLDS_NUL } from '../kernel/assembly/layout.js';
import type { Batch, Detail, Line, LineBatch, SpanBatch, Summary } from '../search/sink.js';
import { Block } from './block.js';
import type { PrintContext } from './context.js';
import { MatchCollector } from './ripgrep/match-collector.js';
import type { RipgrepStyle } from './ripgrep/spec.js';
import { TemplateSink } from './template/sink.js';

/** Gathers lines into blocks to be printed, keeps the source's tally, and applies ripgrep's rules for binary data. */
export abstract class BlockSink extends TemplateSink {
  isDone = false;
  protected tally = { matches: 0, matchedLines: 0, bytesPrinted: 0 };
  protected needsMatches = true;
  readonly #collector: MatchCollector;
  readonly #keepsTally: boolean;
  readonly #joinsLines: boolean;
  readonly #block = new Block();
  #nul: Source['nul'];
  #hasGap = false;
  #hasSeenLines = false;
  /** The offset after the last line that was seen. */
  #seenTo = 0;
  /** Selected blocks. */
  #count = 0;

  constructor(context: PrintContext, { stats, replacement }: Partial<RipgrepStyle>) {
    super(context, context.spec.lineNumber);
    this.#collector = new MatchCollector(context, replacement);
    this.#keepsTally = stats !== undefined;
    this.#joinsLines = context.pattern.matcher.spansLines && !context.select.invert;
  }

  override begin(source: Source): Detail {
    this.#block.release();
    this.#nul = source.nul;
    this.isDone = this.#hasGap = this.#hasSeenLines = false;
    this.#seenTo = this.#count = 0;
    this.tally = { matches: 0, matchedLines: 0, bytesPrinted: 0 };
    return super.begin(source);
  }

  line(line: Line): void {
    if (!this.joins(line)) this.#printHeldLines();
    if (this.isDone) return;
    const { bytes } = this.context.kernel;
    const block = this.#block;
    const end = line.terminated ? line.end + 1 : line.end;
    if (!block.isHeld) block.begin(line);
    const mayGrow = this.gather(block, line, end);
    block.lineCount++;
    if (line.selected) block.selectedLines++;
    this.#hasSeenLines = true;
    this.#seenTo = line.offset + end - line.start;
    if (mayGrow || block.isHeld) block.hold(bytes, line.start, end);
    else block.setText(bytes, line.start, end);
    if (!mayGrow) this.#finishBlock();
  }

  override lines(batch: LineBatch): void {
    // The statistics of a search that -m ends need the offset of its last line.
    if (this.#keepsTally && this.context.select.maxCount < Infinity) return;
    super.lines(batch);
    this.#noteTaken(batch, batch.taken);
  }

  override gap(): void {
    this.#printHeldLines();
    if (this.isDone) return;
    // The next line may hold a NUL that ends the search, and then no gap is shown.
    this.#hasGap = this.quitsAtLines;
    if (!this.#hasGap) this.printGap?.();
  }

  end(summary: Summary): Summary {
    this.#printHeldLines();
    const { count, bytes, bestCost } = this.revise(summary);
    const reported = this.finish(count, bytes);
    this.context.writer.flush();
    return { count: reported, bestCost, bytes, tally: this.#keepsTally ? this.tally : undefined };
  }

  /** `isBinary`: the source is known to be binary, but is not given up for that. */
  protected abstract print(block: Block, isBinary: boolean): void;
  protected printGap?(): void;
  /** Ends a source's output, and sets `tally.bytesPrinted`. Returns the count that the source adds to the totals. */
  protected abstract finish(count: number, bytesSearched: number): number;

  /** Whether a NUL in a line that is about to be printed ends the search. */
  protected get quitsAtLines(): boolean {
    return this.#nul?.headOnly === true && this.#nul.action === 'quit';
  }

  /** Where a NUL showed the source to be binary; -1 if none did. */
  protected get nulOffset(): number {
    return this.#nul?.offset ?? -1;
  }

  /** Whether a line belongs to the block that is being held. */
  protected joins(line: Line): boolean {
    return line.selected && line.offset === this.#seenTo;
  }

  /** Adds the matches of a line, which ends at `end`. Returns whether the next line may join the block. */
  protected gather(block: Block, line: Line, end: number): boolean {
    if (this.needsMatches) this.#collector.addMatches(block, line, end);
    return this.#joinsLines && line.selected;
  }

  /** ripgrep counts blocks, and the bytes only as far as it had to look. */
  protected revise({ count, bytes, bestCost }: Summary): Summary {
    const { maxCount, after } = this.context.select;
    const hasStopped = this.#hasSeenLines && (this.isDone || (count >= maxCount && after < Infinity));
    const searched = hasStopped ? this.#seenTo : bytes;
    const limit = this.#nul?.headOnly && this.nulOffset >= 0 ? this.nulOffset : Infinity;
    if (!this.#hasSeenLines) this.#count = this.tally.matches = count;
    return { count: this.#count, bytes: Math.min(searched, limit), bestCost };
  }

  /** Whether a batch gives ripgrep's rows and tally. `showsMatches`: the template for its lines has matches. */
  protected suitsBatches(showsMatches: boolean): boolean {
    // A batch knows nothing of the empty matches that ripgrep leaves out.
    if ((showsMatches || this.#joinsLines) && this.context.pattern.mayMatchEmpty) return false;
    // Nor does it count the lines that a match runs into.
    return !(this.#joinsLines && this.#keepsTally);
  }

  protected override binaryMask({ nul }: Source): number {
    return nul?.headOnly ? HOLDS_NUL : 0;
  }

  protected override takes({ context }: Batch): boolean {
    // The kernel would show a gap before it knows whether the next line ends the search.
    return !(context && this.quitsAtLines) && !this.isDone && this.nulOffset < 0;
  }

  protected override printSpans(batch: SpanBatch): void {
    this.#printHeldLines();
    super.printSpans(batch);
    this.#noteTaken(batch, batch.lineCount);
    this.tally.matches += batch.taken;
  }

  #noteTaken({ taken }: Batch, lineCount: number): void {
    this.#hasSeenLines ||= taken > 0;
    this.#count += lineCount;
    this.tally.matchedLines += lineCount;
  }

  #printHeldLines(): void {
    if (this.#block.isHeld) this.#finishBlock();
  }

  #finishBlock(): void {
    const block = this.#block;
    block.release();
    const isBinary = this.#isBinaryBy(block);
    this.isDone = isBinary && this.#nul?.action === 'quit';
    if (this.#hasGap && !(this.isDone && block.selected)) this.printGap?.();
    this.#hasGap = false;
    if (this.isDone) return;
    this.tally.matchedLines += block.selectedLines;
    if (block.selected) {
      this.#count++;
      this.tally.matches += block.spans.length / 2;
    }
    this.print(block, isBinary);
  }

  /** Whether the source is known to be binary. Where the reader has looked only at its start, the block is checked. */
  #isBinaryBy({ bytes, start, end, offset }: Block): boolean {
    const nul = this.#nul;
    if (nul === undefined) return false;
    if (nul.offset >= 0 || !nul.headOnly) return nul.offset >= 0;
    const { kernel } = this.context;
    const at = bytes === kernel.bytes ? kernel.loops.findByte(start, end, 0) : bytes.indexOf(0);
    if (at >= 0 && at < end) nul.offset = offset + at - start;
    return nul.offset >= 0;
  }
}
