import type { Line } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Program } from '../template/program.js';
import { TemplateSink } from '../template/sink.js';
import { COUNT, type Piece, type Template } from '../template/template.js';
import { COST_FIELD, LINE_NUMBER_FIELDS, POSITION_FIELDS, usesAny } from './match-fields.js';
import type { Item } from './parse.js';

/** Prints a row for each match, or with %u for each line's first. */
export class FormatSink extends TemplateSink {
  readonly #template: Template<Program>;

  /** `row` is made from the format `items`. */
  constructor(context: PrintContext, items: readonly Item[], row: Piece, allowsBatches = true) {
    super(context, usesAny(items, LINE_NUMBER_FIELDS, context));
    const { spec, pattern } = context;
    const isOncePerLine = usesAny(items, 'u', context) && !spec.ungroup && !spec.onlyMatching;
    const lineIsEnough = isOncePerLine && !pattern.matcher.spansLines && !usesAny(items, POSITION_FIELDS, context);
    const whole = [COUNT, row];
    // The empty pattern's match is the whole line.
    const findsMatches = !lineIsEnough && !pattern.matchesAll;
    const selected = findsMatches ? { whole, first: whole, next: isOncePerLine ? undefined : whole } : { whole };
    this.#template = this.interpreter.compileTemplate(selected);
    if (allowsBatches && !usesAny(items, COST_FIELD, context)) this.useBatches({ selected });
  }

  line(line: Line): void {
    if (line.selected) this.interpreter.printLine(line, this.#template);
  }

  end(): void {
    const { writer } = this.context;
    // The formats around a source are printed even if its rows are empty.
    if (this.interpreter.ordinal > 0) writer.open();
    writer.flush();
  }
}
