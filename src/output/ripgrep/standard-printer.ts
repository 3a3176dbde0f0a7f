import { bytesOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import type { PrintContext } from '../context.js';
import { NO_SOURCE } from '../format/inputs.js';
import { join, NOTHING } from '../palette.js';
import type { Template } from '../template/template.js';
import type { Block, BlockPrinter, SourceResult } from './block.js';
import { Decorations } from './decorations.js';
import { Header } from './header.js';
import { LineWriter } from './line-writer.js';
import { MultilineRows } from './multiline.js';
import { withReplacements } from './replacement.js';
import { rowTemplate } from './row-template.js';
import type { RipgrepStyle } from './spec.js';
import { StyledWriter } from './styled-writer.js';

const BINARY_NOTICES = { quit: 'WARNING: stopped searching binary file after match', convert: 'binary file matches' };

/** ripgrep's usual output: lines or matches, each after its header. */
export class StandardPrinter implements BlockPrinter {
  readonly detail = 'blocks';
  readonly needsMatches: boolean;
  readonly acceptsBinary = false;
  readonly #context: PrintContext;
  readonly #style: RipgrepStyle;
  readonly #decorations: Decorations;
  readonly #out: StyledWriter;
  readonly #header: Header;
  readonly #lines: LineWriter;
  readonly #multiline: MultilineRows | undefined;
  readonly #gapRow: Uint8Array;
  #source = NO_SOURCE;

  constructor(context: PrintContext, style: RipgrepStyle) {
    const { spec, pattern } = context;
    const decorations = new Decorations(spec, style);
    this.#context = context;
    this.#style = style;
    this.#decorations = decorations;
    this.#out = new StyledWriter(context);
    this.#header = new Header(context, style, this.#out, decorations);
    this.#lines = new LineWriter(context, style, this.#out, decorations);
    if (pattern.matcher.spansLines) this.#multiline = new MultilineRows(this.#header, this.#lines, spec.terminator);
    this.#gapRow = spec.groupSeparator === undefined ? NOTHING : join(spec.groupSeparator, decorations.newline);
    const showsMatches = this.#lines.highlights || spec.columnNumber || spec.onlyMatching || style.repeatsLines;
    this.needsMatches = showsMatches || style.replacement !== undefined || style.stats !== undefined;
  }

  get bytesPrinted(): number {
    return this.#out.length;
  }

  begin(source: Source): void {
    this.#source = source;
    this.#out.begin();
    this.#header.begin(source.path);
  }

  print(found: Block): void {
    const block = found.replacements.length > 0 ? withReplacements(found) : found;
    const multiline = block.selected ? this.#multiline : undefined;
    const hasMatches = block.spans.length > 0;
    // Under -o a match of nothing but newlines has no row, yet its file has a heading.
    if (multiline) this.#context.writer.open();
    if (hasMatches && this.#context.spec.onlyMatching) {
      if (multiline) multiline.writeMatches(block);
      else this.#writeMatches(block);
    } else if (hasMatches && this.#style.repeatsLines) {
      if (multiline) multiline.writeFirstLines(block);
      else this.#repeatLine(block);
    } else if (multiline) multiline.writeLines(block);
    else this.#writeLine(block);
  }

  template(): Template | undefined {
    const showsMatches = this.needsMatches && !this.#context.select.invert;
    return rowTemplate(this.#context, this.#style, this.#header, this.#decorations, showsMatches);
  }

  gap(): void {
    this.#context.writer.bytes(this.#gapRow);
  }

  end({ count, nulOffset }: SourceResult): number {
    const { nul, path } = this.#source;
    if (count === 0 || nul === undefined || nulOffset < 0) return count;
    const { spec, writer } = this.#context;
    // This tells the frame that there are no lines, and so there is no heading.
    if (writer.length === 0) writer.begin({ ...this.#source, binary: true });
    if (spec.withFilename)
      this.#out.decorated(this.#decorations.decorated(path), bytesOf(this.#decorations.shown(path)));
    const notice = `${BINARY_NOTICES[nul.action]} (found "\\0" byte around offset ${nulOffset})\n`;
    writer.bytes(Buffer.from(spec.withFilename ? `: ${notice}` : notice));
    return count;
  }

  #writeLine(block: Block): void {
    const { selected, number, offset, spans, start, end } = block;
    this.#header.write(selected, number, spans.length > 0 ? spans[0] + 1 : 0, offset);
    if (spans.length > 0) this.#lines.writeHighlighted(block, 0, end - start, spans);
    else this.#lines.writePlain(block, 0, end - start);
  }

  #writeMatches(block: Block): void {
    const { selected, number, offset, spans, start } = block;
    for (let i = 0; i < spans.length; i += 2) {
      const length = spans[i + 1] - spans[i];
      this.#header.write(selected, number, spans[i] + 1, offset + spans[i]);
      block.start = start + spans[i];
      this.#lines.writeHighlighted(block, 0, length, [0, length]);
    }
  }

  #repeatLine(block: Block): void {
    const { selected, number, offset, spans, start, end } = block;
    for (let i = 0; i < spans.length; i += 2) {
      this.#header.write(selected, number, spans[i] + 1, offset + spans[i]);
      this.#lines.writeHighlighted(block, 0, end - start, [spans[i], spans[i + 1]]);
    }
  }
}
