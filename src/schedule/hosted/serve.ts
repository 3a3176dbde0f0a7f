// The side of a hosted search that runs in the host's thread.
import type { MessagePort } from 'node:worker_threads';
import type { Destination } from '../../output/destination.js';
import type { SearchHooks, SearchResult } from '../hooks.js';
import { SEARCH_WORKER } from '../job.js';
import { answerJobs } from '../threads/serve.js';
import { WorkerPool } from '../threads/worker-pool.js';
import { EVENT_BATCH_BYTES, EVENTS_PER_BATCH } from '../tuning.js';
import { CREDIT, packFailure, type HostEvent, type HostAssignment, type ToCaller, type ToHost } from './protocol.js';

export type Execute<Request> = (
  request: Request,
  destination: Destination,
  hooks: SearchHooks,
) => Promise<SearchResult>;

/** Makes this thread a host. */
export function serveHost<Request>(execute: Execute<Request>): void {
  const pool = new WorkerPool(SEARCH_WORKER);
  let searches = 0;
  answerJobs((assignment: HostAssignment<Request>) =>
    runAssignment(assignment, execute, { pool, expectsMoreSearches: ++searches > 1 }),
  );
}

async function runAssignment<Request>(
  assignment: HostAssignment<Request>,
  execute: Execute<Request>,
  workers: Pick<SearchHooks, 'pool' | 'expectsMoreSearches'>,
): Promise<void> {
  const sender = new EventSender(assignment.port, assignment.credit);
  if (sender.isCancelled) return;
  const hooks: SearchHooks = {
    warn: (warning) => sender.add({ kind: 'warning', warning }),
    notify: (warning) => sender.add({ kind: 'notice', warning }),
    opened: (source) => sender.add({ kind: 'source', source: { ...source } }),
    progress(totals) {
      sender.add({ kind: 'progress', totals });
      sender.send();
    },
    beforeWait: () => sender.send(),
    isCancelled: () => sender.isCancelled,
    lineBuffered: true,
    input: assignment.hasInput ? receiveInput(assignment.port, sender) : undefined,
    ...workers,
  };
  try {
    sender.add({ kind: 'done', result: await execute(assignment.request, sender, hooks) });
    sender.send();
  } catch (error) {
    sender.send();
    assignment.port.postMessage(packFailure(error));
  }
}

async function* receiveInput(port: MessagePort, sender: EventSender): AsyncGenerator<Uint8Array> {
  let deliver: ((chunk: ToHost) => void) | undefined;
  port.on('message', (chunk: ToHost) => deliver?.(chunk));
  port.on('close', () => deliver?.(undefined));
  const request = (): Promise<ToHost> => {
    port.postMessage({ kind: 'wants-input' } satisfies ToCaller);
    return new Promise((resolve) => (deliver = resolve));
  };
  // Ask for the next chunk before this one is searched, so that the two overlap.
  for (let next = request(), chunk; !sender.isCancelled && (chunk = await next);) {
    next = request();
    yield chunk;
  }
}

/** Gathers events into batches. It sleeps while it has no credit, which pauses the whole search. */
class EventSender implements Destination {
  readonly #port: MessagePort;
  readonly #credit: Int32Array;
  readonly #bytes = new Uint8Array(EVENT_BATCH_BYTES);
  #length = 0;
  #events: (HostEvent | number)[] = [];
  #hasSentOutput = false;

  constructor(port: MessagePort, credit: Int32Array) {
    this.#port = port;
    this.#credit = credit;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.#credit, CREDIT) < 0;
  }

  add(event: HostEvent | number): void {
    if (this.#events.push(event) >= EVENTS_PER_BATCH) this.send();
  }

  write(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0 && !this.isCancelled;) {
      const piece = rest.subarray(0, EVENT_BATCH_BYTES - this.#length);
      this.#bytes.set(piece, this.#length);
      this.#length += piece.length;
      this.add(piece.length);
      if (this.#length === EVENT_BATCH_BYTES) this.send();
      rest = rest.subarray(piece.length);
    }
    // The first result is sent at once, since a person may be waiting for it.
    if (!this.#hasSentOutput) this.send();
    this.#hasSentOutput = true;
  }

  send(): void {
    if (this.#events.length === 0) return;
    while (Atomics.load(this.#credit, CREDIT) === 0) Atomics.wait(this.#credit, CREDIT, 0);
    if (Atomics.sub(this.#credit, CREDIT, 1) > 0) {
      const bytes = this.#bytes.slice(0, this.#length);
      this.#port.postMessage({ kind: 'events', events: this.#events, bytes } satisfies ToCaller, [bytes.buffer]);
    }
    this.#events = [];
    this.#length = 0;
  }
}
