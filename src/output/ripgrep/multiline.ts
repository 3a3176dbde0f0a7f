import type { Block } from './block.js';
import type { Header } from './header.js';
import { firstEndingAfter, type LineWriter } from './line-writer.js';

/** Prints the blocks of a search whose matches may span lines. As in ripgrep, most columns count from the block's start. */
export class MultilineRows {
  readonly #header: Header;
  readonly #lines: LineWriter;
  readonly #terminator: number;

  constructor(header: Header, lines: LineWriter, terminator: number) {
    this.#header = header;
    this.#lines = lines;
    this.#terminator = terminator;
  }

  writeLines(block: Block): void {
    const lines = this.#lines;
    const { spans } = block;
    for (const [from, to, number] of this.#linesOf(block)) {
      this.#header.write(true, number, spans.length > 0 ? spans[0] + 1 : 0, block.offset + from);
      if (spans.length === 0) lines.writePlain(block, from, to);
      else this.#writeRow(block, lines.afterIndent(block, from, to), to, spans, false);
    }
  }

  /** -o: a row for each line of each match. */
  writeMatches(block: Block): void {
    const { spans } = block;
    for (const [lineStart, lineEnd, number] of this.#linesOf(block)) {
      const to = this.#lines.beforeTerminator(block, lineStart, lineEnd);
      let at = this.#lines.afterIndent(block, lineStart, to);
      for (let i = firstEndingAfter(spans, at); i < spans.length && Math.max(at, spans[i]) < to; i += 2) {
        const from = Math.max(at, spans[i]);
        at = Math.min(to, spans[i + 1]);
        if (from >= at) continue;
        this.#header.write(true, number, spans[i] + 1, block.offset + spans[i]);
        this.#writeRow(block, from, at, spans, true);
      }
    }
  }

  /** --vimgrep: the first line of each match. */
  writeFirstLines(block: Block): void {
    const lines = this.#lines;
    const { spans } = block;
    let i = 0;
    for (const [from, to, number] of this.#linesOf(block)) {
      for (; i < spans.length && spans[i] < to; i += 2) {
        if (spans[i + 1] <= from) continue;
        this.#header.write(true, number, spans[i] - from + 1, block.offset + from);
        const end = lines.beforeTerminator(block, from, to);
        this.#writeRow(block, lines.afterIndent(block, from, end), end, spans.slice(i, i + 2), true);
      }
    }
  }

  #writeRow(block: Block, from: number, to: number, spans: readonly number[], isBare: boolean): void {
    const lines = this.#lines;
    if (lines.isTooLong(from, to)) return lines.writeTooLong(block, from, to, spans);
    lines.writeMatches(block, from, to, spans, isBare);
    lines.endRow();
  }

  *#linesOf({ bytes, start, end, number }: Block): Generator<[from: number, to: number, number: number]> {
    const text = bytes.subarray(start, end);
    for (let from = 0; from < text.length;) {
      const to = text.indexOf(this.#terminator, from) + 1 || text.length;
      yield [from, to, number++];
      from = to;
    }
  }
}
