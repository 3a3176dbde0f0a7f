import type { Source } from '../../input/receiver.js';
import type { Detail, Line, LineBatch, Sink, SpanSink } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { BatchPrinter } from '../template/batch-printer.js';
import { Interpreter } from '../template/interpreter.js';
import type { Program } from '../template/program.js';
import { COUNT, type Piece, type Template } from '../template/template.js';
import { COST_FIELD, LINE_NUMBER_FIELDS, POSITION_FIELDS, usesAny } from './match-fields.js';
import type { Item } from './parse.js';

/** Prints a row for each match, or with %u for each line's first. */
export class FormatSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly spans?: SpanSink;
  readonly #context: PrintContext;
  readonly #interpreter: Interpreter;
  readonly #template: Template<Program>;
  readonly #batches: BatchPrinter | undefined;

  /** `row` is made from the format `items`. */
  constructor(context: PrintContext, items: readonly Item[], row: Piece) {
    const { spec, pattern } = context;
    const isOncePerLine = usesAny(items, 'u', context) && !spec.ungroup && !spec.onlyMatching;
    const lineIsEnough = isOncePerLine && !pattern.matcher.spansLines && !usesAny(items, POSITION_FIELDS, context);
    this.needsLineNumbers = usesAny(items, LINE_NUMBER_FIELDS, context);
    this.#context = context;
    this.#interpreter = new Interpreter(context);
    const whole = this.#interpreter.compile([COUNT, row]);
    // The empty pattern's match is the whole line.
    const findsMatches = !lineIsEnough && !pattern.matchesAll;
    this.#template = findsMatches ? { whole, first: whole, next: isOncePerLine ? undefined : whole } : { whole };

    if (usesAny(items, COST_FIELD, context)) return;
    const templates = { selected: this.#template, needsLineNumbers: this.needsLineNumbers };
    const batches = (this.#batches = new BatchPrinter(context, this.#interpreter, templates));
    if (batches.takesSpans) this.spans = { groups: batches.groups, print: (batch) => batches.printSpans(batch) };
  }

  /** Whether the current source has had a row. */
  get hasRows(): boolean {
    return this.#interpreter.ordinal > 0;
  }

  begin(source: Source): Detail {
    this.#context.writer.begin(source);
    this.#interpreter.begin(source);
    this.#batches?.begin();
    return source.binary && this.#context.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    if (line.selected) this.#interpreter.printLine(line, this.#template);
  }

  lines(batch: LineBatch): void {
    this.#batches?.printLines(batch);
  }

  gap(): void {
    // Formats show no context.
  }

  end(): void {
    const { writer } = this.#context;
    // The formats around a source are printed even if its rows are empty.
    if (this.hasRows) writer.open();
    writer.flush();
  }
}
