import type { Source } from '../../input/receiver.js';
import type { Batch, Detail, Line, LineBatch, Sink, SpanBatch, SpanSink, Summary } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { BatchPrinter, type BatchTemplates } from './batch-printer.js';
import { Interpreter } from './interpreter.js';

/** The base of every sink that prints by templates. Batches go to the kernel, and the other lines to `line`. */
export abstract class TemplateSink implements Sink {
  readonly needsLineNumbers: boolean;
  spans: SpanSink | undefined;
  protected readonly context: PrintContext;
  protected readonly interpreter: Interpreter;
  protected batches: BatchPrinter | undefined;

  constructor(context: PrintContext, needsLineNumbers: boolean) {
    this.needsLineNumbers = needsLineNumbers;
    this.context = context;
    this.interpreter = new Interpreter(context);
  }

  begin(source: Source): Detail {
    this.context.writer.begin(source);
    this.interpreter.begin(source);
    this.batches?.begin(this.binaryMask?.(source));
    return source.binary && this.context.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  lines(batch: LineBatch): void {
    if (this.takes?.(batch) !== false) this.batches?.printLines(batch);
  }

  gap(): void {
    // Only some styles mark a gap.
  }

  protected useBatches(templates: BatchTemplates): void {
    this.batches = new BatchPrinter(this.context, this.interpreter, templates, this.needsLineNumbers);
    if (this.batches.takesSpans) this.spans = { groups: this.batches.groups, print: (batch) => this.printSpans(batch) };
  }

  protected printSpans(batch: SpanBatch): void {
    if (this.takes?.(batch) !== false) this.batches?.printSpans(batch);
  }

  abstract line(line: Line): void;
  abstract end(summary: Summary): ReturnType<Sink['end']>;
  /** False leaves the lines of a batch to `line`. */
  protected takes?(batch: Batch): boolean;
  /** The lines that a batch stops at, as for `BatchPrinter.begin`. */
  protected binaryMask?(source: Source): number;
}
