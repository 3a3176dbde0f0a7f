// The side of a hosted search that runs in the host's thread.
import { parentPort, type MessagePort } from 'node:worker_threads';
import type { Destination } from '../../output/destination.js';
import type { SearchHooks, SearchResult } from '../hooks.js';
import { SEARCH_WORKER } from '../job.js';
import { Pool } from '../threads/pool.js';
import { dieOf } from '../threads/thread.js';
import { CREDIT, packFailure, type HostEvent, type Order, type ToCaller, type ToHost } from './protocol.js';

/** Small enough that the caller deals with a parcel in a millisecond or two. */
const PARCEL_BYTES = 64 << 10;
const PARCEL_EVENTS = 512;

export type Execute<Request> = (
  request: Request,
  destination: Destination,
  hooks: SearchHooks,
) => Promise<SearchResult>;

/** Makes this thread a host. */
export function serveHost<Request>(execute: Execute<Request>): void {
  const pool = new Pool(SEARCH_WORKER);
  let orders = 0;
  parentPort?.on('message', (order: Order<Request>) => {
    fill(order, execute, { pool, isOneOfMany: ++orders > 1 }).then(() => parentPort?.postMessage(undefined), dieOf);
  });
}

async function fill<Request>(
  order: Order<Request>,
  execute: Execute<Request>,
  crew: Pick<SearchHooks, 'pool' | 'isOneOfMany'>,
): Promise<void> {
  const courier = new Courier(order.port, order.cells);
  if (courier.isCancelled) return;
  const hooks: SearchHooks = {
    warn: (warning) => courier.add({ kind: 'warning', warning }),
    notify: (warning) => courier.add({ kind: 'notice', warning }),
    opened: (source) => courier.add({ kind: 'source', source: { ...source } }),
    progress(totals) {
      courier.add({ kind: 'progress', totals });
      courier.send();
    },
    beforeWait: () => courier.send(),
    isCancelled: () => courier.isCancelled,
    lineBuffered: true,
    input: order.hasInput ? receiveInput(order.port, courier) : undefined,
    ...crew,
  };
  try {
    courier.add({ kind: 'done', result: await execute(order.request, courier, hooks) });
    courier.send();
  } catch (error) {
    courier.send();
    order.port.postMessage(packFailure(error));
  }
}

async function* receiveInput(port: MessagePort, courier: Courier): AsyncGenerator<Uint8Array> {
  let deliver: ((chunk: ToHost) => void) | undefined;
  port.on('message', (chunk: ToHost) => deliver?.(chunk));
  port.on('close', () => deliver?.(undefined));
  const request = (): Promise<ToHost> => {
    port.postMessage({ kind: 'wants-input' } satisfies ToCaller);
    return new Promise((resolve) => (deliver = resolve));
  };
  // The next chunk travels while this one is searched.
  for (let next = request(), chunk; !courier.isCancelled && (chunk = await next);) {
    next = request();
    yield chunk;
  }
}

/** Gathers events into parcels. It sleeps while the caller has enough of them, which holds up the whole search. */
class Courier implements Destination {
  readonly #port: MessagePort;
  readonly #cells: Int32Array;
  readonly #bytes = new Uint8Array(PARCEL_BYTES);
  #length = 0;
  #events: (HostEvent | number)[] = [];
  #hasSentOutput = false;

  constructor(port: MessagePort, cells: Int32Array) {
    this.#port = port;
    this.#cells = cells;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.#cells, CREDIT) < 0;
  }

  add(event: HostEvent | number): void {
    if (this.#events.push(event) >= PARCEL_EVENTS) this.send();
  }

  write(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0 && !this.isCancelled;) {
      const piece = rest.subarray(0, PARCEL_BYTES - this.#length);
      this.#bytes.set(piece, this.#length);
      this.#length += piece.length;
      this.add(piece.length);
      if (this.#length === PARCEL_BYTES) this.send();
      rest = rest.subarray(piece.length);
    }
    // Someone may be watching for the first result.
    if (!this.#hasSentOutput) this.send();
    this.#hasSentOutput = true;
  }

  send(): void {
    if (this.#events.length === 0) return;
    while (Atomics.load(this.#cells, CREDIT) === 0) Atomics.wait(this.#cells, CREDIT, 0);
    if (Atomics.sub(this.#cells, CREDIT, 1) > 0) {
      const bytes = this.#bytes.slice(0, this.#length);
      this.#port.postMessage({ kind: 'parcel', events: this.#events, bytes } satisfies ToCaller, [bytes.buffer]);
    }
    this.#events = [];
    this.#length = 0;
  }
}
