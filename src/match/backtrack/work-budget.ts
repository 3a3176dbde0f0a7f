import { BacktrackLimitError } from '../matcher.js';
import { readsCaptures, UNBOUNDED, type Program } from './program.js';

/** Work is counted in steps of the machine, and checked after this many. */
export const STEPS_PER_CHECK = 4096;
/** The steps, fixed and for each byte, after which a memo is likely to be faster. */
const MEMO_THRESHOLD = 20_000;
const MEMO_THRESHOLD_PER_BYTE = 32;
/** The limit on steps, which takes a few seconds. The allowance for each byte lets any linear search finish. */
const MAX_STEPS = 200_000_000;
const STEPS_PER_BYTE = 256;
const STEPS_PER_BYTE_AND_STEP = 32;
/** The compiled program burns this much fuel in the time of a step. */
const FUEL_PER_STEP = 2;

/**
 * Counts the steps of a search, and compares them with the amount of text that it has read. What the searches in one
 * subject spend beyond the text that they moved over adds up, since each of many matches may read to the end.
 */
export class WorkBudget {
  /** The most steps that one byte can cost while nothing is tried twice. */
  readonly #size: number;
  /**
   * A memo keyed by captures rarely helps later attempts. In that case only the current attempt's work counts as
   * repeated.
   */
  readonly #countsPerAttempt: boolean;
  readonly #allowancePerByte: number;
  #version: number | undefined;
  #resumedAt = 0;
  #debt = 0;
  #origin = 0;
  #reach = 0;
  #spent = 0;
  #attempt = 0;
  #spentOnEarlierAttempts = 0;

  constructor({ steps }: Program) {
    this.#size = steps.reduce((size, { min, max }) => size + 1 + (max < UNBOUNDED / 2 ? max : min), 0);
    this.#allowancePerByte = STEPS_PER_BYTE + STEPS_PER_BYTE_AND_STEP * this.#size;
    this.#countsPerAttempt = steps.some(readsCaptures);
  }

  /** Call before each search, with its `Subject.version`. Throws if the earlier ones have taken too long. */
  resume(version: number | undefined, from: number): void {
    const continues = version !== undefined && version === this.#version && from >= this.#resumedAt;
    this.#debt = continues ? Math.max(0, this.#debt - this.#allowancePerByte * (from - this.#resumedAt)) : 0;
    this.#version = version;
    this.#resumedAt = from;
    if (this.#debt > MAX_STEPS) throw new BacktrackLimitError(from);
  }

  /** Records the work of the compiled program, which has its own limit for one search. */
  spendFuel(fuel: number): void {
    this.#debt += fuel / FUEL_PER_STEP;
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
    this.#debt += steps;
    if (this.#spent > MAX_STEPS + this.#allowancePerByte * (this.#reach - this.#origin)) {
      throw new BacktrackLimitError(attempt);
    }
  }

  /** Whether the search has done so much work for its text that it must be revisiting states. */
  get isRepetitive(): boolean {
    const allowed = MEMO_THRESHOLD + (MEMO_THRESHOLD_PER_BYTE + this.#size) * (this.#reach - this.#attempt);
    return this.#spent - this.#spentOnEarlierAttempts > allowed;
  }
}
