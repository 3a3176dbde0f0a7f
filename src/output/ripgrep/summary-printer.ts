import type { Source } from '../../input/receiver.js';
import { NO_SOURCE, type PrintContext } from '../context.js';
import { BatchPrinter } from '../template/batch-printer.js';
import { Interpreter } from '../template/interpreter.js';
import type { BlockPrinter, SourceResult } from './block-printer.js';
import { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';

/** ripgrep's -c, --count-matches, -l, --files-without-match and -q. */
export class SummaryPrinter implements BlockPrinter {
  readonly detail: BlockPrinter['detail'];
  readonly needsMatches: boolean;
  readonly countsEveryBlock = true;
  readonly acceptsBinary = true;
  readonly bytesPrinted = 0;
  readonly batches: BatchPrinter | undefined;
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
    if (this.detail === 'existence' || select.invert) return;
    // Its batches print nothing, and only count.
    const interpreter = new Interpreter(context);
    const selected = interpreter.compileTemplate({ whole: '', first: this.needsMatches ? '' : undefined });
    this.batches = new BatchPrinter(context, interpreter, { selected, needsLineNumbers: false });
  }

  begin(source: Source): void {
    this.#source = source;
  }

  print(): void {
    // Only the totals are shown.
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
    if (spec.withFilename)
      writer.text(this.#decorations.decorated(this.#source.path) + (spec.nullAfterName ? '\0' : ':'));
    writer.text(count + this.#decorations.newline);
  }

  #writePath(): void {
    const { spec, writer } = this.#context;
    writer.text(
      this.#decorations.decorated(this.#source.path) + (spec.nullAfterName ? '\0' : this.#decorations.newline),
    );
  }
}
