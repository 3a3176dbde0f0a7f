import { BacktrackLimitError } from '../matcher.js';
import { readsCaptures, UNBOUNDED, type Program } from './program.js';

/** Work is counted in steps of the machine, and checked after this many. */
export const STEPS_PER_CHECK = 4096;
/** The steps, fixed and for each byte, after which a memo is likely to be faster. */
const MEMO_THRESHOLD = 20_000;
const MEMO_THRESHOLD_PER_BYTE = 32;
/** The limit on steps, which takes a few seconds. The allowance for each byte lets any linear search finish. */
const LIMIT = 200_000_000;
const LIMIT_PER_BYTE = 256;
const LIMIT_PER_BYTE_AND_STEP = 32;

/** Counts the steps of one search, and compares them with the amount of text that it has read. */
export class WorkBudget {
  /** The most steps that one byte can cost while nothing is tried twice. */
  readonly #size: number;
  /**
   * A memo keyed by captures rarely helps later attempts. In that case only the current attempt's work counts as
   * repeated.
   */
  readonly #countsPerAttempt: boolean;
  #origin = 0;
  #reach = 0;
  #spent = 0;
  #attempt = 0;
  #spentOnEarlierAttempts = 0;

  constructor({ steps }: Program) {
    this.#size = steps.reduce((size, { min, max }) => size + 1 + (max < UNBOUNDED / 2 ? max : min), 0);
    this.#countsPerAttempt = steps.some(readsCaptures);
  }

  begin(origin: number): void {
    this.#origin = this.#reach = this.#attempt = origin;
    this.#spent = this.#spentOnEarlierAttempts = 0;
  }

  /** Records work done by the attempt that started at `attempt`. Throws if the limit is exceeded. */
  spend(steps: number, attempt: number, reach: number): void {
    if (this.#countsPerAttempt && attempt !== this.#attempt) {
      this.#attempt = attempt;
      this.#spentOnEarlierAttempts = this.#spent;
    }
    this.#spent += steps;
    this.#reach = Math.max(this.#reach, reach);
    const perByte = LIMIT_PER_BYTE + LIMIT_PER_BYTE_AND_STEP * this.#size;
    if (this.#spent > LIMIT + perByte * (this.#reach - this.#origin)) {
      throw new BacktrackLimitError(attempt);
    }
  }

  /** Whether the search has done so much work for its text that it must be revisiting states. */
  get isRepetitive(): boolean {
    const allowed = MEMO_THRESHOLD + (MEMO_THRESHOLD_PER_BYTE + this.#size) * (this.#reach - this.#attempt);
    return this.#spent - this.#spentOnEarlierAttempts > allowed;
  }
}
