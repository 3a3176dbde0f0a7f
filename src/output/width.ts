import { bytesOf } from '../base/os-string.js';
import { isContinuation, LF } from '../base/utf8.js';
import type { PrintOptions } from './context.js';
import type { Destination } from './destination.js';
import { LINK_END } from './palette.js';

const [BELL, TAB, ESCAPE, SPACE] = [7, 9, 0x1b, 0x20];
const TAB_STOP = 8;
const BUFFER_BYTES = 64 << 10;

/** The state of the parser: in text, just after ESC, in a colour sequence, or in a hyperlink's sequence. */
type State = 'text' | 'escape' | 'control' | 'command';

function stateAfter(state: State, byte: number): State {
  if (byte === ESCAPE) return 'escape';
  if (state === 'escape') return byte === 0x5b ? 'control' : byte === 0x5d ? 'command' : 'text';
  if (state === 'control') return byte >= 0x40 ? 'text' : state;
  return byte === BELL ? 'text' : state;
}

/** Follows the column of a terminal's cursor, from 0. Escape sequences take no room. */
export class TerminalCursor {
  column = 0;
  #state: State = 'text';

  startRow(): void {
    this.column = 0;
    this.#state = 'text';
  }

  /** Passes over a range, and stops at the byte that takes the cursor beyond `width`. Returns where it stopped. */
  advance(bytes: Uint8Array, from: number, to: number, width: number): number {
    let { column } = this;
    let state = this.#state;
    let at = from;
    for (; at < to; at++) {
      const byte = bytes[at];
      if (state !== 'text' || byte === ESCAPE) state = stateAfter(state, byte);
      else if (byte >= SPACE) column += isContinuation(byte) ? 0 : 1;
      else if (byte === TAB) column += TAB_STOP - (column % TAB_STOP);
      if (column > width) break;
    }
    this.column = column;
    this.#state = state;
    return at;
  }
}

/** Cuts each row to --width characters. A row that is cut ends its colours and links. */
export class WidthLimit implements Destination {
  readonly #destination: Destination;
  readonly #width: number;
  readonly #terminator: number;
  readonly #closingSequences: Uint8Array;
  readonly #cursor = new TerminalCursor();
  readonly #kept = new Uint8Array(BUFFER_BYTES);
  #length = 0;

  constructor({ spec, palette, hyperlinks }: PrintOptions, destination: Destination) {
    this.#destination = destination;
    this.#width = spec.width;
    this.#terminator = spec.terminator;
    this.#closingSequences = bytesOf(palette.reset + (hyperlinks ? LINK_END : ''));
  }

  write(bytes: Uint8Array): void {
    const cursor = this.#cursor;
    const closing = this.#closingSequences;
    for (let start = 0, end = 0; start < bytes.length; start = ++end) {
      while (end < bytes.length && bytes[end] !== LF && bytes[end] !== this.#terminator) end++;
      if (cursor.column <= this.#width) {
        this.#keep(bytes, start, cursor.advance(bytes, start, end, this.#width));
        if (cursor.column > this.#width) this.#keep(closing, 0, closing.length);
      }
      if (end === bytes.length) break;
      this.#keep(bytes, end, end + 1);
      cursor.startRow();
    }
    this.#flush();
  }

  #keep(bytes: Uint8Array, from: number, to: number): void {
    if (this.#length + to - from > BUFFER_BYTES) this.#flush();
    if (to - from > BUFFER_BYTES) return this.#destination.write(bytes.subarray(from, to));
    const kept = this.#kept;
    let length = this.#length;
    for (let at = from; at < to; at++) kept[length++] = bytes[at];
    this.#length = length;
  }

  #flush(): void {
    if (this.#length > 0) this.#destination.write(this.#kept.subarray(0, this.#length));
    this.#length = 0;
  }
}
