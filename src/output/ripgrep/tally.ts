// Only output crosses from the threads to the frame. So when statistics are wanted, each source's output ends with its
// tally, in a fixed number of bytes, which the frame takes off again.
import type { Destination } from '../destination.js';

export interface Tally {
  matches: number;
  matchedLines: number;
  bytesPrinted: number;
}

const FIELDS = ['matches', 'matchedLines', 'bytesPrinted'] as const;
const TALLY_BYTES = FIELDS.length * Float64Array.BYTES_PER_ELEMENT;

export function encodeTally(tally: Tally): Uint8Array {
  return new Uint8Array(Float64Array.from(FIELDS, (field) => tally[field]).buffer);
}

/** Passes on each source's output without the tally at its end, and adds up the tallies. */
export class TallyReader implements Destination {
  readonly sum: Tally = { matches: 0, matchedLines: 0, bytesPrinted: 0 };
  /** How many sources had a selected line. */
  sourcesMatched = 0;
  readonly #next: Destination;
  /** The last bytes so far, which may be the tally. */
  #tail: Uint8Array = new Uint8Array(0);

  constructor(next: Destination) {
    this.#next = next;
  }

  write(bytes: Uint8Array): void {
    const isLong = bytes.length >= TALLY_BYTES;
    if (isLong && this.#tail.length > 0) this.#next.write(this.#tail);
    const rest = isLong ? bytes : Buffer.concat([this.#tail, bytes]);
    const cut = Math.max(0, rest.length - TALLY_BYTES);
    if (cut > 0) this.#next.write(rest.subarray(0, cut));
    this.#tail = new Uint8Array(rest.subarray(cut));
  }

  endSource(): void {
    if (this.#tail.length < TALLY_BYTES) return;
    const numbers = new Float64Array(this.#tail.buffer);
    FIELDS.forEach((field, i) => (this.sum[field] += numbers[i]));
    if (numbers[FIELDS.indexOf('matchedLines')] > 0) this.sourcesMatched++;
    this.#tail = new Uint8Array(0);
  }
}
