import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Batch, LineBatch, SpanBatch } from '../../search/sink.js';
import { terminatorEndsMatch } from '../../search/spec.js';
import type { PrintContext } from '../context.js';
import { ProgramWriter } from './program-writer.js';
import type { Template } from './template.js';

export interface TemplateRules {
  readonly needsLineNumbers: boolean;
  /** Holds the template's `ordinal`, which the sink also advances when it prints a match by itself. */
  readonly counter?: { ordinal: number };
}

/** Prints batches of lines or matches in the kernel, by a template. Call `begin` at the start of each source. */
export class TemplatePrinter {
  /** How many groups the entries of a span list must have. */
  readonly groups: number;
  readonly #context: PrintContext;
  readonly #counter: { ordinal: number };
  readonly #programs: ProgramWriter;
  readonly #address: number;
  /** The current source until its first batch. Most sources have none, so their names are not rendered. */
  #newSource: Source | undefined;
  #hasTexts = false;

  constructor(context: PrintContext, template: Template, rules: TemplateRules) {
    const { kernel, pattern, select, spec, writer } = context;
    const flush = (end: number): number => {
      writer.commit(end);
      return writer.reserve(layout.OUTPUT_BYTES);
    };
    this.groups = template.groups ?? 0;
    this.#context = context;
    this.#counter = rules.counter ?? { ordinal: 0 };
    this.#programs = new ProgramWriter(kernel);
    this.#address = kernel.allocate(layout.MATCH_START + 8 * (1 + this.groups));
    this.#set(layout.PRINTER_CONTINUED, this.#programs.write(template.continued));
    this.#set(layout.PRINTER_FIRST, this.#programs.write(template.first));
    this.#set(layout.PRINTER_NEXT, this.#programs.write(template.next));
    this.#set(layout.PRINTER_END, this.#programs.write(template.end));
    this.#set(layout.PRINTER_FLUSH, kernel.addCallback(flush));
    this.#set(layout.PRINTER_TERMINATOR, pattern.terminator);
    this.#set(layout.PRINTER_TABS, spec.tabs);
    this.#set(layout.PRINTER_COUNTS_LINES, Number(rules.needsLineNumbers));
    this.#set(layout.PRINTER_LEAST_OVERLAP, Number(terminatorEndsMatch(select) || !pattern.matcher.spansLines));
  }

  /** It stops before a line with a NUL under `HOLDS_NUL`, and before one that is not UTF-8 under `HOLDS_NON_ASCII`. */
  begin(source: Source, binaryMask = 0): void {
    this.#set(layout.PRINTER_BINARY_MASK, binaryMask);
    this.#newSource = source;
  }

  /** For `Sink.lines`. */
  printLines(batch: LineBatch): void {
    const { kernel, writer } = this.#context;
    if (!this.#start(batch, 8, batch.lines.start(batch.first))) return;
    const slots = batch.lines.slot(batch.first);
    writer.commit(kernel.loops.printLines(this.#address, slots, batch.length, writer.reserve(layout.OUTPUT_BYTES)));
    this.#finish(batch);
  }

  /** For `SpanSink.print`. */
  printSpans(batch: SpanBatch): void {
    const { kernel, writer } = this.#context;
    const { spans, length, from, to } = batch;
    if (!this.#start(batch, spans.entryBytes, from)) return;
    this.#set(layout.MATCH_END, spans.previousEnd);
    const target = writer.reserve(layout.OUTPUT_BYTES);
    writer.commit(kernel.loops.printSpans(this.#address, spans.address, length, from, to, target));
    this.#finish(batch);
    batch.numberedAt = this.#get(layout.PRINTER_COUNTED_TO);
    batch.stop = this.#get(layout.PRINTER_STOP);
    batch.lineCount = this.#get(layout.PRINTER_LINES);
  }

  /** Returns false if the batch must be printed in the general way. */
  #start({ number, text }: Batch, entryBytes: number, from: number): boolean {
    if (this.#newSource !== undefined) {
      this.#hasTexts = this.#programs.writeTexts(this.#newSource);
      this.#newSource = undefined;
      this.#set(layout.PRINTER_IS_IN_LINE, 0);
    }
    const { bytes } = this.#context.kernel;
    this.#set(layout.PRINTER_ENTRY_BYTES, entryBytes);
    this.#set(layout.PRINTER_TEXT_START, text.start);
    this.#set(layout.PRINTER_TEXT_END, text.textEnd);
    this.#set(layout.PRINTER_COUNTED_TO, from);
    this.#set(layout.PRINTED_EARLIER, Number(this.#counter.ordinal > 0));
    bytes.writeDoubleLE(number, this.#address + layout.PRINTER_LINE_NUMBER);
    bytes.writeDoubleLE(text.shift, this.#address + layout.PRINTER_SHIFT);
    bytes.writeDoubleLE(this.#counter.ordinal, this.#address + layout.PRINTER_ORDINAL);
    return this.#hasTexts;
  }

  #finish(batch: Batch): void {
    const { bytes } = this.#context.kernel;
    batch.taken = this.#get(layout.PRINTER_TAKEN);
    batch.number = bytes.readDoubleLE(this.#address + layout.PRINTER_LINE_NUMBER);
    this.#counter.ordinal = bytes.readDoubleLE(this.#address + layout.PRINTER_ORDINAL);
  }

  #get(field: number): number {
    return this.#context.kernel.read(this.#address + field);
  }

  #set(field: number, value: number): void {
    this.#context.kernel.write(this.#address + field, value);
  }
}
