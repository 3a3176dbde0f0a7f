import { isContinuation } from '../base/utf8.js';

const BELL = 7;
const TAB = 9;
const ESCAPE = 0x1b;
const TAB_STOP = 8;

/** The state of the parser: in text, just after ESC, in a colour sequence, or in a hyperlink's sequence. */
type State = 'text' | 'escape' | 'control' | 'command';

function stateAfter(state: State, byte: number): State {
  if (byte === ESCAPE) return 'escape';
  if (state === 'escape') return byte === 0x5b ? 'control' : byte === 0x5d ? 'command' : 'text';
  if (state === 'control') return byte >= 0x40 ? 'text' : state;
  return byte === BELL ? 'text' : state;
}

/** Follows the column of a terminal's cursor. Escape sequences take no room. */
export class TerminalCursor {
  column: number;
  #state: State = 'text';

  constructor(column = 0) {
    this.column = column;
  }

  startRow(): void {
    this.column = 0;
    this.#state = 'text';
  }

  advance(byte: number): void {
    if (byte === ESCAPE || this.#state !== 'text') this.#state = stateAfter(this.#state, byte);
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
