import { WINDOW } from '../threads/batches.js';

/** How the file has been so far: all ASCII, of a known encoding, or such that the other parts have nothing to do. */
export const [ASCII, SETTLED, OVER] = [0, 1, 2];

/** What a part must know of all the parts before it. */
export interface Baton {
  readonly lines: number;
  readonly stage: number;
}

/** A slot is not used again while a part may still read it. */
const SLOTS = 2 * WINDOW;
const SLOT_BYTES = 16;
const NAP_MS = 20;

/**
 * Passes a baton from each part to the next, through shared memory. A thread hands it on as soon as it has read its
 * part and counted the lines, before it searches, so the next thread seldom waits and nothing is read twice.
 */
export class Relay {
  readonly #words: Int32Array;
  readonly #numbers: Float64Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(SLOTS * SLOT_BYTES);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#words = new Int32Array(memory);
    this.#numbers = new Float64Array(memory);
  }

  /** Gives the baton to part number `serial`, which is never 0. */
  hand(serial: number, { lines, stage }: Baton): void {
    const at = (serial % SLOTS) * SLOT_BYTES;
    this.#words[at / 4 + 1] = stage;
    this.#numbers[at / 8 + 1] = lines;
    Atomics.store(this.#words, at / 4, serial);
    Atomics.notify(this.#words, at / 4);
  }

  /** Waits for the baton of part number `serial`. Returns undefined once `mayWaitLonger` has said no. */
  take(serial: number, mayWaitLonger: () => boolean): Baton | undefined {
    const at = (serial % SLOTS) * SLOT_BYTES;
    for (let stamp; (stamp = Atomics.load(this.#words, at / 4)) !== serial;) {
      if (Atomics.wait(this.#words, at / 4, stamp, NAP_MS) === 'timed-out' && !mayWaitLonger()) return undefined;
    }
    // `trunc` makes V8 hold it as an integer. A float among the line numbers would discard all code optimised for them.
    return { stage: this.#words[at / 4 + 1], lines: Math.trunc(this.#numbers[at / 8 + 1]) };
  }
}
