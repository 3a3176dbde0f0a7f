import { LF } from '../base/utf8.js';
import type { PrintOptions } from './context.js';
import type { Destination } from './destination.js';
import { TerminalCursor } from './terminal-cursor.js';

/** Cuts each row to --width characters. A row that is cut ends its colours and links. */
export class WidthLimit implements Destination {
  readonly #destination: Destination;
  readonly #width: number;
  readonly #terminator: number;
  readonly #closingSequences: Uint8Array;
  readonly #cursor = new TerminalCursor();

  constructor({ spec, palette, hyperlinks }: PrintOptions, destination: Destination) {
    this.#destination = destination;
    this.#width = spec.width;
    this.#terminator = spec.terminator;
    this.#closingSequences = hyperlinks ? Buffer.concat([palette.reset, hyperlinks.end]) : palette.reset;
  }

  write(bytes: Uint8Array): void {
    const kept: Uint8Array[] = [];
    let keptFrom = 0;
    for (let at = 0; at < bytes.length; at++) {
      const wasCut = this.#isCut();
      if (bytes[at] === LF || bytes[at] === this.#terminator) this.#cursor.startRow();
      else this.#cursor.advance(bytes[at]);
      if (wasCut === this.#isCut()) continue;
      if (wasCut) keptFrom = at;
      else kept.push(bytes.subarray(keptFrom, at), this.#closingSequences);
    }
    if (!this.#isCut()) kept.push(bytes.subarray(keptFrom));
    this.#destination.write(Buffer.concat(kept));
  }

  #isCut(): boolean {
    return this.#cursor.column > this.#width;
  }
}
