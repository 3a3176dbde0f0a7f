import { nextTurn, waitOnCell } from '../../base/event-loop.js';
import { uptimeMs } from '../../base/system.js';
import { isOwnThread } from '../../base/thread-group.js';
import type { Turns } from '../threads/task.js';
import { MANY_SEARCHES, PARK_MS, SLICE_MS } from '../tuning.js';
import { CREDIT, HAS_BEGUN, type HostAssignment, IS_CANCELLED } from './protocol.js';

/** How many searches this thread has, parked ones included. */
let searches = 0;

/**
 * Lets one search share its thread with others. It gives way to them after each slice of time, and while it has no credit.
 * If no credit comes, it is parked: it gives up its workers and its open file, and costs only its memory.
 */
export class TurnTaker implements Turns {
  closeFile: (() => void) | undefined;
  dismissWorkers: (() => void) | undefined;
  readonly #cells: Int32Array;
  readonly #turnsTaken: Int32Array;
  readonly #beforeWait: () => void;
  #sliceEnd = uptimeMs() + SLICE_MS;

  constructor({ cells, turnsTaken }: HostAssignment<unknown>, beforeWait: () => void) {
    this.#cells = cells;
    this.#beforeWait = beforeWait;
    this.#turnsTaken = turnsTaken;
    Atomics.store(cells, HAS_BEGUN, 1);
    Atomics.add(turnsTaken, 0, 1);
    searches++;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.#cells, IS_CANCELLED) !== 0;
  }

  get isBackedUp(): boolean {
    return Atomics.load(this.#cells, CREDIT) <= 0;
  }

  get isAlone(): boolean {
    return searches === 1;
  }

  /** Returns undefined if the search may go straight on. */
  pause(): Promise<void> | undefined {
    if (this.isCancelled) return Promise.resolve();
    return uptimeMs() < this.#sliceEnd && !this.isBackedUp ? undefined : this.#giveWay();
  }

  end(): void {
    searches--;
  }

  async #giveWay(): Promise<void> {
    Atomics.add(this.#turnsTaken, 0, 1);
    if (!this.isBackedUp) this.#beforeWait();
    if (searches > MANY_SEARCHES) this.closeFile?.();
    await (isOwnThread() ? new Promise(setImmediate) : nextTurn());
    for (let credit; (credit = Atomics.load(this.#cells, CREDIT)) <= 0 && !this.isCancelled;) {
      if (await waitOnCell(this.#cells, CREDIT, credit, PARK_MS)) continue;
      this.dismissWorkers?.();
      this.closeFile?.();
      await waitOnCell(this.#cells, CREDIT, credit);
    }
    this.#sliceEnd = uptimeMs() + SLICE_MS;
  }
}
