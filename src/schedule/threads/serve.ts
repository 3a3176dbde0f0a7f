import { parentPort } from 'node:worker_threads';
import { processBatch } from './batches.js';
import { Board } from './board.js';
import { Ring } from './ring.js';
import type { TaskContext, TaskFactory } from './task.js';
import { dieOf } from './thread.js';
import { Recorder } from './transcript.js';

/** What a worker is sent for each job. It answers with an empty message once it has let go of the shared memory. */
export interface Assignment<Spec = unknown> {
  readonly spec: Spec;
  readonly thread: number;
  readonly board: SharedArrayBuffer;
  readonly ring: SharedArrayBuffer;
}

/** How often a worker with a full ring checks whether the job has ended. */
const FULL_RING_NAP_MS = 20;

/** Makes this thread a worker of a pool. An error that escapes a task ends the thread, and the pool reports it. */
export function serve<Spec>(createTask: TaskFactory<Spec>): void {
  parentPort?.on('message', (assignment: Assignment<Spec>) => {
    work(assignment, createTask).then(() => parentPort?.postMessage(undefined), dieOf);
  });
}

async function work<Spec>(assignment: Assignment<Spec>, createTask: TaskFactory<Spec>): Promise<void> {
  const board = new Board(assignment.board);
  if (board.isClosed) return;
  const context = new WorkerContext(board, new Ring(assignment.ring));
  const task = await createTask(assignment.spec, context);
  const isOver = (): boolean => board.isClosed;
  while (!isOver()) {
    const claim = board.claim(assignment.thread);
    if (claim === undefined) {
      board.waitForBatch();
      continue;
    }
    await processBatch(task, claim.files, isOver);
    context.endBatch();
    board.tellNews();
  }
  task.end?.();
}

class WorkerContext extends Recorder implements TaskContext {
  readonly #board: Board;
  readonly #ring: Ring;
  #toldUpTo = 0;

  constructor(board: Board, ring: Ring) {
    super(ring, () => {
      board.tellNews();
      if (!board.isClosed) ring.waitForRoom(FULL_RING_NAP_MS);
      return !board.isClosed;
    });
    this.#board = board;
    this.#ring = ring;
  }

  isCancelled(): boolean {
    this.beforeWait();
    return this.#board.isClosed;
  }

  beforeWait(): void {
    if (this.#toldUpTo === this.#ring.position) return;
    this.#toldUpTo = this.#ring.position;
    this.#ring.publish();
    this.#board.tellNews();
  }

  mayWaitLonger(): boolean {
    return !this.isCancelled();
  }
}
