import { MAX_SLEEP_MS, SLICE_MS } from '../tuning.js';
import type { Backlog } from './backlog.js';
import { processBatch } from './batch.js';
import { HeldResults } from './held-results.js';
import type { Coordination, MainContext } from './main-context.js';
import { OrderedMerge, type PendingBatch } from './ordered-merge.js';
import { Recorder } from './recording.js';
import type { Collector, Task, Turns } from './task.js';
import { type JobMemory, WorkerPool } from './worker-pool.js';

const MAIN_THREAD = 0;

/** The workers that a job asks for. */
export interface WorkerRequest {
  /** The script in the package that calls `serve`, or a pool of it that outlives the job. */
  readonly workers: string | WorkerPool;
  /** The most threads that work, the calling one included. */
  readonly threads: number;
  /** Set if the job must be able to give its workers up. */
  readonly turns?: Turns;
}

/**
 * What the main thread does in a job with workers: it posts batches, merges the results, and processes batches too.
 *
 * A worker's death is only reported through the event loop, which cannot turn in the middle of a file. So the main thread
 * never waits long there. It defers its batch instead: it drops what it has recorded, and starts again in the batch's turn.
 */
export class Coordinator implements Coordination {
  readonly #pool: WorkerPool;
  readonly #turns: Turns | undefined;
  readonly #memory: JobMemory;
  readonly #backlog: Backlog;
  readonly #collector: Collector;
  readonly #merge: OrderedMerge;
  readonly #recorder: Recorder;
  #running: { readonly task: Task; readonly context: MainContext } | undefined;
  /** The batch that the main thread is processing ahead of its turn. */
  #recording: PendingBatch | undefined;
  #deferred: PendingBatch | undefined;
  /** Set once the job has ended for the workers. */
  #workersLeft: Promise<unknown> | undefined;

  readonly #isCancelled = (): boolean => this.isDeferring || this.#collector.isDone;

  /** The workers start while `makeSpec` runs. */
  static async start(
    { workers, threads, turns }: WorkerRequest,
    makeSpec: () => Promise<unknown>,
    backlog: Backlog,
    collector: Collector,
  ): Promise<Coordinator> {
    const pool =
      typeof workers === 'string' ? new WorkerPool(workers, { endsWithJob: true, mostWorkers: threads - 1 }) : workers;
    try {
      const memory = await pool.beginJob(makeSpec, threads, collector.ignoresPaths === true);
      return new Coordinator(pool, memory, backlog, collector, turns);
    } catch (error) {
      void pool.endJob();
      throw error;
    }
  }

  private constructor(pool: WorkerPool, memory: JobMemory, backlog: Backlog, collector: Collector, turns?: Turns) {
    this.#pool = pool;
    this.#turns = turns;
    this.#memory = memory;
    this.#backlog = backlog;
    this.#collector = collector;
    this.#merge = new OrderedMerge(memory, collector, turns, () => backlog.finishBatch());
    this.#recorder = new Recorder(memory.rings[MAIN_THREAD], collector.ignoresPaths === true, () => this.#makeRoom());
  }

  get threads(): number {
    return this.#memory.rings.length;
  }

  get isDeferring(): boolean {
    return this.#recording?.isDirect === true;
  }

  /** Returns false if the workers were dismissed first. What they left undone is then in the backlog again. */
  async run(task: Task, context: MainContext): Promise<boolean> {
    const { queue } = this.#memory;
    this.#running = { task, context };
    context.coordination = this;
    if (this.#turns) this.#turns.dismissWorkers = () => this.#dismiss();
    for (;;) {
      const { resultSignals } = queue;
      this.mergeAndPost();
      this.#collector.checkpoint();
      const { head } = this.#merge;
      if (this.#workersLeft) break;
      if (head === undefined || this.#collector.isDone) return true;
      if (this.#pool.failure) throw this.#pool.failure;
      const batch = head.isDirect ? head : this.#claim();
      if (batch === head) await this.#processDirectly(batch, task, context);
      else if (batch !== undefined) await this.#record(batch, task, context);
      else if (!this.#turns?.isBackedUp && !queue.waitForResults(resultSignals, SLICE_MS))
        await new Promise(setImmediate);
      await this.#collector.pause?.();
    }
    this.#backlog.putBack(this.#merge.unfinished);
    context.coordination = undefined;
    context.listener = this.#collector;
    return false;
  }

  /** Ends the job for the workers. Resolves when all of them have left it. */
  finish(): Promise<unknown> {
    return (this.#workersLeft ??= this.#pool.endJob());
  }

  mergeAndPost(): void {
    if (this.#running === undefined || this.#workersLeft) return;
    const { queue, rings } = this.#memory;
    rings[MAIN_THREAD].publish();
    this.#merge.advance();
    if (this.#turns && this.#merge.isOverflowing) return this.#dismiss();
    // Each split file holds a descriptor until it is merged, so only so many may wait behind a slow batch.
    while (queue.hasRoom && !this.#merge.isFull && this.#backlog.filesToClose < this.threads) {
      const batch = this.#backlog.next(this.#running.task);
      if (batch === undefined) return;
      this.#merge.post(batch);
    }
  }

  deferBatch(): void {
    if (this.#recording === undefined) return;
    this.#recording.isDirect = true;
    this.#deferred = this.#recording;
  }

  /** Frees the pool for another job, so its shared memory must not be touched again. Only a direct batch goes on. */
  #dismiss(): void {
    if (this.#running === undefined || this.#workersLeft) return;
    void this.finish();
    this.#merge.leaveQueue();
    for (const note of this.#running.context.onceOnlyNotes) this.#collector.note(note);
    this.deferBatch();
    // These results are never released.
    if (this.#recording) this.#running.context.listener = new HeldResults(this.#collector);
  }

  #claim(): PendingBatch | undefined {
    // While a batch is deferred, the next one would only meet the same wait.
    const claim = this.#deferred === undefined ? this.#memory.queue.claim(MAIN_THREAD) : undefined;
    return claim && Object.assign(this.#merge.pending(claim.number), claim);
  }

  /** The batch whose turn it is needs no recording. */
  async #processDirectly(batch: PendingBatch, task: Task, context: MainContext): Promise<void> {
    batch.isDirect = true;
    if (batch === this.#deferred) {
      this.#deferred = undefined;
      for (const note of context.onceOnlyNotes) this.#collector.note(note);
    }
    context.listener = this.#collector;
    await processBatch(task, batch.files, this.#isCancelled);
    this.#merge.finishHead();
  }

  async #record(batch: PendingBatch, task: Task, context: MainContext): Promise<void> {
    const ring = this.#memory.rings[MAIN_THREAD];
    const { position } = ring;
    this.#recording = batch;
    context.listener = this.#recorder;
    await processBatch(task, batch.files, this.#isCancelled);
    if (this.#workersLeft) return;
    this.#recorder.endBatch();
    if (this.isDeferring) ring.rewind(position);
    this.#recording = undefined;
  }

  /** Runs while the main thread's own ring is full. Returns false if the record is no longer wanted. */
  #makeRoom(): boolean {
    const { queue } = this.#memory;
    const { resultSignals } = queue;
    const { merged } = this.#merge;
    this.mergeAndPost();
    if (this.#turns?.isBackedUp) this.#dismiss();
    if (this.#isCancelled()) return false;
    if (this.#merge.merged > merged || this.#merge.head === this.#recording) return true;
    if (queue.waitForResults(resultSignals, MAX_SLEEP_MS)) return true;
    this.deferBatch();
    return false;
  }
}
