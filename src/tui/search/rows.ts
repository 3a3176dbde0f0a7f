// Splits a search's output into rows. The renderer marks its own colours, line numbers and matches (see
// `output/marks.ts`), so that escape sequences in a searched file cannot pass for them.
import { stringOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import { joinStyles, type Span } from '../text/spans.js';
import { MARKER, MATCH_END, MATCH_START, RowBuffer } from './row-buffer.js';

export { MARKER, MAX_ROW_BYTES } from './row-buffer.js';

const COLOR_MARK = new RegExp(`${MARKER}\x1b\\[([\\d;]*m|K)`, 'g');
const LINE_MARK = new RegExp(`${MARKER}(\\d+):`, 'g');
const MATCH_MARK = new RegExp(`${MATCH_START}|${MATCH_END}`, 'g');
/** An upper bound on the bytes of one column: a character with its own colour marks. */
const BYTES_PER_COLUMN = 80;

export interface Row {
  /** The row as a Latin-1 string, one character for each byte, with its colour marks and terminator. */
  readonly bytes: string;
  /** How many bytes the rows before it hold. */
  readonly offset: number;
  /** Undefined for the blank row between two sources. */
  readonly source: Source | undefined;
  /** The number of the line in this row or the last one before it; undefined for headings, file names and counts. */
  readonly line: number | undefined;
  /** Where its first match lies in `bytes`. */
  readonly match?: { readonly start: number; readonly end: number };
}

export class RowSplitter {
  readonly #terminators: RegExp;
  readonly #buffer = new RowBuffer();
  #offset = 0;
  #source: Source | undefined;
  #line: number | undefined;

  constructor(endsAtNul: boolean) {
    this.#terminators = endsAtNul ? /[\n\0]/g : /\n/g;
  }

  open(source: Source): void {
    this.#source = source;
    this.#line = undefined;
  }

  push(chunk: Buffer): Row[] {
    const bytes = chunk.toString('latin1');
    const rows: Row[] = [];
    let start = 0;
    for (const { index } of bytes.matchAll(this.#terminators)) {
      this.#buffer.append(bytes.slice(start, index));
      rows.push(this.#finishRow(bytes[index]));
      start = index + 1;
    }
    this.#buffer.append(bytes.slice(start));
    return rows;
  }

  end(): Row[] {
    return this.#buffer.isEmpty ? [] : [this.#finishRow('\n')];
  }

  #finishRow(terminator: string): Row {
    const source = this.#buffer.isEmpty ? undefined : this.#source;
    const text = this.#buffer.take().replace(LINE_MARK, (_, line: string) => {
      this.#line = Number(line);
      return '';
    });
    const bytes = text.replace(MATCH_MARK, '') + terminator;
    const row = { bytes, offset: this.#offset, source, line: this.#line, match: firstMatchIn(text) };
    this.#offset += bytes.length;
    return row;
  }
}

/** Its offsets are those that hold once the match marks are removed. */
function firstMatchIn(text: string): Row['match'] {
  const start = text.indexOf(MATCH_START);
  if (start < 0) return undefined;
  const end = text.indexOf(MATCH_END, start);
  return { start, end: (end < 0 ? text.length : end) - MATCH_START.length };
}

/** The row as the command would print it without colour. */
export function plainBytesOf(row: Row): Buffer {
  return Buffer.from(row.bytes.replace(COLOR_MARK, ''), 'latin1');
}

/** The row's styled text without its line end. Only enough to fill `columns` is converted. */
export function spansOf(row: Row, columns = Infinity): Span[] {
  const parts = row.bytes.slice(0, Math.min(row.bytes.length - 1, columns * BYTES_PER_COLUMN)).split(COLOR_MARK);
  const spans: Span[] = [];
  let style = '';
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0 && part !== '') spans.push({ text: stringOf(Buffer.from(part, 'latin1')), style });
    if (index % 2 === 1 && part !== 'K') style = /^0*m/.test(part) ? '' : joinStyles(style, part.slice(0, -1));
  }
  const last = spans.pop();
  return last === undefined ? [] : [...spans, { ...last, text: last.text.replace(/\r$/, '') }];
}
