// The worker's side of the protocol that run-job.ts states.
import { parentPort } from 'node:worker_threads';
import { SearchError } from '../../base/errors.js';
import { MAX_SLEEP_MS } from '../tuning.js';
import { BatchQueue } from './batch-queue.js';
import { processBatch } from './batch.js';
import { Recorder } from './recording.js';
import { RingBuffer } from './ring-buffer.js';
import type { TaskContext, TaskFactory } from './task.js';

/** What a worker is sent for each job. */
export interface Assignment<Spec = unknown> {
  readonly spec: Spec;
  readonly thread: number;
  readonly queue: SharedArrayBuffer;
  readonly ring: SharedArrayBuffer;
  /** The collector's `ignoresPaths`. */
  readonly omitsPaths: boolean;
}

/** Makes this thread a worker of a pool. An error that escapes a task ends the thread, and the pool reports it. */
export function serve<Spec>(createTask: TaskFactory<Spec>): void {
  answerJobs((assignment: Assignment<Spec>) => work(assignment, createTask));
}

/** The other end of `WorkerThread.assign`: runs each message as a job, and answers when that has ended. */
export function answerJobs<Message>(run: (message: Message) => Promise<void>): void {
  parentPort?.on('message', (message: Message) => {
    run(message).then(() => parentPort?.postMessage(undefined), crashThread);
  });
}

/** An unhandled rejection would not do, since Node's flags can make that a mere warning. */
function crashThread(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

async function work<Spec>(assignment: Assignment<Spec>, createTask: TaskFactory<Spec>): Promise<void> {
  const queue = new BatchQueue(assignment.queue);
  if (queue.isClosed) return;
  const context = new WorkerContext(queue, new RingBuffer(assignment.ring), assignment.omitsPaths);
  const task = await createTask(assignment.spec, context).catch((error: unknown) => {
    if (!(error instanceof SearchError)) throw error;
  });
  // The main thread meets the same error, such as a bad pattern, or else does this worker's share.
  if (task === undefined) return;
  const isClosed = (): boolean => queue.isClosed;
  while (!isClosed()) {
    const claim = queue.claim(assignment.thread);
    if (claim === undefined) {
      queue.waitForBatch();
      continue;
    }
    await processBatch(task, claim.files, isClosed);
    context.endBatch();
    queue.signalResults();
  }
  task.end?.();
}

class WorkerContext extends Recorder implements TaskContext {
  readonly #queue: BatchQueue;
  readonly #ring: RingBuffer;
  #signalledPosition = 0;

  constructor(queue: BatchQueue, ring: RingBuffer, omitsPaths: boolean) {
    super(ring, omitsPaths, () => {
      queue.signalResults();
      if (!queue.isClosed) ring.waitForRoom(MAX_SLEEP_MS);
      return !queue.isClosed;
    });
    this.#queue = queue;
    this.#ring = ring;
  }

  checkpoint(): void {
    if (this.#signalledPosition === this.#ring.position) return;
    this.#signalledPosition = this.#ring.position;
    this.#ring.publish();
    this.#queue.signalResults();
  }

  isCancelled(): boolean {
    return this.#queue.isClosed;
  }

  beforeWait(): void {
    this.checkpoint();
  }

  afterTimeout(): void {
    this.checkpoint();
  }
}
