import { isContinuation } from '../base/utf8.js';
import type { PrintOptions } from './context.js';
import type { Destination } from './destination.js';

const BELL = 7;
const TAB = 9;
const NEWLINE = 10;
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

/** Cuts each row to --width characters. Escape sequences take no room, and a row that is cut ends its marks. */
export class WidthLimit implements Destination {
  readonly #destination: Destination;
  readonly #width: number;
  readonly #terminator: number;
  readonly #endOfMarks: Uint8Array;
  #place: Place = 'text';
  #column = 0;

  constructor({ spec, palette, hyperlinks }: PrintOptions, destination: Destination) {
    this.#destination = destination;
    this.#width = spec.width;
    this.#terminator = spec.terminator;
    this.#endOfMarks = hyperlinks ? Buffer.concat([palette.reset, hyperlinks.end]) : palette.reset;
  }

  write(bytes: Uint8Array): void {
    const kept: Uint8Array[] = [];
    let keptFrom = 0;
    for (let at = 0; at < bytes.length; at++) {
      const wasCut = this.#isCut();
      this.#advance(bytes[at]);
      if (wasCut === this.#isCut()) continue;
      if (wasCut) keptFrom = at;
      else kept.push(bytes.subarray(keptFrom, at), this.#endOfMarks);
    }
    if (!this.#isCut()) kept.push(bytes.subarray(keptFrom));
    this.#destination.write(Buffer.concat(kept));
  }

  #isCut(): boolean {
    return this.#column > this.#width;
  }

  #advance(byte: number): void {
    if (byte === NEWLINE || byte === this.#terminator) {
      this.#column = 0;
      this.#place = 'text';
    } else if (byte === ESCAPE || this.#place !== 'text') this.#place = placeAfter(this.#place, byte);
    else if (byte === TAB) this.#column += TAB_STOP - (this.#column % TAB_STOP);
    else if (byte >= 0x20 && !isContinuation(byte)) this.#column++;
  }
}
