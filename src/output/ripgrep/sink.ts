import type { Source } from '../../input/receiver.js';
import { HOLDS_NON_ASCII, HOLDS_NUL } from '../../kernel/assembly/layout.js';
import type { Detail, Line, LineBatch, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { emptyEvent } from '../json-lines/event-writer.js';
import { TemplatePrinter } from '../template/template-printer.js';
import type { Block, BlockPrinter } from './block.js';
import { MatchCollector } from './match-collector.js';
import type { RipgrepStyle } from './spec.js';
import { encodeTally } from './tally.js';

/** Gathers lines into blocks for a printer, keeps the source's statistics, and applies ripgrep's rules for binary data. */
export class BlockSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly spans?: SpanSink;
  isDone = false;
  readonly #context: PrintContext;
  readonly #printer: BlockPrinter;
  readonly #collector: MatchCollector;
  readonly #batchPrinter: TemplatePrinter | undefined;
  readonly #keepsTally: boolean;
  readonly #joinsLines: boolean;
  readonly #block: Block = emptyEvent();
  /** Copies of the block's lines, while the next line may still join it. */
  #heldLines: Buffer[] = [];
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
    const takesSpans = (printer.needsMatches || matcher.spansLines) && !context.select.invert;
    // A template knows nothing of the empty matches that ripgrep leaves out.
    if (takesSpans && context.pattern.mayMatchEmpty) return;
    // Nor does it count the lines that a match runs into.
    const template = this.#joinsLines && this.#keepsTally ? undefined : printer.template?.();
    if (template === undefined) return;
    const rules = { needsLineNumbers: this.needsLineNumbers, counter: printer.counter };
    this.#batchPrinter = new TemplatePrinter(context, template, rules);
    if (takesSpans) this.spans = { groups: this.#batchPrinter.groups, print: (batch) => this.#printSpans(batch) };
  }

  begin(source: Source): Detail {
    const { nul } = source;
    const { detail } = this.#printer;
    this.#context.writer.begin(source);
    this.#printer.begin(source);
    this.#batchPrinter?.begin(
      source,
      (nul?.headOnly ? HOLDS_NUL : 0) | (this.#printer.needsUtf8 ? HOLDS_NON_ASCII : 0),
    );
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
    if (this.#heldLines.length === 0) this.#startBlock(line);
    if (this.#printer.needsMatches) this.#collector.addMatches(block, line, end);
    this.#hasSeenLines = true;
    this.#seenTo = line.offset + end - line.start;
    if (joins) return void this.#heldLines.push(Buffer.copyBytesFrom(bytes, line.start, end - line.start));
    block.bytes = bytes;
    block.start = line.start;
    block.end = end;
    this.#print(1);
  }

  lines(batch: LineBatch): void {
    // The statistics of a search that -m ends need the offset of its last line.
    const needsOffsets = this.#keepsTally && this.#context.select.maxCount < Infinity;
    if (this.spans || !this.#takesBatches || needsOffsets) return;
    this.#batchPrinter?.printLines(batch);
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
    const { writer } = this.#context;
    const nulOffset = this.#nul?.offset ?? -1;
    const result = {
      count: this.#hasSeenLines ? this.#count : summary.count,
      matches: this.#hasSeenLines ? this.#matches : summary.count,
      matchedLines: this.#matchedLines,
      bytesSearched: this.#bytesSearched(summary),
      nulOffset,
    };
    const count = this.#printer.end(result);
    if (this.#keepsTally && (result.count > 0 || writer.length > 0)) {
      writer.bytes(encodeTally({ ...result, bytesPrinted: this.#printer.bytesPrinted }));
    }
    writer.flush();
    return { ...summary, count, bytes: result.bytesSearched };
  }

  /** Whether a NUL in a line that is about to be printed ends the search. */
  get #quitsAtLines(): boolean {
    return this.#nul?.headOnly === true && this.#nul.action === 'quit';
  }

  get #takesBatches(): boolean {
    return !this.isDone && (this.#nul?.offset ?? -1) < 0;
  }

  #printSpans(batch: SpanBatch): void {
    this.#printHeldLines();
    if (!this.#takesBatches) return;
    this.#batchPrinter?.printSpans(batch);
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

  #startBlock({ selected, number, offset }: Line): void {
    const block = this.#block;
    block.selected = selected;
    block.number = number;
    block.offset = offset;
    block.spans.length = block.replacements.length = 0;
  }

  #printHeldLines(): void {
    const lines = this.#heldLines;
    if (lines.length === 0) return;
    this.#heldLines = [];
    const block = this.#block;
    block.bytes = Buffer.concat(lines);
    block.start = 0;
    block.end = block.bytes.length;
    this.#print(lines.length);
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
