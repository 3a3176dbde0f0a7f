// The host's side of a hosted search.
import type { MessagePort } from 'node:worker_threads';
import { isOwnThread } from '../../base/thread-group.js';
import type { Destination } from '../../output/destination.js';
import type { SearchHooks } from '../hooks.js';
import { SEARCH_WORKER } from '../job.js';
import { answerJobs } from '../threads/serve.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { EventSender } from './event-sender.js';
import { type HostAssignment, packFailure, type ServeHere, type ToCaller } from './protocol.js';
import { TurnTaker } from './turn-taker.js';

export interface HostHooks extends SearchHooks {
  /** Sends the caller a `question` event, and waits for its answer. Rejects if the search is cancelled. */
  ask(question: unknown, transferred?: readonly ArrayBuffer[]): Promise<unknown>;
  /** Takes a command's standard error. */
  readonly errors: Destination;
}

/** Its result must be plain data. */
export type Execute<Request> = (request: Request, destination: Destination, hooks: HostHooks) => Promise<unknown>;

/** Makes this thread a host, if it was started as one. The script must export the result as `serveHere`. */
export function serveHost<Request>(execute: Execute<Request>): ServeHere<Request> {
  if (isOwnThread()) {
    const pool = new WorkerPool(SEARCH_WORKER);
    let searches = 0;
    answerJobs((job: HostAssignment<Request>) =>
      runAssignment(job, execute, { pool, maxThreads: job.maxThreads, expectsMoreSearches: ++searches > 1 }),
    );
  }
  return (assignment) => runAssignment(assignment, execute, { maxThreads: 1 });
}

async function runAssignment<Request>(
  assignment: HostAssignment<Request>,
  execute: Execute<Request>,
  threading: Pick<SearchHooks, 'pool' | 'maxThreads' | 'expectsMoreSearches'>,
): Promise<void> {
  const { request, hasInput, port, cells } = assignment;
  const sender = new EventSender(port, cells);
  const turns = new TurnTaker(assignment, () => sender.send());
  const nextReply = repliesOn(port, turns);
  const hooks: HostHooks = {
    warn: (warning) => sender.add({ kind: 'warning', warning }),
    notify: (warning) => sender.add({ kind: 'notice', warning }),
    errors: { write: (bytes) => sender.add({ kind: 'errors', bytes: new Uint8Array(bytes) }) },
    opened: (source) => sender.add({ kind: 'source', source: { ...source } }),
    progress() {
      sender.add({ kind: 'progress' });
      sender.send();
    },
    async ask(question, transferred) {
      sender.add({ kind: 'question', question });
      sender.send(transferred);
      const reply = await nextReply();
      if (turns.isCancelled) throw new Error('the search was cancelled');
      return reply;
    },
    beforeWait: () => sender.send(),
    isCancelled: () => turns.isCancelled,
    pause: () => turns.pause(),
    turns,
    lineBuffered: true,
    input: hasInput ? receiveInput(port, nextReply) : undefined,
    ...threading,
  };
  try {
    if (!turns.isCancelled) sender.add({ kind: 'done', result: await execute(request, sender, hooks) });
  } catch (error) {
    sender.add(packFailure(error));
  }
  sender.send();
  turns.end();
}

async function* receiveInput(port: MessagePort, nextReply: () => Promise<unknown>): AsyncGenerator<Uint8Array> {
  const request = async (): Promise<Uint8Array | undefined> => {
    port.postMessage('wants-input' satisfies ToCaller);
    return (await nextReply()) as Uint8Array | undefined;
  };
  // Ask for the next chunk before this one is searched, so that the two overlap.
  for (let next = request(), chunk; (chunk = await next);) {
    next = request();
    yield chunk;
  }
}

/** Returns a way to wait for the caller's next reply, which is undefined once it has cancelled. It is asked one thing at a time. */
function repliesOn(port: MessagePort, turns: TurnTaker): () => Promise<unknown> {
  let deliver: ((reply: unknown) => void) | undefined;
  port.on('message', (reply) => deliver?.(reply));
  port.on('close', () => deliver?.(undefined)).unref();
  return async () => (turns.isCancelled ? undefined : new Promise((resolve) => (deliver = resolve)));
}
