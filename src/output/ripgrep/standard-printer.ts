import type { Source } from '../../input/receiver.js';
import { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { BatchPrinter } from '../template/batch-printer.js';
import { Interpreter } from '../template/interpreter.js';
import type { Program } from '../template/program.js';
import { At, type Cursor, ifLonger, type Piece, step, type Template } from '../template/template.js';
import type { BlockPrinter, SourceResult } from './block-printer.js';
import { Decorations } from './decorations.js';
import { applyReplacements } from './replacement.js';
import { RowPrinter } from './row-printer.js';
import { RowTemplates } from './row-templates.js';
import type { RipgrepStyle } from './spec.js';

const BINARY_NOTICES = { quit: 'WARNING: stopped searching binary file after match', convert: 'binary file matches' };
/** No line in the kernel is longer. */
const MAX_LINE_BYTES = 2 ** 31 - 1;

/** ripgrep's usual output: lines or matches, each after its header. */
export class StandardPrinter implements BlockPrinter {
  readonly detail = 'blocks';
  readonly needsMatches: boolean;
  readonly acceptsBinary = false;
  readonly batches: BatchPrinter | undefined;
  readonly #context: PrintContext;
  readonly #style: RipgrepStyle;
  readonly #decorations: Decorations;
  readonly #templates: RowTemplates;
  readonly #rows: RowPrinter;
  /** Blocks and batches have one each, since a long line of a batch is printed as a block. */
  readonly #interpreters: readonly [ofBlocks: Interpreter, ofBatches: Interpreter];
  readonly #gapRow: string;

  constructor(context: PrintContext, style: RipgrepStyle) {
    const { spec } = context;
    const decorations = new Decorations(spec, style);
    const showsMatches = Boolean(style.colors?.match) || spec.columnNumber || spec.onlyMatching || style.repeatsLines;
    this.needsMatches = showsMatches || style.replacement !== undefined || style.stats !== undefined;
    this.#context = context;
    this.#style = style;
    this.#decorations = decorations;
    this.#templates = new RowTemplates(context, style, decorations);
    this.#interpreters = [new Interpreter(context), new Interpreter(context)];
    this.#rows = new RowPrinter(context, style, this.#interpreters[0], this.#templates, decorations.newline);
    this.#gapRow = spec.groupSeparator === undefined ? '' : spec.groupSeparator + decorations.newline;
    this.batches = this.#createBatches(this.#interpreters[1]);
  }

  get bytesPrinted(): number {
    return this.#context.writer.length - this.#templates.escapeBytes;
  }

  begin(source: Source): void {
    for (const interpreter of this.#interpreters) interpreter.begin(source);
    this.#templates.escapeBytes = 0;
  }

  print(block: Block): void {
    if (block.replacements.length > 0) applyReplacements(block);
    this.#rows.print(block);
  }

  gap(): void {
    this.#context.writer.text(this.#gapRow);
  }

  end({ count, nulOffset }: SourceResult): number {
    const { source } = this.#interpreters[0];
    if (count === 0 || source.nul === undefined || nulOffset < 0) return count;
    const { spec, writer } = this.#context;
    // This tells the frame that there are no lines, and so there is no heading.
    if (writer.length === 0) writer.begin({ ...source, binary: true });
    if (spec.withFilename) {
      const name = this.#decorations.decorated(source.path);
      this.#templates.escapeBytes += Buffer.byteLength(name) - Buffer.byteLength(this.#decorations.shown(source.path));
      writer.text(`${name}: `);
    }
    writer.text(`${BINARY_NOTICES[source.nul.action]} (found "\\0" byte around offset ${nulOffset})\n`);
    return count;
  }

  #createBatches(interpreter: Interpreter): BatchPrinter | undefined {
    const { spec, select } = this.#context;
    const showsMatches = this.needsMatches && !select.invert;
    if (!this.#allowsBatches(showsMatches)) return undefined;
    const templates = this.#templates;
    const compile = (template: Template, selected: boolean): Template<Program> =>
      interpreter.compileTemplate(this.#leavingOutLongLines(template, selected));
    // Under -v it is the lines of context that show matches.
    const hasPlainContext = select.before + select.after > 0 && !(select.invert && this.needsMatches);
    return new BatchPrinter(this.#context, interpreter, {
      selected: compile(showsMatches ? templates.matchRows() : { whole: templates.plainRow(true) }, true),
      context: hasPlainContext ? compile({ whole: templates.plainRow(false) }, false) : undefined,
      gap: this.#gapRow,
      needsLineNumbers: spec.lineNumber,
    });
  }

  /** Whether the rows are those of the lines as they stand in the input. */
  #allowsBatches(showsMatches: boolean): boolean {
    const { spec, pattern } = this.#context;
    const { colors, crlf, maxColumns, repeatsLines, replacement, trimsIndent } = this.#style;
    if (trimsIndent || (colors && (crlf || (colors.highlight && spec.onlyMatching)))) return false;
    if (pattern.matcher.spansLines) return !showsMatches && !crlf && maxColumns === Infinity;
    if (replacement === undefined) return true;
    // Colours, positions and lengths are those of the text after the replacements.
    const showsPositions = spec.onlyMatching && (spec.columnNumber || spec.byteOffset);
    const addsLines = replacement.includes(String.fromCharCode(spec.terminator));
    return !colors && !repeatsLines && !showsPositions && !addsLines && maxColumns === Infinity;
  }

  /** Has a line beyond --max-columns gathered into a block, and printed as one. */
  #leavingOutLongLines(template: Template, selected: boolean): Template {
    const { maxColumns } = this.#style;
    if (maxColumns >= MAX_LINE_BYTES) return template;
    const block = new Block();
    const begin = (cursor: Cursor): void => {
      const start = cursor.get(At.lineStart);
      block.begin({ selected, number: cursor.lineNumber, offset: cursor.offsetOf(start) });
      block.setText(cursor.bytes, start, cursor.get(At.nextLine));
    };
    const addMatch = (cursor: Cursor): void =>
      void block.spans.push(cursor.get(At.matchStart) - block.start, cursor.get(At.matchEnd) - block.start);
    const print = (): void => this.print(block);
    const ifLong = (steps: ((cursor: Cursor) => void)[], otherwise?: Piece): Piece =>
      ifLonger(
        [At.lineStart, At.nextLine],
        maxColumns,
        steps.map((run) => step(run)),
        otherwise,
      );
    const whole = ifLong([begin, print], template.whole);
    if (template.first === undefined) return { whole };
    const first = ifLong([begin, addMatch], template.first);
    return { whole, first, next: ifLong([addMatch], template.next), end: ifLong([print], template.end) };
  }
}
