import type { Source } from '../../input/receiver.js';
import { HOLDS_NON_ASCII, HOLDS_NUL } from '../../kernel/assembly/layout.js';
import type { Batch, Detail, Line, LineBatch, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';
import { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import type { BatchPrinter } from '../template/batch-printer.js';
import type { BlockPrinter } from './block-printer.js';
import { MatchCollector } from './match-collector.js';
import type { RipgrepStyle } from './spec.js';

/** Gathers lines into blocks for a printer, keeps the source's statistics, and applies ripgrep's rules for binary data. */
export class BlockSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly spans?: SpanSink;
  isDone = false;
  readonly #context: PrintContext;
  readonly #printer: BlockPrinter;
  readonly #collector: MatchCollector;
  readonly #batches: BatchPrinter | undefined;
  readonly #keepsTally: boolean;
  readonly #joinsLines: boolean;
  readonly #block = new Block();
  #nul: Source['nul'];
  #hasGap = false;
  #hasSeenLines = false;
  /** The offset after the last line that was seen. */
  #seenTo = 0;
  #count = 0;
  #matches = 0;
  #matchedLines = 0;

  constructor(context: PrintContext, style: RipgrepStyle, printer: BlockPrinter) {
    const { matcher } = context.pattern;
    this.needsLineNumbers = context.spec.lineNumber;
    this.#context = context;
    this.#printer = printer;
    this.#collector = new MatchCollector(context, style);
    this.#keepsTally = style.stats !== undefined;
    this.#joinsLines = matcher.spansLines && !context.select.invert;
    const { batches } = printer;
    // A batch knows nothing of the empty matches that ripgrep leaves out.
    if (batches === undefined || (batches.takesSpans && context.pattern.mayMatchEmpty)) return;
    // Nor does it count the lines that a match runs into.
    if (this.#joinsLines && this.#keepsTally) return;
    this.#batches = batches;
    if (batches.takesSpans) this.spans = { groups: batches.groups, print: (batch) => this.#printSpans(batch) };
  }

  begin(source: Source): Detail {
    const { nul } = source;
    const { detail } = this.#printer;
    this.#context.writer.begin(source);
    this.#printer.begin(source);
    this.#batches?.begin((nul?.headOnly ? HOLDS_NUL : 0) | (this.#printer.needsUtf8 ? HOLDS_NON_ASCII : 0));
    this.#nul = nul;
    this.isDone = this.#hasGap = this.#hasSeenLines = false;
    this.#seenTo = this.#count = this.#matches = this.#matchedLines = 0;
    // A NUL in a selected line would take the count back.
    return detail === 'blocks' || this.#quitsAtLines ? 'lines' : detail;
  }

  line(line: Line): void {
    const joins = this.#joinsLines && line.selected;
    if (!joins || line.offset !== this.#seenTo) this.#printHeldLines();
    if (this.isDone) return;
    const { bytes } = this.#context.kernel;
    const block = this.#block;
    const end = line.terminated ? line.end + 1 : line.end;
    if (!block.isHeld) block.begin(line);
    if (this.#printer.needsMatches) this.#collector.addMatches(block, line, end);
    this.#hasSeenLines = true;
    this.#seenTo = line.offset + end - line.start;
    if (joins) return block.hold(bytes, line.start, end);
    block.setText(bytes, line.start, end);
    this.#print(1);
  }

  lines(batch: LineBatch): void {
    // The statistics of a search that -m ends need the offset of its last line.
    const needsOffsets = this.#keepsTally && this.#context.select.maxCount < Infinity;
    if (!this.#takes(batch) || needsOffsets) return;
    this.#batches?.printLines(batch);
    this.#hasSeenLines ||= batch.taken > 0;
    this.#count += batch.taken;
    this.#matchedLines += batch.taken;
  }

  gap(): void {
    this.#printHeldLines();
    if (this.isDone) return;
    // The next line may hold a NUL that ends the search, and then no gap is shown.
    this.#hasGap = this.#quitsAtLines;
    if (!this.#hasGap) this.#printer.gap?.();
  }

  end(summary: Summary): Summary {
    this.#printHeldLines();
    const nulOffset = this.#nul?.offset ?? -1;
    const result = {
      count: this.#hasSeenLines ? this.#count : summary.count,
      matches: this.#hasSeenLines ? this.#matches : summary.count,
      matchedLines: this.#matchedLines,
      bytesSearched: this.#bytesSearched(summary),
      nulOffset,
    };
    const count = this.#printer.end(result);
    const { matches, matchedLines, bytesSearched } = result;
    const tally = this.#keepsTally ? { matches, matchedLines, bytesPrinted: this.#printer.bytesPrinted } : undefined;
    this.#context.writer.flush();
    return { count, bestCost: summary.bestCost, bytes: bytesSearched, tally };
  }

  /** Whether a NUL in a line that is about to be printed ends the search. */
  get #quitsAtLines(): boolean {
    return this.#nul?.headOnly === true && this.#nul.action === 'quit';
  }

  #takes({ context }: Batch): boolean {
    // The kernel would show a gap before it knows whether the next line ends the search.
    if (context && this.#quitsAtLines) return false;
    return !this.isDone && (this.#nul?.offset ?? -1) < 0;
  }

  #printSpans(batch: SpanBatch): void {
    this.#printHeldLines();
    if (!this.#takes(batch)) return;
    this.#batches?.printSpans(batch);
    this.#hasSeenLines ||= batch.taken > 0;
    this.#count += batch.lineCount;
    this.#matchedLines += batch.lineCount;
    this.#matches += batch.taken;
  }

  #bytesSearched({ count, bytes }: Summary): number {
    const { maxCount, after } = this.#context.select;
    const hasStopped = this.#hasSeenLines && (this.isDone || (count >= maxCount && after < Infinity));
    const searched = hasStopped ? this.#seenTo : bytes;
    const nul = this.#nul;
    return nul?.headOnly && nul.offset >= 0 ? Math.min(searched, nul.offset) : searched;
  }

  #printHeldLines(): void {
    const lineCount = this.#block.release();
    if (lineCount > 0) this.#print(lineCount);
  }

  #print(lineCount: number): void {
    const block = this.#block;
    const printer = this.#printer;
    const isBinary = this.#isBinaryBy(block);
    const quits = isBinary && this.#nul?.action === 'quit';
    if (this.#hasGap && !(quits && block.selected)) printer.gap?.();
    this.#hasGap = false;
    if (block.selected && !quits) {
      this.#count++;
      this.#matchedLines += lineCount;
      this.#matches += printer.countsEveryBlock ? Math.max(1, block.spans.length / 2) : block.spans.length / 2;
    }
    if (quits || (isBinary && !printer.acceptsBinary)) this.isDone = true;
    else printer.print(block);
    if (printer.detail === 'existence' && block.selected) this.isDone = true;
  }

  /** Whether the source is known to be binary. Where the reader has looked only at its start, the block is checked. */
  #isBinaryBy({ bytes, start, end, offset }: Block): boolean {
    const nul = this.#nul;
    if (nul === undefined) return false;
    if (nul.offset >= 0 || !nul.headOnly) return nul.offset >= 0;
    const { kernel } = this.#context;
    const at = bytes === kernel.bytes ? kernel.loops.findByte(start, end, 0) : bytes.indexOf(0);
    if (at >= 0 && at < end) nul.offset = offset + at - start;
    return nul.offset >= 0;
  }
}
