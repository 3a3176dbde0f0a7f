import type { Source } from '../../input/receiver.js';
import type { Detail, Line, LineBatch, Sink, SpanBatch, SpanSink } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import { TemplatePrinter } from '../template/template-printer.js';
import type { FormatOptions, Step } from './compile.js';
import { MatchInput } from './inputs.js';
import { LINE_NUMBER_FIELDS, POSITION_FIELDS, usesAny } from './match-fields.js';
import type { Item } from './parse.js';
import { formatTemplate } from './template.js';

/** Fills in a format for each match, or with %u for each line's first. */
export class FormatSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly spans?: SpanSink;
  readonly #context: PrintContext;
  readonly #fill: Step<MatchInput>;
  readonly #input: MatchInput;
  readonly #isOncePerLine: boolean;
  readonly #findsMatches: boolean;
  readonly #printer: TemplatePrinter | undefined;

  constructor(context: PrintContext, items: readonly Item[], options: FormatOptions, fill: Step<MatchInput>) {
    const { spec, pattern } = context;
    this.needsLineNumbers = usesAny(items, LINE_NUMBER_FIELDS, context);
    this.#context = context;
    this.#fill = fill;
    this.#input = new MatchInput(context);
    this.#isOncePerLine = usesAny(items, 'u', context) && !spec.ungroup && !spec.onlyMatching;
    const lineIsEnough =
      this.#isOncePerLine && !pattern.matcher.spansLines && !usesAny(items, POSITION_FIELDS, context);
    // The empty pattern's match is the whole line.
    this.#findsMatches = !lineIsEnough && !pattern.matchesAll;
    const format = formatTemplate(items, options, pattern.matcher.groupNames);
    // A batch of lines has no groups.
    if (format === undefined || (format.groups > 0 && !this.#printsMatches)) return;
    const template = { first: format.parts, next: this.#isOncePerLine ? [] : format.parts, groups: format.groups };
    const rules = { needsLineNumbers: this.needsLineNumbers, counter: this.#input };
    const printer = (this.#printer = new TemplatePrinter(context, template, rules));
    const print = (batch: SpanBatch): void => {
      printer.printSpans(batch);
      if (batch.taken > 0) context.writer.open();
    };
    if (this.#printsMatches) this.spans = { groups: format.groups, print };
  }

  get #printsMatches(): boolean {
    return this.#findsMatches && !this.#context.select.invert;
  }

  begin(source: Source): Detail {
    this.#context.writer.begin(source);
    this.#input.begin(source);
    this.#printer?.begin(source);
    return source.binary && this.#context.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    if (!line.selected) return;
    let match = this.#findsMatches ? line.firstMatch() : undefined;
    if (!match && line.continuedTo >= 0) return;
    do {
      this.#input.advance(line, match);
      this.#fill(this.#input);
      match = match && !this.#isOncePerLine ? line.nextMatch() : undefined;
    } while (match);
    this.#context.writer.open();
  }

  lines(batch: LineBatch): void {
    if (!this.#printsMatches) this.#printer?.printLines(batch);
    if (batch.taken > 0) this.#context.writer.open();
  }

  gap(): void {
    // Formats show no context.
  }

  end(): void {
    this.#context.writer.flush();
  }
}
