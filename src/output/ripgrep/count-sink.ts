import type { Source } from '../../input/receiver.js';
import type { Detail } from '../../search/sink.js';
import { BlockSink } from '../block-sink.js';
import type { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';

/** ripgrep's -c, --count-matches, -l, --files-without-match and -q. */
export class CountSink extends BlockSink {
  readonly #detail: Detail;
  readonly #mode: RipgrepStyle['mode'];
  readonly #decorations: Decorations;
  readonly #countsMatches: boolean;

  constructor(context: PrintContext, style: RipgrepStyle) {
    super(context, style);
    const { mode, stats } = style;
    const { pattern, select } = context;
    this.#mode = mode;
    this.#decorations = new Decorations(context.spec, style);
    this.#countsMatches = mode === 'count-matches' || (mode === 'count' && pattern.matcher.spansLines);
    this.needsMatches = this.#countsMatches || stats !== undefined;
    // Lines of context matter to a count only after -m's last line, where those that match are counted too.
    this.#detail = this.needsMatches || select.after > 0 ? 'lines' : mode === 'count' ? 'count' : 'existence';
    if (this.#detail === 'existence' || select.invert || !this.suitsBatches(this.needsMatches)) return;
    // Its batches print nothing, and only count.
    this.useBatches({ selected: { whole: '', first: this.needsMatches ? '' : undefined } });
  }

  override begin(source: Source): Detail {
    super.begin(source);
    // A NUL in a selected line would take the count back.
    return this.quitsAtLines ? 'lines' : this.#detail;
  }

  protected print({ selected, spans }: Block): void {
    // A selected block without a match, as under -v, counts as one match.
    if (selected && spans.length === 0) this.tally.matches++;
    this.isDone = selected && this.#detail === 'existence';
  }

  protected finish(count: number): number {
    const { spec, select, writer } = this.context;
    const { path, nul } = this.interpreter.source;
    // A count that stopped at a NUL would be wrong, so such a file is left out.
    if (this.nulOffset >= 0 && nul?.action === 'quit') return 0;
    const { newline } = this.#decorations;
    const name = (end: string): string => this.#decorations.decorated(path) + (spec.nullAfterName ? '\0' : end);
    const shown = this.#countsMatches ? this.tally.matches : count;
    const isCount = this.#mode === 'count' || this.#mode === 'count-matches';
    if (isCount && shown >= select.minCount) writer.text((spec.withFilename ? name(':') : '') + shown + newline);
    if (this.#mode === (count > 0 ? 'files-with-matches' : 'files-without-match')) writer.text(name(newline));
    return shown;
  }
}
