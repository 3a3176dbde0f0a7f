import type { Warning } from '../../base/errors.js';
import { announce, Batcher, processBatch } from './batches.js';
import type { Crew } from './crew.js';
import { MainContext } from './main-context.js';
import { Pace } from './pace.js';
import type { Pool } from './pool.js';
import type { Collector, FileIterator, Task, TaskFactory } from './task.js';

type Eagerness = 'asked' | 'warm';

/** Something to do for each of many files. */
export interface Job<Spec> {
  /** Makes the plain data from which each thread makes its task. Workers that are needed start meanwhile. */
  readonly makeSpec: () => Promise<Spec>;
  /** Makes the main thread's task. */
  readonly createTask: TaskFactory<Spec>;
  /** The script in the package that calls `serve` to make the others', or a pool of it that outlives the job. */
  readonly workers: string | Pool;
  /** The most threads that work, the calling one included. */
  readonly threads: number;
  /** The time that workers take to start is no object: they were asked for, or will serve later jobs too. */
  readonly eagerness?: Eagerness;
  readonly openFiles: (warn: (warning: Warning) => void) => Promise<FileIterator>;
  /** What the files' paths are relative to. */
  readonly cwd?: string;
  /** How many times the work of a plain search a file is. */
  readonly effort?: number;
}

/** A worker is slow to start and to warm up, and slows this thread meanwhile. It pays if the rest looks this long. */
const WORTHWHILE_MS = 300;
/** With this much work in sight, no search is quicker than that, so workers start before anything else. */
const WEIGHT_FOR_WORKERS = 2 ** 30;
/** Even a warm worker has to compile the pattern, which takes as long as some hundred small files do. */
const WEIGHT_FOR_EAGER_WORKERS = { asked: 5 << 20, warm: 32 << 20 };
/** A walk that looks like taking longer is of a large tree, or on a slow disk. Workers help with both. */
const LONG_WALK_MS = 120;
/** The first folders of any walk are slow, since its code is not compiled yet. */
const LEAST_PROGRESS = 1 / 64;

/**
 * Runs a task on every file. The collector hears the same, in the same order, for any number of threads. Returns how
 * many threads were set to work.
 */
export async function runJob<Spec>(job: Job<Spec>, collector: Collector): Promise<number> {
  const mayShare = job.threads > 1;
  const warnings: Warning[] = [];
  const files = await job.openFiles((warning) => warnings.push(warning));
  const batcher = new Batcher(files, warnings, { cwd: job.cwd, effort: job.effort ?? 1, weighs: mayShare });
  const context = new MainContext(collector);
  let spec: Promise<Spec> | undefined;
  const specOnce = (): Promise<Spec> => (spec ??= job.makeSpec());
  const hire = async (): Promise<Crew> =>
    (await import('./crew.js')).Crew.hire({ ...job, makeSpec: specOnce }, batcher, collector);

  let crew: Crew | undefined;
  try {
    if (mayShare && isPlainlyLarge(batcher, collector, job.eagerness)) crew = await hire();
    const task = await job.createTask(await specOnce(), context);
    if (crew === undefined && !(await workAlone(task, batcher, collector, mayShare))) crew = await hire();
    await crew?.run(task, context);
    task.end?.();
    return crew?.threads ?? 1;
  } finally {
    crew?.dismiss();
  }
}

function isPlainlyLarge(batcher: Batcher, collector: Collector, eagerness?: Eagerness): boolean {
  const weight = eagerness ? WEIGHT_FOR_EAGER_WORKERS[eagerness] : WEIGHT_FOR_WORKERS;
  const start = Date.now();
  const goesOn = (progress: number): boolean => {
    collector.checkpoint();
    // Folders differ widely in size, so the walk's own guess is believed only in part.
    const allowance = LONG_WALK_MS * Math.sqrt(Math.max(LEAST_PROGRESS, progress));
    return !collector.isDone && Date.now() - start < allowance;
  };
  if (batcher.findsLessThan(weight, goesOn) || collector.isDone) return false;
  // One file may turn out to be indivisible.
  return eagerness !== undefined || !batcher.hasOneFileLeft;
}

/** Returns true when the job is done, and false as soon as what is left would go faster with workers. */
async function workAlone(task: Task, batcher: Batcher, collector: Collector, mayShare: boolean): Promise<boolean> {
  const pace = new Pace();
  const isOver = (): boolean => collector.isDone;
  for (let batch; !collector.isDone && (batch = batcher.next(task));) {
    announce(batch, collector);
    await processBatch(task, batch.files, isOver);
    collector.checkpoint();
    pace.add(batch.weight);
    if (!mayShare || !pace.isKnown) continue;
    if (batcher.hasAhead(pace.weightIn(WORTHWHILE_MS))) return false;
    batcher.stopCutting();
  }
  return true;
}
