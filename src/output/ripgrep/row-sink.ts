import type { FirstNul, Source } from '../../input/receiver.js';
import type { Detail } from '../../search/sink.js';
import { BlockSink } from '../block-sink.js';
import { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { At, ifLonger, type Piece, step, type Template } from '../template/template.js';
import { applyReplacements } from './replacement.js';
import { RowPrinter } from './row-printer.js';
import { RowTemplates } from './row-templates.js';
import type { RipgrepStyle } from './spec.js';

const BINARY_NOTICES = { quit: 'WARNING: stopped searching binary file after match', convert: 'binary file matches' };
/** No line in the kernel is longer. */
const MAX_LINE_BYTES = 2 ** 31 - 1;

/** ripgrep's usual output: lines or matches, each after its header. */
export class RowSink extends BlockSink {
  readonly #style: RipgrepStyle;
  readonly #templates: RowTemplates;
  readonly #rows: RowPrinter;
  readonly #gapRow: string;

  constructor(context: PrintContext, style: RipgrepStyle) {
    super(context, style);
    const { spec, select } = context;
    const templates = new RowTemplates(context, style);
    const marksMatches = Boolean(style.colors?.match) || spec.columnNumber || spec.onlyMatching || style.repeatsLines;
    this.needsMatches = marksMatches || style.replacement !== undefined || style.stats !== undefined;
    this.#style = style;
    this.#templates = templates;
    this.#rows = new RowPrinter(context, style, templates);
    this.#gapRow = spec.groupSeparator === undefined ? '' : spec.groupSeparator + templates.decorations.newline;

    const showsMatches = this.needsMatches && !select.invert;
    if (!this.suitsBatches(showsMatches) || !this.#keepsLines(showsMatches)) return;
    const selected = showsMatches ? templates.matchRows() : { whole: templates.plainRow(true) };
    // Under -v it is the lines of context that show matches.
    const hasPlainContext = select.before + select.after > 0 && !(select.invert && this.needsMatches);
    this.useBatches({
      selected: this.#leavingOutLongLines(selected, true),
      context: hasPlainContext ? this.#leavingOutLongLines({ whole: templates.plainRow(false) }, false) : undefined,
      gap: this.#gapRow,
    });
  }

  override begin(source: Source): Detail {
    this.#rows.interpreter.begin(source);
    this.#templates.escapeBytes = 0;
    return super.begin(source);
  }

  protected print(block: Block, isBinary: boolean): void {
    this.isDone = isBinary;
    if (isBinary) return;
    if (block.replacements.length > 0) applyReplacements(block);
    this.#rows.print(block);
  }

  protected override printGap(): void {
    this.context.writer.text(this.#gapRow);
  }

  protected finish(count: number): number {
    const { source } = this.interpreter;
    if (count > 0 && source.nul && source.nul.offset >= 0) this.#reportBinary(source, source.nul);
    this.tally.bytesPrinted = this.context.writer.length - this.#templates.escapeBytes;
    return count;
  }

  #reportBinary(source: Source, { action, offset }: FirstNul): void {
    const { spec, writer } = this.context;
    const { decorations } = this.#templates;
    // This tells the frame that there are no lines, and so there is no heading.
    if (writer.length === 0) writer.begin({ ...source, binary: true });
    if (spec.withFilename) {
      const name = decorations.decorated(source.path);
      this.#templates.escapeBytes += Buffer.byteLength(name) - Buffer.byteLength(decorations.shown(source.path));
      writer.text(`${name}: `);
    }
    writer.text(`${BINARY_NOTICES[action]} (found "\\0" byte around offset ${offset})\n`);
  }

  /** Whether the rows are those of the lines as they stand in the input. */
  #keepsLines(showsMatches: boolean): boolean {
    const { spec, pattern } = this.context;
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
    const begin = step((cursor) => {
      const start = cursor.get(At.lineStart);
      block.begin({ selected, number: cursor.lineNumber, offset: cursor.offsetOf(start) });
      block.setText(cursor.bytes, start, cursor.get(At.nextLine));
    });
    const addMatch = step((cursor) => {
      block.spans.push(cursor.get(At.matchStart) - block.start, cursor.get(At.matchEnd) - block.start);
    });
    const print = step(() => this.#rows.print(block));
    const ifLong = (piece: Piece, otherwise?: Piece): Piece =>
      ifLonger([At.lineStart, At.nextLine], maxColumns, piece, otherwise);
    const whole = ifLong([begin, print], template.whole);
    if (template.first === undefined) return { whole };
    const first = ifLong([begin, addMatch], template.first);
    return { whole, first, next: ifLong(addMatch, template.next), end: ifLong(print, template.end) };
  }
}
