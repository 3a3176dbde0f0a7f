import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Batch, ContextState, LineBatch, SpanBatch } from '../../search/sink.js';
import { terminatorEndsMatch } from '../../search/spec.js';
import type { PrintContext } from '../context.js';
import { ProgramWriter } from './program-writer.js';
import type { Template } from './template.js';

/** The kernel counts lines of context in 32 bits. */
const MAX_CONTEXT_LINES = 2 ** 31 - 1;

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
  /** The program for a line of context; 0 if the template has none. */
  readonly #contextProgram: number;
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
    // Each program costs time for every source with output, so those that cannot run are left out.
    const hasContext = select.before + select.after > 0;
    if (pattern.matcher.spansLines) this.#set(layout.PRINTER_CONTINUED, this.#programs.write(template.continued));
    this.#set(layout.PRINTER_FIRST, this.#programs.write(template.first));
    this.#set(layout.PRINTER_NEXT, this.#programs.write(template.next));
    this.#set(layout.PRINTER_END, this.#programs.write(template.end));
    if (hasContext) this.#set(layout.PRINTER_GAP, this.#programs.write(template.gap));
    this.#contextProgram = hasContext ? this.#programs.write(template.context) : 0;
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
    batch.stop = this.#get(layout.PRINTER_STOP);
    batch.lineCount = this.#get(layout.PRINTER_LINES);
  }

  /** Returns false if the batch must be printed in the general way. */
  #start({ number, text, context }: Batch, entryBytes: number, from: number): boolean {
    if (context && (this.#contextProgram === 0 || context.before + context.after > MAX_CONTEXT_LINES)) return false;
    if (this.#newSource !== undefined) {
      this.#hasTexts = this.#programs.writeTexts(this.#newSource);
      this.#newSource = undefined;
      this.#set(layout.PRINTER_IS_IN_LINE, 0);
    }
    this.#set(layout.PRINTER_ENTRY_BYTES, entryBytes);
    this.#set(layout.PRINTER_TEXT_START, text.start);
    this.#set(layout.PRINTER_TEXT_END, text.textEnd);
    this.#set(layout.PRINTER_COUNTED_TO, from);
    this.#set(layout.PRINTED_EARLIER, Number(this.#counter.ordinal > 0));
    this.#setLong(layout.PRINTER_LINE_NUMBER, number);
    this.#setLong(layout.PRINTER_SHIFT, text.shift);
    this.#setLong(layout.PRINTER_ORDINAL, this.#counter.ordinal);
    this.#set(layout.PRINTER_CONTEXT, context ? this.#contextProgram : 0);
    if (context) this.#startContext(context, text);
    return this.#hasTexts;
  }

  #startContext({ before, after, pending, shownTo, hasShown }: ContextState, { start, shift }: Batch['text']): void {
    this.#set(layout.PRINTER_BEFORE, before);
    this.#set(layout.PRINTER_AFTER, after);
    this.#set(layout.PRINTER_PENDING_CONTEXT, pending);
    // Any address before the text stands for a line that is no longer in memory.
    this.#set(layout.PRINTER_SHOWN_TO, Math.max(shownTo - shift, start - 1));
    this.#set(layout.PRINTER_HAS_SHOWN, Number(hasShown));
  }

  #finish(batch: Batch): void {
    batch.taken = this.#get(layout.PRINTER_TAKEN);
    batch.number = this.#getLong(layout.PRINTER_LINE_NUMBER);
    batch.numberedAt = this.#get(layout.PRINTER_COUNTED_TO);
    this.#counter.ordinal = this.#getLong(layout.PRINTER_ORDINAL);
    const { context, text } = batch;
    if (context === undefined || this.#get(layout.PRINTER_SHOWN_TO) < text.start) return;
    context.pending = this.#get(layout.PRINTER_PENDING_CONTEXT);
    context.shownTo = this.#get(layout.PRINTER_SHOWN_TO) + text.shift;
    context.hasShown = this.#get(layout.PRINTER_HAS_SHOWN) !== 0;
  }

  #getLong(field: number): number {
    return (this.#get(field) >>> 0) + this.#get(field + 4) * 2 ** 32;
  }

  #setLong(field: number, value: number): void {
    this.#set(field, value);
    this.#set(field + 4, Math.floor(value / 2 ** 32));
  }

  #get(field: number): number {
    return this.#context.kernel.read(this.#address + field);
  }

  #set(field: number, value: number): void {
    this.#context.kernel.write(this.#address + field, value);
  }
}
