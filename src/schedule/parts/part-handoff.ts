import { MAX_SLEEP_MS, MAX_BATCHES_IN_FLIGHT } from '../tuning.js';

/** A `TextStage`, or `done` if an earlier part has failed or has taken the rest of the file. */
const STAGES = ['ascii', 'settled', 'done'] as const;

/** What a part must know of all the parts before it. */
export interface PartStart {
  readonly linesBefore: number;
  readonly stage: (typeof STAGES)[number];
}

/** Enough that a slot is not used again while a part may still read it. */
const SLOTS = 2 * MAX_BATCHES_IN_FLIGHT;
/** The id of the part that it is for (32 bits), the stage (32 bits), and the lines (a double). */
const SLOT_BYTES = 16;

/**
 * Passes a `PartStart` from each part to the next, through shared memory. A thread sends it as soon as it has read its
 * part and counted the lines, before it searches, so the next thread seldom waits and nothing is read twice.
 */
export class PartHandoff {
  readonly #words: Int32Array;
  readonly #numbers: Float64Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(SLOTS * SLOT_BYTES);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#words = new Int32Array(memory);
    this.#numbers = new Float64Array(memory);
  }

  /** `partId` is never 0, which marks an unused slot. */
  send(partId: number, { linesBefore, stage }: PartStart): void {
    const at = (partId % SLOTS) * SLOT_BYTES;
    this.#words[at / 4 + 1] = STAGES.indexOf(stage);
    this.#numbers[at / 8 + 1] = linesBefore;
    Atomics.store(this.#words, at / 4, partId);
    Atomics.notify(this.#words, at / 4);
  }

  /** Waits for what was sent to this part. Returns undefined after a timeout. */
  receive(partId: number): PartStart | undefined {
    const at = (partId % SLOTS) * SLOT_BYTES;
    for (let found; (found = Atomics.load(this.#words, at / 4)) !== partId;) {
      if (Atomics.wait(this.#words, at / 4, found, MAX_SLEEP_MS) === 'timed-out') return undefined;
    }
    // `trunc` makes V8 hold it as an integer. A float among the line numbers would discard all code optimised for them.
    return { stage: STAGES[this.#words[at / 4 + 1]], linesBefore: Math.trunc(this.#numbers[at / 8 + 1]) };
  }
}
