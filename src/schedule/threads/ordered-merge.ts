import { MAX_BATCHES_IN_FLIGHT } from '../tuning.js';
import { type BatchQueue, UNCLAIMED } from './batch-queue.js';
import { type Batch, reportWarnings } from './batch.js';
import { HeldResults } from './held-results.js';
import { Replayer } from './recording.js';
import type { Collector, Turns } from './task.js';
import type { JobMemory } from './worker-pool.js';

/** A batch that is posted and not yet merged. */
export interface PendingBatch extends Batch {
  readonly number: number;
  /** Empty unless the main thread may have to process them, since holding every batch's files would make the heap grow. */
  files: Batch['files'];
  /** It is not recorded in a ring: the main thread processes it in its turn, straight into the collector. */
  isDirect: boolean;
}

/** Replays what the threads have recorded to the collector, batch after batch in the order that they were posted. */
export class OrderedMerge {
  /** How many batches are finished, which is the number of the one whose turn it is. */
  merged = 0;
  /** Undefined once the queue may belong to another job. */
  #queue: BatchQueue | undefined;
  readonly #collector: Collector;
  readonly #onMerged: () => void;
  readonly #turns: Turns | undefined;
  /** Set if a batch may have to be processed again. */
  readonly #held: HeldResults | undefined;
  /** By thread. */
  readonly #replayers: readonly Replayer[];
  readonly #pending: PendingBatch[] = [];

  constructor({ queue, rings }: JobMemory, collector: Collector, turns: Turns | undefined, onMerged: () => void) {
    this.#queue = queue;
    this.#collector = collector;
    this.#onMerged = onMerged;
    this.#turns = turns;
    this.#held = turns || collector.countLeft !== undefined ? new HeldResults(collector) : undefined;
    this.#replayers = rings.map((ring) => new Replayer(ring, this.#held ?? collector));
  }

  get isFull(): boolean {
    return this.#pending.length === MAX_BATCHES_IN_FLIGHT;
  }

  /** The batch whose turn it is. */
  get head(): PendingBatch | undefined {
    return this.#pending.at(0);
  }

  get isOverflowing(): boolean {
    return this.#held?.isOverflowing === true;
  }

  /** The batches that are not finished, without the warnings that have been reported. */
  get unfinished(): Batch[] {
    return this.#pending.map((batch) => (batch === this.head ? { ...batch, warnings: [] } : batch));
  }

  pending(number: number): PendingBatch {
    return this.#pending[number - this.merged];
  }

  post(batch: Batch): void {
    const number = this.merged + this.#pending.length;
    const isDirect = !this.#queue?.post(batch);
    const files = isDirect || this.#held ? batch.files : [];
    const { warnings, kind, weight } = batch;
    this.#pending.push({ warnings, files, kind, weight, number, isDirect });
    if (number === this.merged) reportWarnings(batch, this.#collector);
  }

  /** Replays all that is recorded and in turn. */
  advance(): void {
    for (let head; (head = this.head) && !head.isDirect && !this.#collector.isDone && !this.#turns?.isBackedUp;) {
      const owner = this.#queue?.ownerOf(head.number) ?? UNCLAIMED;
      if (owner === UNCLAIMED || !this.#replayers[owner].replay()) return;
      if (this.#held?.release() === false) head.isDirect = true;
      else this.finishHead();
    }
  }

  leaveQueue(): void {
    this.#queue = undefined;
  }

  finishHead(): void {
    this.#pending.shift();
    this.#queue?.skip(this.merged);
    this.merged++;
    this.#onMerged();
    if (this.head) reportWarnings(this.head, this.#collector);
  }
}
