// Updates the stored index in a thread of its own, so that the watcher goes on reading events and answering.
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { describeError, SearchError, type Warning } from '../../base/errors.js';
import { ThreadGroup } from '../../base/thread-group.js';
import type { IndexerHooks, Work } from '../build/collector.js';
import { Indexer, type IndexerPlan, type UpdateOutcome } from '../build/indexer.js';
import { removeTemporary } from '../build/temporary.js';

const PROGRESS_INTERVAL_MS = 50;

/** The plan's root is an absolute path. */
export interface UpdateJob {
  readonly plan: IndexerPlan;
  readonly temporaryPath: string;
}

type Message =
  | { readonly kind: 'warn' | 'notify'; readonly warning: Warning }
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'progress'; readonly work: Work }
  | { readonly kind: 'done'; readonly result: UpdateOutcome }
  | { readonly kind: 'failure'; readonly message: string };

/** Rejects with a `SearchError`, or with the signal's reason. No temporary folder is left either way. */
export async function updateInThread(
  job: UpdateJob,
  hooks: Partial<IndexerHooks>,
  signal: AbortSignal,
): Promise<UpdateOutcome> {
  const threads = new ThreadGroup('dist/index-update-worker.cjs', 1);
  const { port1, port2: port } = new MessageChannel();
  let fail: (reason: unknown) => void = () => undefined;
  const abort = (): void => fail(signal.reason);
  const thread = await threads.start((error) => fail(error));
  try {
    signal.throwIfAborted();
    return await new Promise((resolve, reject) => {
      fail = reject;
      signal.addEventListener('abort', abort);
      port1.on('message', (message: Message) => {
        if (message.kind === 'done') resolve(message.result);
        else if (message.kind === 'failure') reject(new SearchError(message.message));
        else if (message.kind === 'file') hooks.onFile?.(message.path);
        else if (message.kind === 'progress') hooks.progress?.(message.work);
        else hooks[message.kind]?.(message.warning);
      });
      thread.assign({ ...job, port }, [port]);
    });
  } finally {
    signal.removeEventListener('abort', abort);
    await threads.stopAll();
    port1.close();
    removeTemporary(job.temporaryPath);
  }
}

/** The other thread's side of `updateInThread`. */
export async function runUpdate({ plan, temporaryPath, port }: UpdateJob & { port: MessagePort }): Promise<void> {
  const send = (message: Message): void => port.postMessage(message);
  let nextProgress = 0;
  const hooks: IndexerHooks = {
    warn: (warning) => send({ kind: 'warn', warning }),
    notify: (warning) => send({ kind: 'notify', warning }),
    onFile: (path) => send({ kind: 'file', path }),
    progress(work) {
      if (performance.now() < nextProgress) return;
      nextProgress = performance.now() + PROGRESS_INTERVAL_MS;
      send({ kind: 'progress', work });
    },
  };
  try {
    send({ kind: 'done', result: await new Indexer(plan, hooks).update(temporaryPath) });
  } catch (error) {
    send({ kind: 'failure', message: describeError(error) });
  }
}
