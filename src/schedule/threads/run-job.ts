// This folder runs a task on many files, in several threads, and delivers the results in the order of the files. The
// search and the indexer both use it. docs/threads.md has the reasons.
//
// The main thread starts alone, and adds workers only when enough work is left. From then on, this is the protocol:
//
// 1. Assign. The `WorkerPool` sends each worker one message: the job's spec, and the shared memory of the `BatchQueue`
//    and of that worker's `RingBuffer`. All else goes through that memory, since no event loop turns during a job.
// 2. Post. The main thread takes batches from the `Backlog` and posts them to the queue, numbered in file order.
// 3. Claim. Any free thread, the main one too, claims the next batch, and the queue notes the batch's owner.
// 4. Record. The owner's task processes the files. A `Recorder` writes its results to the owner's ring, and then the end
//    of the batch. A worker whose ring is full waits, so a slow reader slows the job and does not fill memory.
// 5. Merge. At each checkpoint, the main thread replays the oldest unfinished batch from its owner's ring to the collector.
// 6. Close. When all is merged, or the collector is done, the main thread closes the queue. Each worker drops its work
//    and answers with one empty message. A worker that takes too long is stopped.
//
// A job with `turns` shares its thread and its pool with others. It works alone while another has the pool. When it is
// parked it closes the queue early, takes back all that is not merged, and later starts again from step 1.
import type { Warning } from '../../base/errors.js';
import * as tuning from '../tuning.js';
import { Backlog } from './backlog.js';
import { processBatch, reportWarnings } from './batch.js';
import { Batcher } from './batcher.js';
import type { Coordinator, WorkerRequest } from './coordinator.js';
import { MainContext } from './main-context.js';
import type { Collector, FileIterator, TaskFactory } from './task.js';

/** Why the time that workers take to start does not count: the user asked for them, or later jobs will use them too. */
type Eagerness = 'asked' | 'warm';

/** Something to do for each of many files. */
export interface Job<Spec> extends WorkerRequest {
  /** Makes the plain data from which each thread makes its task. Workers that are needed start meanwhile. */
  readonly makeSpec: () => Promise<Spec>;
  /** Makes the main thread's task. */
  readonly createTask: TaskFactory<Spec>;
  readonly eagerness?: Eagerness;
  readonly openFiles: (warn: (warning: Warning) => void) => Promise<FileIterator>;
  /** What the files' paths are relative to. */
  readonly cwd?: string;
  /** How many times the work of a plain search a file is. */
  readonly effort?: number;
}

/** The collector gets the same calls, in the same order, for any number of threads. Returns how many were used. */
export async function runJob<Spec>(job: Job<Spec>, collector: Collector): Promise<number> {
  const { cwd, effort = tuning.EFFORT.plain } = job;
  const mayUseWorkers = job.threads > 1;
  const warnings: Warning[] = [];
  const files = await job.openFiles((warning) => warnings.push(warning));
  const batcher = new Batcher(files, warnings, { cwd, effort, needsSizes: mayUseWorkers });
  const backlog = new Backlog(batcher);
  const context = new MainContext(collector);
  let spec: Promise<Spec> | undefined;
  const specOnce = (): Promise<Spec> => (spec ??= job.makeSpec());
  const startWorkers = async (): Promise<Coordinator> =>
    (await import('./coordinator.js')).Coordinator.start(job, specOnce, backlog, collector);

  const reserveWorkers = (): boolean => typeof job.workers === 'string' || !job.turns || job.workers.tryReserve();

  let coordinator: Coordinator | undefined;
  try {
    let isLarge = mayUseWorkers && (await walkShowsLargeJob(batcher, collector, job.eagerness));
    if (isLarge && reserveWorkers()) coordinator = await startWorkers();
    const task = await job.createTask(await specOnce(), context);
    const meter = new ThroughputMeter();
    let isFinished = await coordinator?.run(task, context);
    for (let batch; !isFinished && !collector.isDone && (batch = backlog.next(task));) {
      reportWarnings(batch, collector);
      await processBatch(task, batch.files, () => collector.isDone);
      backlog.finishBatch();
      meter.add(batch.weight);
      collector.checkpoint();
      await collector.pause?.();
      isLarge ||= mayUseWorkers && meter.isReliable && backlog.weight >= meter.weightIn(tuning.WORKERS_PAY_MS);
      if (isLarge && reserveWorkers()) isFinished = await (coordinator = await startWorkers()).run(task, context);
      else if (meter.isReliable && !isLarge) backlog.stopSplitting();
    }
    task.end?.();
    return coordinator?.threads ?? 1;
  } finally {
    // After an early end a worker may still be reading a split file, whose descriptor must not be reused under it.
    if (coordinator) void coordinator.finish().then(() => backlog.close());
    else backlog.close();
  }
}

/** Walks ahead until the walk ends, has found enough work for workers, or looks like a long one. */
async function walkShowsLargeJob(
  batcher: Batcher,
  collector: Collector,
  eagerness: Eagerness | undefined,
): Promise<boolean> {
  const enough = tuning.WEIGHT_FOR_WORKERS[eagerness ?? 'default'];
  if (batcher.expectedWeight >= enough) return true;
  const start = Date.now();
  while (batcher.weightAhead < enough) {
    if (batcher.isExhausted) return false;
    await collector.pause?.();
    collector.checkpoint();
    if (collector.isDone) return false;
    // Folders differ widely in size, so the square root damps the walk's estimate of its progress.
    const progress = batcher.weightAhead < tuning.EVERYDAY_WEIGHT ? 1 : (batcher.files.progress ?? 1);
    if (Date.now() - start >= tuning.LONG_WALK_MS * Math.sqrt(progress)) break;
    batcher.readAhead();
  }
  // A single file may turn out to be one that cannot be split.
  return eagerness !== undefined || !batcher.findsOnlyOneFile();
}

/** Measures how fast a thread gets through its work. It keeps the best sample, since the first are slowed by compiling. */
class ThroughputMeter {
  #samples = 0;
  #sampleStart = Date.now();
  #sampleWeight = 0;
  #weightPerMs = 0;

  /** Counts work that has just been finished. */
  add(weight: number): void {
    const now = Date.now();
    const elapsed = now - this.#sampleStart;
    this.#sampleWeight += weight;
    if (elapsed < tuning.SAMPLE_MS) return;
    this.#weightPerMs = Math.max(this.#weightPerMs, this.#sampleWeight / elapsed);
    this.#samples += elapsed > tuning.CONCLUSIVE_SAMPLE_MS ? tuning.MIN_SAMPLES : 1;
    this.#sampleStart = now;
    this.#sampleWeight = 0;
  }

  get isReliable(): boolean {
    return this.#samples >= tuning.MIN_SAMPLES;
  }

  /** The work that would take this long. */
  weightIn(milliseconds: number): number {
    return milliseconds * this.#weightPerMs;
  }
}
