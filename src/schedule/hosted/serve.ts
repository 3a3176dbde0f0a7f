// The host's side of a hosted search.
import type { MessagePort } from 'node:worker_threads';
import { IS_OWN_THREAD } from '../../base/thread-group.js';
import type { Destination } from '../../output/destination.js';
import type { SearchHooks } from '../hooks.js';
import { SEARCH_WORKER } from '../job.js';
import { answerJobs } from '../threads/serve.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { EventSender } from './event-sender.js';
import { type HostAssignment, type HostScript, packFailure, type ToCaller, type ToHost } from './protocol.js';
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
export function serveHost<Request>(execute: Execute<Request>): HostScript<Request>['serveHere'] {
  if (IS_OWN_THREAD) {
    const pool = new WorkerPool(SEARCH_WORKER);
    let searches = 0;
    answerJobs((assignment: HostAssignment<Request>) =>
      runAssignment(assignment, execute, {
        pool,
        maxThreads: assignment.maxThreads,
        expectsMoreSearches: ++searches > 1,
      }),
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
  const replies = new Replies(port);
  const hooks: HostHooks = {
    warn: (warning) => sender.add({ kind: 'warning', warning }),
    notify: (warning) => sender.add({ kind: 'notice', warning }),
    errors: { write: (bytes) => sender.add({ kind: 'errors', bytes: new Uint8Array(bytes) }) },
    opened: (source) => sender.add({ kind: 'source', source: { ...source } }),
    progress(totals) {
      sender.add({ kind: 'progress', totals });
      sender.send();
    },
    async ask(question, transferred) {
      sender.add({ kind: 'question', question });
      sender.send(transferred);
      const reply = await replies.next();
      if (reply === undefined) throw new Error('the search was cancelled');
      return reply.value;
    },
    beforeWait: () => sender.send(),
    isCancelled: () => turns.isCancelled,
    pause: () => turns.pause(),
    turns,
    lineBuffered: true,
    input: hasInput ? receiveInput(port, replies) : undefined,
    ...threading,
  };
  try {
    if (!turns.isCancelled) sender.add({ kind: 'done', result: await execute(request, sender, hooks) });
    sender.send();
  } catch (error) {
    sender.send();
    port.postMessage(packFailure(error));
  } finally {
    turns.end();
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
