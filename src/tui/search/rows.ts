// Cuts a renderer's output into rows. `output/marks.ts` says how that output tells its own escapes from a file's.
import { randomBytes } from 'node:crypto';
import { stringOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import { joinStyles, type Span } from '../text/spans.js';

/** No searched file can hold it, as none can know it. */
export const MARKER = `\x01${randomBytes(6).toString('hex')}`;
/** The most bytes of one row that are kept. */
export const ROW_LIMIT = 1 << 20;

const COLOR_MARK = new RegExp(`${MARKER}\x1b\\[([\\d;]*m|K)`, 'g');
const LINE_MARK = new RegExp(`${MARKER}(\\d+):`, 'g');
const CUT_NOTE = ' [cut]';
/** Enough for a character that has its own colour. */
const BYTES_PER_COLUMN = 80;

export interface Row {
  /** One character for each byte, with the colour marks and the terminator. */
  readonly bytes: string;
  /** How many bytes the rows before it hold. */
  readonly offset: number;
  /** Undefined for the blank row between two sources. */
  readonly source: Source | undefined;
  /** The line that it shows, or else the last one shown; undefined for a heading, and in a list of files or counts. */
  readonly line: number | undefined;
}

export class RowSplitter {
  readonly #terminators: RegExp;
  #unfinished = '';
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
      this.#extend(bytes.slice(start, index));
      rows.push(this.#finishRow(bytes[index]));
      start = index + 1;
    }
    this.#extend(bytes.slice(start));
    return rows;
  }

  end(): Row[] {
    return this.#unfinished === '' ? [] : [this.#finishRow('\n')];
  }

  #extend(bytes: string): void {
    if (this.#unfinished.length <= ROW_LIMIT) this.#unfinished += bytes;
  }

  #finishRow(terminator: string): Row {
    const whole = this.#unfinished;
    const kept = whole.length > ROW_LIMIT ? whole.slice(0, ROW_LIMIT) + CUT_NOTE : whole;
    const text = kept.replace(LINE_MARK, (_, line: string) => {
      this.#line = Number(line);
      return '';
    });
    const source = whole === '' ? undefined : this.#source;
    const row = { bytes: text + terminator, offset: this.#offset, source, line: this.#line };
    this.#unfinished = '';
    this.#offset += row.bytes.length;
    return row;
  }
}

/** The row as the command would print it without colour. */
export function plainBytesOf(row: Row): Buffer {
  return Buffer.from(row.bytes.replace(COLOR_MARK, ''), 'latin1');
}

/** The row without its line end: at least as much of it as fills `columns`. */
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
