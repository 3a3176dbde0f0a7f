import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { keepingAlive, nextTurn } from '../../base/event-loop.js';
import { EVENT_BATCHES_IN_FLIGHT, INPUT_CHUNK_BYTES } from '../tuning.js';
import { CREDIT, IS_CANCELLED, unpackFailure } from './protocol.js';
import type { Failure, HostEvent, HostAssignment, EventBatch, ToCaller, ToHost } from './protocol.js';

export type HostInput = Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** What runs a search: a `WorkerThread` or a `SameThreadHost`. */
interface Host {
  assign(assignment: HostAssignment<unknown>, transferred: MessagePort[]): void;
}

/** The caller's end of one hosted search. */
export class HostedSearch {
  readonly #port: MessagePort;
  readonly #cells = new Int32Array(new SharedArrayBuffer(8));
  readonly #arrived: (EventBatch | Failure)[] = [];
  readonly #input: AsyncGenerator<Uint8Array> | undefined;
  readonly #onEnd: () => void;
  #ending: { readonly reason: unknown } | undefined;
  #wake: (() => void) | undefined;

  /** `onEnd` comes once, when the host has been told to drop the search. */
  constructor(host: Host, request: unknown, input: HostInput | undefined, onEnd: () => void) {
    const { port1, port2: port } = new MessageChannel();
    this.#cells[CREDIT] = EVENT_BATCHES_IN_FLIGHT;
    host.assign({ request, hasInput: input !== undefined, port, cells: this.#cells }, [port]);
    this.#input = input && slices(input);
    this.#onEnd = onEnd;
    this.#port = port1.on('message', (message: ToCaller) => this.#receive(message));
    this.#port.unref();
  }

  /** The events of the next batch. The process is kept alive only while someone waits here. */
  async next(): Promise<HostEvent[]> {
    // If a batch is always ready, the event loop would otherwise never get a turn.
    if (this.#arrived.length > 0) await nextTurn();
    for (;;) {
      this.throwIfEnded();
      const message = this.#arrived.shift();
      if (message?.kind === 'failure') throw unpackFailure(message);
      if (message !== undefined) return this.#unpack(message);
      await keepingAlive(new Promise<void>((resolve) => (this.#wake = resolve)));
      await nextTurn();
    }
  }

  throwIfEnded(): void {
    if (this.#ending) throw this.#ending.reason;
  }

  /** Stops the search, if it still runs. From now on `next` rejects with `reason`. */
  end(reason?: unknown): void {
    if (this.#ending) return;
    this.#ending = { reason };
    Atomics.store(this.#cells, IS_CANCELLED, 1);
    this.#addCredit();
    this.#port.close();
    this.#input?.return(undefined).catch(() => undefined);
    this.#wake?.();
    this.#onEnd();
  }

  #receive(message: ToCaller): void {
    if (message.kind !== 'wants-input') {
      this.#arrived.push(message);
      return this.#wake?.();
    }
    this.#input?.next().then(
      ({ done, value }) => this.#reply(done ? undefined : value),
      (error: unknown) => this.end(error),
    );
  }

  #reply(value: unknown): void {
    this.#port.postMessage({ value } satisfies ToHost);
  }

  /** Wakes the host, if it waits for credit. */
  #addCredit(): void {
    Atomics.add(this.#cells, CREDIT, 1);
    Atomics.notify(this.#cells, CREDIT);
  }

  #unpack({ events, bytes }: EventBatch): HostEvent[] {
    this.#addCredit();
    let at = 0;
    return events.map((event) => {
      if (typeof event !== 'number')
        return event.kind === 'question' ? { ...event, answer: (value) => this.#reply(value) } : event;
      at += event;
      return { kind: 'output', bytes: Buffer.from(bytes.buffer, at - event, event) };
    });
  }
}

/** Copies each slice that is not shared memory, since posting a view would copy the whole buffer behind it. */
async function* slices(input: HostInput): AsyncGenerator<Uint8Array> {
  for await (const chunk of input instanceof Uint8Array ? [input] : input) {
    for (let at = 0; at < chunk.length; at += INPUT_CHUNK_BYTES) {
      const slice = chunk.subarray(at, at + INPUT_CHUNK_BYTES);
      yield slice.buffer instanceof SharedArrayBuffer ? slice : new Uint8Array(slice);
    }
  }
}
