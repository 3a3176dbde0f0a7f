import { isUtf8 } from 'node:buffer';
import type { Source } from '../../input/receiver.js';
import type { Line } from '../../search/sink.js';
import type { PrintContext, PrintOptions } from '../context.js';
import type { Header } from '../text/header.js';
import type { LineStyle } from '../text/sink.js';
import { type HexOptions, parseHexdump } from './options.js';
import { HexRows, type Role } from './rows.js';

/** The last bytes before the current line, which the searcher no longer has. */
class History {
  readonly #size: number;
  readonly #bytes: Buffer;
  #length = 0;

  constructor(size: number) {
    this.#size = size;
    this.#bytes = Buffer.alloc(2 * size);
  }

  clear(): void {
    this.#length = 0;
  }

  add(bytes: Uint8Array): void {
    const kept = bytes.subarray(Math.max(0, bytes.length - this.#size));
    if (this.#length + kept.length > this.#bytes.length) {
      this.#bytes.copyWithin(0, this.#length - this.#size, this.#length);
      this.#length = this.#size;
    }
    this.#bytes.set(kept, this.#length);
    this.#length += kept.length;
  }

  last(count: number): Uint8Array {
    return this.#bytes.subarray(Math.max(0, this.#length - count), this.#length);
  }
}

/** -X, and -W for the lines that are not text. Positions are offsets in the source, since context crosses lines. */
class HexLines implements LineStyle {
  readonly needsEveryLine: boolean;
  readonly needsLineNumbers?: boolean;
  readonly #canvas: PrintContext;
  readonly #header: Header;
  readonly #text: LineStyle;
  readonly #options: HexOptions;
  readonly #rows: HexRows;
  readonly #history: History;
  #shownTo = 0;
  /** Where the context after the last match ends. */
  #dueTo = 0;

  constructor(canvas: PrintContext, header: Header, text: LineStyle, options: HexOptions) {
    const { before, after, bytesPerRow } = options;
    this.needsEveryLine = !canvas.spec.onlyMatching && (before !== 'line' || after !== 'line');
    this.needsLineNumbers = text.needsLineNumbers;
    this.#canvas = canvas;
    this.#header = header;
    this.#text = text;
    this.#options = options;
    this.#rows = new HexRows(canvas, options);
    this.#history = new History(before === 'line' ? 0 : (before + 1) * bytesPerRow);
  }

  begin(source: Source): void {
    this.#text.begin?.(source);
    this.#rows.reset();
    this.#history.clear();
    this.#shownTo = this.#dueTo = 0;
  }

  write(line: Line): void {
    const end = line.offset + line.end - line.start + (line.terminated ? 1 : 0);
    const bytes = this.#bytesOf(line, line.offset, end);
    if (!line.selected && this.needsEveryLine) this.#showDue(line, end);
    else if (this.#canvas.spec.binaryFiles === 'with-hex' && this.#isText(bytes)) {
      this.settle();
      this.#text.write(line);
      this.#shownTo = this.#dueTo = end;
    } else this.#dump(line, end);
    this.#history.add(bytes);
  }

  settle(): void {
    this.#rows.settle();
  }

  #isText(bytes: Uint8Array): boolean {
    const { terminator, unicode } = this.#canvas.pattern;
    return (terminator === 0 || !bytes.includes(0)) && (!unicode || isUtf8(bytes));
  }

  #dump(line: Line, end: number): void {
    const { spec, pattern } = this.#canvas;
    const toOffset = (address: number): number => Math.min(end, line.offset + address - line.start);
    const role = line.selected ? 'selectedMatch' : 'contextMatch';
    let match = pattern.matchesAll === true ? undefined : line.firstMatch();
    let hasHeader = line.continuedTo >= 0;
    if (hasHeader) this.#showMatch(line, line.offset, toOffset(line.continuedTo), role);
    else if (!match) {
      // An empty pattern dumps its source in one run.
      const goesOn = pattern.matchesAll === true && spec.binaryFiles === 'hex' && this.#shownTo > 0;
      if (!goesOn) this.#startDump(line, line.offset);
      this.#showMatch(line, line.offset, end, lineRole(line));
    }
    for (; match; match = line.nextMatch()) {
      if (!hasHeader || spec.onlyMatching) this.#startDump(line, toOffset(match.start));
      hasHeader = true;
      this.#showMatch(line, toOffset(match.start), toOffset(match.end), role);
    }
    this.#showDue(line, end);
  }

  /** A header has a row of its own, which parts the dump. */
  #startDump(line: Line, offset: number): void {
    if (this.#header.isEmpty) return;
    this.#showDue(line, offset);
    this.settle();
    this.#header.write(line, line.start + offset - line.offset);
    this.#canvas.writer.byte(this.#canvas.spec.terminator);
  }

  #showMatch(line: Line, start: number, end: number, role: Role): void {
    const { before, after, bytesPerRow } = this.#options;
    if (!this.#canvas.spec.onlyMatching) {
      this.#showDue(line, start);
      const from = before === 'line' ? line.offset : (Math.floor(start / bytesPerRow) - before) * bytesPerRow;
      this.#show(line, from, start, lineRole(line));
      const lineEnd = line.offset + line.end - line.start + 1;
      this.#dueTo = after === 'line' ? lineEnd : (Math.ceil(end / bytesPerRow) + after) * bytesPerRow;
    }
    this.#show(line, start, end, role);
  }

  #showDue(line: Line, limit: number): void {
    const role = this.needsEveryLine ? 'selectedLine' : lineRole(line);
    if (this.#shownTo < this.#dueTo) this.#show(line, this.#shownTo, Math.min(this.#dueTo, limit), role);
  }

  /** Shows the part of a range that has not been shown. It may start before the line. */
  #show(line: Line, from: number, to: number, role: Role): void {
    from = Math.max(from, this.#shownTo);
    if (from < line.offset) {
      const earlier = this.#history.last(line.offset - from);
      this.#rows.put(line.offset - earlier.length, earlier, role);
      from = line.offset;
    }
    if (from < to) this.#rows.put(from, this.#bytesOf(line, from, to), role);
    this.#shownTo = Math.max(this.#shownTo, to);
  }

  #bytesOf(line: Line, from: number, to: number): Uint8Array {
    return this.#canvas.kernel.bytes.subarray(line.start + from - line.offset, line.start + to - line.offset);
  }
}

function lineRole(line: Line): Role {
  return line.selected ? 'selectedLine' : 'contextLine';
}

export function hexStyleMaker({
  spec,
  select,
}: PrintOptions): (canvas: PrintContext, header: Header, text: LineStyle) => LineStyle {
  const parsed = parseHexdump(spec.hexdump);
  // Context in lines outranks context in rows.
  const options: HexOptions = select.before + select.after > 0 ? { ...parsed, before: 'line', after: 'line' } : parsed;
  return (canvas, header, text) => new HexLines(canvas, header, text, options);
}
