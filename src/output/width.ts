import { bytesOf } from '../base/os-string.js';
import { isContinuation, LF } from '../base/utf8.js';
import type { PrintOptions } from './context.js';
import type { Destination } from './destination.js';
import { LINK_END } from './palette.js';

const [BELL, TAB, ESCAPE, SPACE] = [7, 9, 0x1b, 0x20];
const TAB_STOP = 8;
const PIECE_BYTES = 64 << 10;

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

  /**
   * Passes over a range, and stops at the byte that takes the cursor beyond `width`. Given a terminator, it also stops
   * at that and at LF. Returns where it stopped.
   */
  advance(bytes: Uint8Array, from: number, to: number, width: number, terminator = -1): number {
    let { column } = this;
    let state = this.#state;
    let at = from;
    for (; at < to; at++) {
      const byte = bytes[at];
      if (byte >= SPACE && state === 'text') column += isContinuation(byte) ? 0 : 1;
      else if (terminator >= 0 && (byte === LF || byte === terminator)) break;
      else if (state !== 'text' || byte === ESCAPE) state = stateAfter(state, byte);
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
  readonly #buffer: Uint8Array;

  constructor({ spec, palette, hyperlinks }: PrintOptions, destination: Destination) {
    this.#destination = destination;
    this.#width = spec.width;
    this.#terminator = spec.terminator;
    this.#closingSequences = bytesOf(palette.reset + (hyperlinks ? LINK_END : ''));
    // A row that is cut has two bytes at least, and may grow by those sequences.
    this.#buffer = new Uint8Array(PIECE_BYTES + (PIECE_BYTES / 2 + 1) * this.#closingSequences.length);
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) this.#writePiece(bytes.subarray(at, at + PIECE_BYTES));
  }

  /** The piece is copied to the end of the buffer, and what is kept of each row moves from there to its start. */
  #writePiece(piece: Uint8Array): void {
    const buffer = this.#buffer;
    const cursor = this.#cursor;
    const width = this.#width;
    const terminator = this.#terminator;
    const end = buffer.length;
    let length = 0;
    buffer.set(piece, end - piece.length);
    for (let at = end - piece.length; at < end; at++) {
      if (cursor.column <= width) {
        const start = at;
        at = cursor.advance(buffer, start, end, width, terminator);
        buffer.copyWithin(length, start, at);
        length += at - start;
        if (cursor.column > width) for (const byte of this.#closingSequences) buffer[length++] = byte;
      }
      while (at < end && buffer[at] !== LF && buffer[at] !== terminator) at++;
      if (at === end) break;
      buffer[length++] = buffer[at];
      cursor.startRow();
    }
    if (length > 0) this.#destination.write(buffer.subarray(0, length));
  }
}
