import type { Source } from '../../input/receiver.js';
import * as layout from '../../kernel/assembly/template-layout.js';
import type { Batch, ContextState, LineBatch, SpanBatch } from '../../search/sink.js';
import { terminatorEndsMatch } from '../../search/spec.js';
import type { PrintContext } from '../context.js';
import type { Interpreter } from './interpreter.js';
import { ProgramWriter } from './program-writer.js';
import type { Template } from './template.js';

/** The kernel counts lines of context in 32 bits. */
const MAX_CONTEXT_LINES = 2 ** 31 - 1;

export interface BatchTemplates {
  readonly selected: Template;
  /** Without it, the printer takes no batch that has context. */
  readonly context?: Template;
  /** The row for a gap between lines. */
  readonly gap?: string;
}

/** Has the kernel print many lines or matches in one call. Lines that it does not take are left to the interpreter. */
export class BatchPrinter {
  /** Whether it needs `printSpans`. Otherwise `printLines` will do. */
  readonly takesSpans: boolean;
  /** How many groups the entries of a span list must have. */
  readonly groups: number;
  readonly #context: PrintContext;
  readonly #interpreter: Interpreter;
  readonly #programs: ProgramWriter;
  /** The program for a line of context; 0 if there is none. */
  readonly #contextProgram: number = 0;
  /** The source whose texts the programs have. Most sources have no batch, so their names are not rendered. */
  #source: Source | undefined;
  #hasTexts = false;

  constructor(context: PrintContext, interpreter: Interpreter, templates: BatchTemplates, needsLineNumbers: boolean) {
    const { kernel, pattern, select, spec } = context;
    const { spansLines } = pattern.matcher;
    const { whole, continued, first, next, end } = interpreter.compileTemplate(templates.selected);
    const programs = new ProgramWriter(kernel, interpreter);
    this.takesSpans = !select.invert && (first !== undefined || spansLines);
    this.groups = Math.max(...[whole, first, next].map((program) => program?.groups ?? 0));
    this.#context = context;
    this.#interpreter = interpreter;
    this.#programs = programs;

    // Each program costs time for every source with output, so those that cannot run are left out.
    if (this.takesSpans && first) {
      if (spansLines) interpreter.set(layout.PRINTER_CONTINUED, programs.write(continued));
      interpreter.set(layout.PRINTER_FIRST, programs.write(first));
      interpreter.set(layout.PRINTER_NEXT, programs.write(next));
      interpreter.set(layout.PRINTER_END, programs.write(end));
    } else interpreter.set(this.takesSpans ? layout.PRINTER_END : layout.PRINTER_FIRST, programs.write(whole));
    // Under -v the lines of context have matches, which the kernel is not given.
    const hasPlainContext = !spansLines && !(select.invert && templates.context?.first !== undefined);
    if (select.before + select.after > 0 && templates.context && hasPlainContext) {
      this.#contextProgram = programs.write(interpreter.compile(templates.context.whole));
      if (templates.gap) interpreter.set(layout.PRINTER_GAP, programs.write(interpreter.compile(templates.gap)));
    }

    interpreter.set(
      layout.PRINTER_CALLBACK,
      kernel.addCallback((end, step) => this.#handOver(end, step)),
    );
    interpreter.set(layout.PRINTER_TERMINATOR, pattern.terminator);
    interpreter.set(layout.PRINTER_TABS, spec.tabs);
    interpreter.set(layout.PRINTER_COUNTS_LINES, Number(needsLineNumbers));
    interpreter.set(layout.PRINTER_MIN_OVERLAP, Number(terminatorEndsMatch(select) || !spansLines));
  }

  /** It stops before a line with a NUL under `HOLDS_NUL`, and before one that is not UTF-8 under `HOLDS_NON_ASCII`. */
  begin(binaryMask = 0): void {
    this.#interpreter.set(layout.PRINTER_BINARY_MASK, binaryMask);
    this.#source = undefined;
  }

  /** For `Sink.lines`. */
  printLines(batch: LineBatch): void {
    const { kernel, writer } = this.#context;
    const { lines, first, length } = batch;
    if (this.takesSpans || !this.#start(batch, lines.start(first))) return;
    const target = writer.reserve(layout.OUTPUT_BYTES);
    writer.commit(kernel.loops.printLines(this.#interpreter.address, lines.slot(first), length, target));
    this.#finish(batch);
  }

  /** For `SpanSink.print`. */
  printSpans(batch: SpanBatch): void {
    const { kernel, writer } = this.#context;
    const { spans, length, from, to } = batch;
    const interpreter = this.#interpreter;
    if (!this.#start(batch, from)) return;
    interpreter.set(layout.PRINTER_ENTRY_BYTES, spans.entryBytes);
    interpreter.set(layout.MATCH_END, spans.previousEnd);
    const target = writer.reserve(layout.OUTPUT_BYTES);
    writer.commit(kernel.loops.printSpans(interpreter.address, spans.address, length, from, to, target));
    this.#finish(batch);
    batch.stop = interpreter.get(layout.PRINTER_STOP);
    batch.lineCount = interpreter.get(layout.PRINTER_LINES);
  }

  /** Returns false if the batch must be left to the interpreter. */
  #start({ number, text, context }: Batch, from: number): boolean {
    const { kernel, pattern } = this.#context;
    const interpreter = this.#interpreter;
    // The kernel numbers lines by one terminator byte.
    if (pattern.lineEnds !== undefined) return false;
    if (context && (this.#contextProgram === 0 || context.before + context.after > MAX_CONTEXT_LINES)) return false;
    if (this.#source !== interpreter.source) {
      this.#source = interpreter.source;
      this.#hasTexts = this.#programs.writeTexts(interpreter.source);
      interpreter.set(layout.PRINTER_IS_IN_LINE, 0);
    }
    interpreter.bytes = kernel.bytes;
    interpreter.shift = text.shift;
    interpreter.line = interpreter.match = undefined;
    interpreter.set(layout.PRINTER_TEXT_START, text.start);
    interpreter.set(layout.PRINTER_TEXT_END, text.textEnd);
    interpreter.set(layout.PRINTER_COUNTED_TO, from);
    interpreter.set(layout.PRINTER_CONTEXT, context ? this.#contextProgram : 0);
    this.#setLong(layout.PRINTER_LINE_NUMBER, number);
    this.#setLong(layout.PRINTER_SHIFT, text.shift);
    this.#setLong(layout.PRINTER_ORDINAL, interpreter.ordinal);
    if (context) this.#startContext(context, text);
    return this.#hasTexts;
  }

  #startContext({ before, after, pending, shownTo, hasShown }: ContextState, { start, shift }: Batch['text']): void {
    const interpreter = this.#interpreter;
    interpreter.set(layout.PRINTER_BEFORE, before);
    interpreter.set(layout.PRINTER_AFTER, after);
    interpreter.set(layout.PRINTER_PENDING_CONTEXT, pending);
    // Any address before the text stands for a line that is no longer in memory.
    interpreter.set(layout.PRINTER_SHOWN_TO, Math.max(shownTo - shift, start - 1));
    interpreter.set(layout.PRINTER_HAS_SHOWN, Number(hasShown));
  }

  /** The kernel calls this to have a step run, and when its output is full. Returns where the output goes on. */
  #handOver(end: number, step: number): number {
    const { writer } = this.#context;
    writer.commit(end);
    this.#readCounters();
    if (step > 0) this.#programs.steps[step - 1](this.#interpreter);
    return writer.reserve(layout.OUTPUT_BYTES);
  }

  #finish(batch: Batch): void {
    const interpreter = this.#interpreter;
    const { context, text } = batch;
    this.#readCounters();
    batch.taken = interpreter.get(layout.PRINTER_TAKEN);
    batch.number = interpreter.lineNumber;
    batch.numberedAt = interpreter.get(layout.PRINTER_COUNTED_TO);
    if (context === undefined || interpreter.get(layout.PRINTER_SHOWN_TO) < text.start) return;
    context.pending = interpreter.get(layout.PRINTER_PENDING_CONTEXT);
    context.shownTo = interpreter.get(layout.PRINTER_SHOWN_TO) + text.shift;
    context.hasShown = interpreter.get(layout.PRINTER_HAS_SHOWN) !== 0;
  }

  #readCounters(): void {
    this.#interpreter.lineNumber = this.#getLong(layout.PRINTER_LINE_NUMBER);
    this.#interpreter.ordinal = this.#getLong(layout.PRINTER_ORDINAL);
  }

  #getLong(field: number): number {
    const [low, high] = [this.#interpreter.get(field) >>> 0, this.#interpreter.get(field + 4)];
    return high === 0 ? low : low + high * 2 ** 32;
  }

  #setLong(field: number, value: number): void {
    this.#interpreter.set(field, value);
    this.#interpreter.set(field + 4, Math.floor(value / 2 ** 32));
  }
}
