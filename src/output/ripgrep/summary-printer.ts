import type { Source } from '../../input/receiver.js';
import type { PrintContext } from '../context.js';
import { NO_SOURCE } from '../format/inputs.js';
import type { Template } from '../template/template.js';
import type { BlockPrinter, SourceResult } from './block.js';
import { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';

const COLON = 0x3a;

/** ripgrep's -c, --count-matches, -l, --files-without-match and -q. */
export class SummaryPrinter implements BlockPrinter {
  readonly detail: BlockPrinter['detail'];
  readonly needsMatches: boolean;
  readonly countsEveryBlock = true;
  readonly acceptsBinary = true;
  readonly bytesPrinted = 0;
  readonly #context: PrintContext;
  readonly #mode: RipgrepStyle['mode'];
  readonly #decorations: Decorations;
  readonly #countsMatches: boolean;
  #source = NO_SOURCE;

  constructor(context: PrintContext, style: RipgrepStyle) {
    const { mode, stats } = style;
    const { pattern, select } = context;
    const counts = mode === 'count' || mode === 'count-matches';
    this.#context = context;
    this.#mode = mode;
    this.#decorations = new Decorations(context.spec, style);
    this.#countsMatches = mode === 'count-matches' || (mode === 'count' && pattern.matcher.spansLines);
    this.needsMatches = this.#countsMatches || stats !== undefined;
    // Lines of context matter to a count only after -m's last line, where those that match are counted too.
    this.detail = this.needsMatches || select.after > 0 ? 'blocks' : counts ? 'count' : 'existence';
  }

  begin(source: Source): void {
    this.#source = source;
  }

  print(): void {
    // Only the totals are shown.
  }

  template(): Template | undefined {
    return this.detail === 'existence' || this.#context.select.invert ? undefined : { first: [] };
  }

  end({ count, matches, nulOffset }: SourceResult): number {
    // A count that stopped at a NUL would be wrong, so such a file is left out.
    if (nulOffset >= 0 && this.#source.nul?.action === 'quit') return 0;
    const mode = this.#mode;
    const shown = this.#countsMatches ? matches : count;
    if (mode === 'count' || mode === 'count-matches') this.#writeCount(shown);
    else if (mode === (count > 0 ? 'files-with-matches' : 'files-without-match')) this.#writePath();
    return shown;
  }

  #writeCount(count: number): void {
    const { spec, select, writer } = this.#context;
    if (count < select.minCount) return;
    if (spec.withFilename) {
      writer.bytes(this.#decorations.decorated(this.#source.path));
      writer.byte(spec.nullAfterName ? 0 : COLON);
    }
    writer.number(count);
    writer.bytes(this.#decorations.newline);
  }

  #writePath(): void {
    const { spec, writer } = this.#context;
    writer.bytes(this.#decorations.decorated(this.#source.path));
    if (spec.nullAfterName) writer.byte(0);
    else writer.bytes(this.#decorations.newline);
  }
}
