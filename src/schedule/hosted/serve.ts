// The host's side of a hosted search.
import type { MessagePort } from 'node:worker_threads';
import { IS_OWN_THREAD } from '../../base/thread-group.js';
import type { Destination } from '../../output/destination.js';
import type { SearchHooks, SearchResult } from '../hooks.js';
import { SEARCH_WORKER } from '../job.js';
import { answerJobs } from '../threads/serve.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { EventSender, SameThreadSender } from './event-sender.js';
import { type HostAssignment, type HostScript, packFailure, type ToCaller, type ToHost } from './protocol.js';

export interface HostHooks extends SearchHooks {
  /** Sends the caller a `question` event, and waits for its answer. Rejects if the search is cancelled. */
  ask(question: unknown): Promise<unknown>;
}

export type Execute<Request> = (request: Request, destination: Destination, hooks: HostHooks) => Promise<SearchResult>;

/** Makes this thread a host, if it was started as one. The script must export the result as `serveHere`. */
export function serveHost<Request>(execute: Execute<Request>): HostScript<Request>['serveHere'] {
  if (IS_OWN_THREAD) {
    const pool = new WorkerPool(SEARCH_WORKER);
    let searches = 0;
    answerJobs((assignment: HostAssignment<Request>) => {
      const sender = new EventSender(assignment.port, assignment.cells);
      return runAssignment(assignment, execute, sender, { pool, expectsMoreSearches: ++searches > 1 });
    });
  }
  return (assignment) => {
    const sender = new SameThreadSender(assignment.port, assignment.cells);
    return runAssignment(assignment, execute, sender, { pause: () => sender.pause() });
  };
}

async function runAssignment<Request>(
  { request, hasInput, port }: HostAssignment<Request>,
  execute: Execute<Request>,
  sender: EventSender,
  threading: Pick<SearchHooks, 'pool' | 'expectsMoreSearches' | 'pause'>,
): Promise<void> {
  if (sender.isCancelled) return;
  const replies = new Replies(port);
  const hooks: HostHooks = {
    warn: (warning) => sender.add({ kind: 'warning', warning }),
    notify: (warning) => sender.add({ kind: 'notice', warning }),
    opened: (source) => sender.add({ kind: 'source', source: { ...source } }),
    progress(totals) {
      sender.add({ kind: 'progress', totals });
      sender.send();
    },
    async ask(question) {
      sender.add({ kind: 'question', question });
      sender.send();
      const reply = await replies.next();
      if (reply === undefined) throw new Error('the search was cancelled');
      return reply.value;
    },
    beforeWait: () => sender.send(),
    isCancelled: () => sender.isCancelled,
    lineBuffered: true,
    input: hasInput ? receiveInput(port, replies) : undefined,
    ...threading,
  };
  try {
    sender.add({ kind: 'done', result: await execute(request, sender, hooks) });
    sender.send();
  } catch (error) {
    sender.send();
    port.postMessage(packFailure(error));
  }
}

async function* receiveInput(port: MessagePort, replies: Replies): AsyncGenerator<Uint8Array> {
  const request = async (): Promise<Uint8Array | undefined> => {
    port.postMessage({ kind: 'wants-input' } satisfies ToCaller);
    return (await replies.next())?.value as Uint8Array | undefined;
  };
  // Ask for the next chunk before this one is searched, so that the two overlap.
  for (let next = request(), chunk; (chunk = await next);) {
    next = request();
    yield chunk;
  }
}

/** The caller's replies. It is asked for one thing at a time. */
class Replies {
  #isClosed = false;
  #deliver: ((reply: ToHost | undefined) => void) | undefined;

  constructor(port: MessagePort) {
    port.on('message', (reply: ToHost) => this.#deliver?.(reply));
    port.on('close', () => {
      this.#isClosed = true;
      this.#deliver?.(undefined);
    });
    port.unref();
  }

  /** Undefined once the caller has ended the search. */
  async next(): Promise<ToHost | undefined> {
    return this.#isClosed ? undefined : new Promise((resolve) => (this.#deliver = resolve));
  }
}
