import { stringOf, bytesOf } from '../../base/os-string.js';
import type { PrintContext } from '../context.js';
import type { Block } from './block.js';
import type { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';
import type { StyledWriter } from './styled-writer.js';

const [TAB, CR, SPACE] = [0x09, 0x0d, 0x20];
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

/**
 * Prints the text of one row, with its colours, --trim and --max-columns. Positions, and those in `spans`, count from
 * the start of the block.
 */
export class LineWriter {
  /** Whether matches have a colour. */
  readonly highlights: boolean;
  readonly #context: PrintContext;
  readonly #style: RipgrepStyle;
  readonly #out: StyledWriter;
  readonly #decorations: Decorations;

  constructor(context: PrintContext, style: RipgrepStyle, out: StyledWriter, decorations: Decorations) {
    this.highlights = Boolean(style.colors?.match);
    this.#context = context;
    this.#style = style;
    this.#out = out;
    this.#decorations = decorations;
  }

  /** A line as it stands in the input, with its own terminator if it has one. */
  writePlain(block: Block, from: number, to: number): void {
    const start = this.afterIndent(block, from, to);
    if (this.isTooLong(start, to)) return this.writeTooLong(block, start, to, block.spans);
    this.#out.range(block.bytes, block.start + start, block.start + to);
    if (start === to || block.bytes[block.start + to - 1] !== this.#context.spec.terminator) this.endRow();
  }

  /** A line with these matches in colour. */
  writeHighlighted(block: Block, from: number, to: number, spans: readonly number[]): void {
    if (!this.highlights) return this.writePlain(block, from, to);
    const start = this.afterIndent(block, from, to);
    if (this.isTooLong(from, to)) return this.writeTooLong(block, start, to, spans);
    this.writeMatches(block, start, to, spans);
    this.endRow();
  }

  /** Text without its terminator, with these matches in colour. `isBare` leaves out the colour of a selected line. */
  writeMatches(block: Block, from: number, lineEnd: number, spans: readonly number[], isBare = false): void {
    const { bytes, start } = block;
    const { colors, reset } = this.#decorations;
    const out = this.#out;
    const to = this.beforeTerminator(block, from, lineEnd);
    const hasLineColor = !isBare && block.selected && spans.length > 0 && Boolean(this.#style.colors?.highlight);
    const afterMatch = hasLineColor ? colors.highlight : reset;
    let isInMatch = false;
    let at = from;
    if (hasLineColor) out.escape(colors.highlight);
    for (let i = firstEndingAfter(spans, from); at < to;) {
      while (i < spans.length && spans[i + 1] <= at) i += 2;
      const isMatch = i < spans.length && spans[i] <= at;
      const next = i < spans.length ? Math.min(to, spans[isMatch ? i + 1 : i]) : to;
      if (isMatch !== isInMatch) out.escape(isMatch ? colors.match : afterMatch);
      isInMatch = isMatch;
      out.range(bytes, start + at, start + next);
      at = next;
    }
    if (isInMatch) out.escape(afterMatch);
    if (hasLineColor) out.escape(reset);
  }

  /** What stands in for a line beyond --max-columns. */
  writeTooLong(block: Block, from: number, to: number, spans: readonly number[]): void {
    const { spec, writer } = this.#context;
    const matches = block.spans.length / 2;
    const kind = block.selected ? 'matching' : 'context';
    const omitted = matches === 0 || spec.onlyMatching ? `${kind} line` : `line with ${matches} matches`;
    const note = this.#style.previewsLongLines
      ? this.#writePreview(block, from, to, spans)
      : `[Omitted long ${omitted}]`;
    writer.bytes(Buffer.from(note));
    this.endRow();
  }

  endRow(): void {
    this.#context.writer.bytes(this.#decorations.newline);
  }

  isTooLong(from: number, to: number): boolean {
    return to - from > this.#style.maxColumns;
  }

  /** Where the text starts once --trim has been applied. */
  afterIndent({ bytes, start }: Block, from: number, to: number): number {
    if (!this.#style.trimsIndent) return from;
    const isBlank = (byte: number): boolean =>
      (byte === SPACE || (byte >= TAB && byte <= CR)) && !this.#decorations.newline.includes(byte);
    let at = from;
    while (at < to && isBlank(bytes[start + at])) at++;
    return at;
  }

  beforeTerminator({ bytes, start }: Block, from: number, to: number): number {
    if (to === from || bytes[start + to - 1] !== this.#context.spec.terminator) return to;
    return this.#style.crlf && to - 1 > from && bytes[start + to - 2] === CR ? to - 2 : to - 1;
  }

  /** Returns the note on what was cut. */
  #writePreview(block: Block, from: number, to: number, spans: readonly number[]): string {
    const line = block.bytes.subarray(block.start + from, block.start + to);
    const cut = from + lengthOfGraphemes(line, this.#style.maxColumns);
    this.writeMatches(block, from, cut, spans);
    if (spans.length === 0) return ' [... omitted end of long line]';
    const hidden = spans.filter((position, i) => i % 2 === 0 && position >= cut && position < to).length;
    return ` [... ${hidden} more ${hidden === 1 ? 'match' : 'matches'}]`;
  }
}

/** The index in `spans` of the first match that ends after a position. A block may hold a whole file's matches. */
export function firstEndingAfter(spans: readonly number[], position: number): number {
  let low = 0;
  for (let high = spans.length / 2; low < high;) {
    const middle = (low + high) >> 1;
    if (spans[2 * middle + 1] <= position) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}
