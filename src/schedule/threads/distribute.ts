import type { Warning } from '../../base/errors.js';
import { announce, Batcher, processBatch } from './batches.js';
import type { Crew } from './crew.js';
import { MainContext } from './main-context.js';
import type { Pool } from './pool.js';
import type { Collector, FileSource, Task, TaskFactory } from './task.js';

/** Something to do for each of many files. */
export interface Job<Spec> {
  /** Plain data, from which each thread makes its task. */
  readonly spec: Spec;
  /** Makes the main thread's task. */
  readonly createTask: TaskFactory<Spec>;
  /** The script in the package that calls `serve` to make the others', or a pool of it that outlives the job. */
  readonly workers: string | Pool;
  /** The most threads that work, the calling one included. */
  readonly threads: number;
  readonly openFiles: (warn: (warning: Warning) => void) => Promise<FileSource>;
  /** What the files' paths are relative to. */
  readonly cwd?: string;
  /** How many times the work of a plain search a file is. */
  readonly effort?: number;
}

/** With this much work in sight, workers start before anything else. It is a thousand small files. */
const WEIGHT_FOR_WORKERS = 64 << 20;
/** Workers that are running already pay much sooner. */
const WEIGHT_FOR_WARM_WORKERS = 5 << 20;
/** With less, the main thread sets out alone, and judges by its pace after this long. */
const TRIAL_MS = 12;
/** Twice the time that a worker takes to start. */
const WORTHWHILE_MS = 70;

/**
 * Runs a task on every file. The collector hears the same, in the same order, for any number of threads. Returns how
 * many threads were set to work.
 */
export async function distribute<Spec>(job: Job<Spec>, collector: Collector): Promise<number> {
  const mayShare = job.threads > 1;
  const warnings: Warning[] = [];
  const files = await job.openFiles((warning) => warnings.push(warning));
  const batcher = new Batcher(files, warnings, { cwd: job.cwd, effort: job.effort ?? 1, weighs: mayShare });
  const context = new MainContext(collector);
  const hire = async (): Promise<Crew> => (await import('./crew.js')).Crew.hire(job, batcher, collector);

  let crew: Crew | undefined;
  try {
    const enough = typeof job.workers !== 'string' && job.workers.isWarm ? WEIGHT_FOR_WARM_WORKERS : WEIGHT_FOR_WORKERS;
    if (mayShare) batcher.lookAhead(enough);
    if (mayShare && batcher.hasAhead(enough)) crew = await hire();
    const task = await job.createTask(job.spec, context);
    if (crew === undefined) {
      if (await workAlone(task, batcher, collector, mayShare)) return 1;
      crew = await hire();
    }
    await crew.run(task, context);
    return job.threads;
  } finally {
    crew?.dismiss();
  }
}

/** Returns true when the job is done, and false as soon as what is left would go faster with workers. */
async function workAlone(task: Task, batcher: Batcher, collector: Collector, mayShare: boolean): Promise<boolean> {
  const startTime = Date.now();
  let weightDone = 0;
  for (let batch; !collector.isSatisfied && (batch = batcher.next(task));) {
    announce(batch, collector);
    await processBatch(task, batch.files, () => collector.isSatisfied);
    collector.pulse();
    weightDone += batch.weight;
    const elapsed = Date.now() - startTime;
    if (mayShare && elapsed > TRIAL_MS && batcher.hasAhead((weightDone * WORTHWHILE_MS) / elapsed)) return false;
  }
  return true;
}
