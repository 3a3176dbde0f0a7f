import type { Source } from '../../input/receiver.js';
import type { Detail, Line, Sink } from '../../search/sink.js';
import type { PrintContext } from '../context.js';
import type { Step } from './compile.js';
import { MatchInput } from './inputs.js';
import { LINE_NUMBER_FIELDS, POSITION_FIELDS, usesAny } from './match-fields.js';
import type { Item } from './parse.js';

/** Fills in a format for each match, or with %u for each line's first. */
export class FormatSink implements Sink {
  readonly needsLineNumbers: boolean;
  readonly #canvas: PrintContext;
  readonly #fill: Step<MatchInput>;
  readonly #hit: MatchInput;
  readonly #isOncePerLine: boolean;
  readonly #findsMatches: boolean;

  constructor(canvas: PrintContext, items: readonly Item[], fill: Step<MatchInput>) {
    const { spec, pattern } = canvas;
    this.needsLineNumbers = usesAny(items, LINE_NUMBER_FIELDS, canvas);
    this.#canvas = canvas;
    this.#fill = fill;
    this.#hit = new MatchInput(canvas);
    this.#isOncePerLine = usesAny(items, 'u', canvas) && !spec.ungroup && !spec.onlyMatching;
    const lineIsEnough = this.#isOncePerLine && !pattern.matcher.spansLines && !usesAny(items, POSITION_FIELDS, canvas);
    this.#findsMatches = !lineIsEnough;
  }

  begin(source: Source): Detail {
    this.#canvas.writer.begin(source);
    this.#hit.begin(source);
    return source.binary && this.#canvas.spec.binaryFiles === 'without-match' ? 'nothing' : 'lines';
  }

  line(line: Line): void {
    if (!line.selected) return;
    let match = this.#findsMatches ? line.firstMatch() : undefined;
    if (!match && line.continuedTo >= 0) return;
    do {
      this.#hit.advance(line, match);
      this.#fill(this.#hit);
      match = match && !this.#isOncePerLine ? line.nextMatch() : undefined;
    } while (match);
    this.#canvas.writer.open();
  }

  gap(): void {
    // Formats show no context.
  }

  end(): void {
    this.#canvas.writer.flush();
  }
}
