// Updates the stored index in a thread of its own, so that the watcher goes on reading events and answering.
import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { ThreadGroup } from '../../base/thread-group.js';
import type { IndexerPlan, UpdateOutcome } from '../build/indexer.js';
import { removeTemporary, temporaryPathFor } from '../build/temporary.js';

/** What the thread is sent. It answers with the outcome on the port, or dies of the error. */
export interface UpdateJob {
  readonly plan: IndexerPlan;
  readonly temporaryPath: string;
  readonly port: MessagePort;
}

/** No temporary folder is left, even if the signal stops it. */
export async function updateInThread(plan: Required<IndexerPlan>, signal: AbortSignal): Promise<UpdateOutcome> {
  const threads = new ThreadGroup('dist/index-update-worker.cjs', 1);
  const { port1, port2: port } = new MessageChannel();
  const job: UpdateJob = { plan, temporaryPath: temporaryPathFor(plan.indexPath), port };
  try {
    const thread = await threads.start((error) => port1.emit('error', error));
    thread.assign(job, [port]);
    const [outcome] = (await once(port1, 'message', { signal })) as [UpdateOutcome];
    return outcome;
  } finally {
    await threads.stopAll();
    port1.close();
    removeTemporary(job.temporaryPath);
  }
}
