import { rangeAfter } from '../../base/bisect.js';
import { bytesOf, stringOf } from '../../base/os-string.js';
import { CR } from '../../base/utf8.js';
import type { Block } from '../block.js';
import type { PrintContext } from '../context.js';
import { Interpreter } from '../template/interpreter.js';
import type { Program } from '../template/program.js';
import { At, type Template } from '../template/template.js';
import type { RowTemplates } from './row-templates.js';
import type { RipgrepStyle } from './spec.js';

const [TAB, SPACE] = [0x09, 0x20];
/** A preview is cut from at most this many bytes for each column, which only absurd characters exceed. */
const MAX_GRAPHEME_BYTES = 64;

let segmenter: Intl.Segmenter | undefined;

/** How many bytes the first `count` user-perceived characters take. */
function lengthOfGraphemes(bytes: Buffer, count: number): number {
  const head = bytes.subarray(0, count + 1);
  if (head.every((byte) => byte < 0x80 && byte !== CR)) return Math.min(count, bytes.length);
  segmenter ??= new Intl.Segmenter();
  let length = 0;
  for (const { segment } of segmenter.segment(stringOf(bytes.subarray(0, count * MAX_GRAPHEME_BYTES)))) {
    if (count-- === 0) break;
    length += bytesOf(segment).length;
  }
  return length;
}

/** What lies of each match within a range, if anything does. */
function clipped(spans: readonly number[], from: number, to: number): number[] {
  const inside: number[] = [];
  for (let index = rangeAfter(spans, from); index < spans.length && spans[index] < to; index += 2) {
    const [start, end] = [Math.max(from, spans[index]), Math.min(to, spans[index + 1])];
    if (start < end) inside.push(start, end);
  }
  return inside;
}

/**
 * Splits blocks into rows, applies --trim and --max-columns, and prints each row by the templates. Positions count from
 * the start of the block.
 */
export class RowPrinter {
  /** Not that of the batches, since a long line of a batch is printed as a block. */
  readonly interpreter: Interpreter;
  readonly #context: PrintContext;
  readonly #style: RipgrepStyle;
  readonly #templates: RowTemplates;
  readonly #newline: string;
  readonly #headers: (Program | undefined)[] = [];
  readonly #texts: (Template<Program> | undefined)[] = [];

  constructor(context: PrintContext, style: RipgrepStyle, templates: RowTemplates) {
    this.interpreter = new Interpreter(context);
    this.#context = context;
    this.#style = style;
    this.#templates = templates;
    this.#newline = templates.decorations.newline;
  }

  print(block: Block): void {
    const { spec, pattern } = this.#context;
    const { number, spans, start, end } = block;
    if (block.selected && pattern.matcher.spansLines) return this.#printLines(block);
    if (spans.length === 0 || (!spec.onlyMatching && !this.#style.repeatsLines)) {
      this.#writeHeader(block, number, spans.at(0), 0);
      return this.#writeLine(block, end - start, spans);
    }
    for (let index = 0; index < spans.length; index += 2) {
      const [from, to] = [spans[index], spans[index + 1]];
      this.#writeHeader(block, number, from, from);
      if (spec.onlyMatching) block.start = start + from;
      if (spec.onlyMatching) this.#writeLine(block, to - from, [0, to - from]);
      else this.#writeLine(block, end - start, [from, to]);
    }
  }

  /** For a search whose matches may span lines. As in ripgrep, most columns count from the block's start. */
  #printLines(block: Block): void {
    const { spec, writer } = this.#context;
    const { spans } = block;
    const text = block.bytes.subarray(block.start, block.end);
    // Under -o a match of nothing but newlines has no row, yet its file has a heading.
    writer.open();
    for (let from = 0, to, number = block.number; from < text.length; from = to, number++) {
      to = text.indexOf(spec.terminator, from) + 1 || text.length;
      if (spans.length > 0 && (spec.onlyMatching || this.#style.repeatsLines)) {
        this.#printMatchesOfLine(block, from, to, number);
        continue;
      }
      this.#writeHeader(block, number, spans.at(0), from);
      if (spans.length === 0) this.#writePlain(block, from, to);
      else this.#writeRow(block, this.#afterIndent(block, from, to), to, spans);
    }
  }

  /** Under -o, a row for what lies in the line of each match. Under --vimgrep, the line for each that starts in it. */
  #printMatchesOfLine(block: Block, lineStart: number, lineEnd: number, number: number): void {
    const { spans } = block;
    const to = this.#beforeTerminator(block, lineStart, lineEnd);
    const from = this.#afterIndent(block, lineStart, to);
    for (let index = rangeAfter(spans, lineStart); index < spans.length && spans[index] < lineEnd; index += 2) {
      const [start, end] = [spans[index], spans[index + 1]];
      if (!this.#context.spec.onlyMatching) {
        if (start < lineStart) continue;
        this.#writeHeader(block, number, start - lineStart, lineStart);
        this.#writeRow(block, from, to, [start, end], true);
      } else if (Math.max(from, start) < Math.min(to, end)) {
        this.#writeHeader(block, number, start, start);
        this.#writeRow(block, Math.max(from, start), Math.min(to, end), spans, true);
      }
    }
  }

  /** `columnAt` is how many bytes come before the column, if there is one. */
  #writeHeader(block: Block, number: number, columnAt: number | undefined, offsetAt: number): void {
    const { interpreter } = this;
    const { selected } = block;
    const column = columnAt === undefined ? undefined : At.matchStart;
    const kind = (selected ? 2 : 0) + (column ? 1 : 0);
    interpreter.lineNumber = number;
    interpreter.shift = block.offset;
    interpreter.set(At.beforeLine, -1);
    interpreter.set(At.lineStart, offsetAt);
    interpreter.set(At.matchStart, columnAt ?? 0);
    interpreter.run(
      (this.#headers[kind] ??= interpreter.compile(this.#templates.header(selected, At.lineStart, column))),
    );
  }

  /** The text from the start of the block. */
  #writeLine(block: Block, to: number, spans: readonly number[]): void {
    if (spans.length === 0 || !this.#style.colors?.match) return this.#writePlain(block, 0, to);
    // As in ripgrep, the indent counts towards the length of a line in colour, even if it is trimmed.
    this.#writeRow(block, this.#afterIndent(block, 0, to), to, spans, false, to);
  }

  /** A line as it stands in the input, with its own terminator if it has one. */
  #writePlain(block: Block, lineStart: number, to: number): void {
    const { spec, writer } = this.#context;
    const { bytes, start } = block;
    const from = this.#afterIndent(block, lineStart, to);
    if (to - from > this.#style.maxColumns) return this.#writeRow(block, from, to, block.spans);
    writer.range(start + from, start + to, bytes);
    if (from === to || bytes[start + to - 1] !== spec.terminator) writer.text(this.#newline);
  }

  /** `isBare` leaves out the colour of a selected line. */
  #writeRow(
    block: Block,
    from: number,
    to: number,
    spans: readonly number[],
    isBare = false,
    length = to - from,
  ): void {
    const { writer } = this.#context;
    if (length <= this.#style.maxColumns) this.#writeColored(block, from, to, spans, isBare);
    else if (this.#style.previewsLongLines) this.#writePreview(block, from, to, spans);
    else writer.text(`[Omitted long ${this.#whatIsOmitted(block)}]`);
    writer.text(this.#newline);
  }

  #whatIsOmitted({ selected, spans }: Block): string {
    if (spans.length > 0 && !this.#context.spec.onlyMatching) return `line with ${spans.length / 2} matches`;
    return selected ? 'matching line' : 'context line';
  }

  #writePreview(block: Block, from: number, to: number, spans: readonly number[]): void {
    const line = block.bytes.subarray(block.start + from, block.start + to);
    const cut = from + lengthOfGraphemes(line, this.#style.maxColumns);
    const hidden = spans.filter((position, index) => index % 2 === 0 && position >= cut && position < to).length;
    const note =
      spans.length === 0 ? 'omitted end of long line' : `${hidden} more ${hidden === 1 ? 'match' : 'matches'}`;
    this.#writeColored(block, from, cut, spans, false);
    this.#context.writer.text(` [... ${note}]`);
  }

  #writeColored(block: Block, from: number, lineEnd: number, spans: readonly number[], isBare: boolean): void {
    const { interpreter } = this;
    const to = this.#beforeTerminator(block, from, lineEnd);
    const hasLineColor = !isBare && block.selected && spans.length > 0 && Boolean(this.#style.colors?.highlight);
    const template = (this.#texts[Number(hasLineColor)] ??= interpreter.compileTemplate(
      this.#templates.coloredText(hasLineColor),
    ));
    block.print(interpreter, template, from, to, clipped(spans, from, to));
  }

  /** Where the text starts once --trim has been applied. */
  #afterIndent({ bytes, start }: Block, from: number, to: number): number {
    if (!this.#style.trimsIndent) return from;
    const isBlank = (byte: number): boolean =>
      (byte === SPACE || (byte >= TAB && byte <= CR)) && !this.#newline.includes(String.fromCharCode(byte));
    let at = from;
    while (at < to && isBlank(bytes[start + at])) at++;
    return at;
  }

  #beforeTerminator({ bytes, start }: Block, from: number, to: number): number {
    if (to === from || bytes[start + to - 1] !== this.#context.spec.terminator) return to;
    return this.#style.crlf && to - 1 > from && bytes[start + to - 2] === CR ? to - 2 : to - 1;
  }
}
