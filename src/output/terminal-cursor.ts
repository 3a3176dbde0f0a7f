import { isContinuation } from '../base/utf8.js';

const BELL = 7;
const TAB = 9;
const ESCAPE = 0x1b;
const TAB_STOP = 8;

/** Where a byte stands: in text, just after ESC, in a colour sequence, or in a hyperlink's sequence. */
type Place = 'text' | 'escape' | 'control' | 'command';

function placeAfter(place: Place, byte: number): Place {
  if (byte === ESCAPE) return 'escape';
  if (place === 'escape') return byte === 0x5b ? 'control' : byte === 0x5d ? 'command' : 'text';
  if (place === 'control') return byte >= 0x40 ? 'text' : place;
  return byte === BELL ? 'text' : place;
}

/** Follows the column of a terminal's cursor. Escape sequences take no room. */
export class TerminalCursor {
  column: number;
  #place: Place = 'text';

  constructor(column = 0) {
    this.column = column;
  }

  startRow(): void {
    this.column = 0;
    this.#place = 'text';
  }

  advance(byte: number): void {
    if (byte === ESCAPE || this.#place !== 'text') this.#place = placeAfter(this.#place, byte);
    else if (byte === TAB) this.column += TAB_STOP - (this.column % TAB_STOP);
    else if (byte >= 0x20 && !isContinuation(byte)) this.column++;
  }
}

/** The column that is reached when `text` is printed at `column`, both counted from 0. */
export function columnAfter(column: number, text: Uint8Array): number {
  const cursor = new TerminalCursor(column);
  for (const byte of text) cursor.advance(byte);
  return cursor.column;
}
