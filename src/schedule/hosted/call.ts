import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Thread } from '../threads/thread.js';
import { CREDIT, PARCELS_IN_FLIGHT, unpackFailure } from './protocol.js';
import type { Failure, HostEvent, Order, Parcel, ToCaller, ToHost } from './protocol.js';

export type HostInput = Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Copying this much does not hold up the event loop. */
const INPUT_CHUNK_BYTES = 1 << 20;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The caller's end of one hosted search. */
export class Call {
  readonly #port: MessagePort;
  readonly #cells = new Int32Array(new SharedArrayBuffer(4)).fill(PARCELS_IN_FLIGHT);
  readonly #arrived: (Parcel | Failure)[] = [];
  readonly #input: AsyncGenerator<Uint8Array> | undefined;
  readonly #onEnd: () => void;
  #ending: { readonly reason: unknown } | undefined;
  #wake: (() => void) | undefined;

  /** `onEnd` comes once, when the thread has been told to drop the search. */
  constructor(thread: Thread, request: unknown, input: HostInput | undefined, onEnd: () => void) {
    const { port1, port2: port } = new MessageChannel();
    const order: Order<unknown> = { request, hasInput: input !== undefined, port, cells: this.#cells };
    thread.assign(order, [port]);
    this.#input = input && slices(input);
    this.#onEnd = onEnd;
    this.#port = port1.on('message', (message: ToCaller) => this.#receive(message));
    this.#port.unref();
  }

  /** The events of the next parcel. The process is kept alive only while someone waits here. */
  async next(): Promise<HostEvent[]> {
    // With parcels always at hand, the event loop would otherwise never get a turn.
    if (this.#arrived.length > 0) await new Promise(setImmediate);
    for (;;) {
      this.throwIfEnded();
      const message = this.#arrived.shift();
      if (message?.kind === 'failure') throw unpackFailure(message);
      if (message !== undefined) return this.#unpack(message);
      const keepAlive = setInterval(() => undefined, LONGEST_TIMER_MS);
      await new Promise<void>((resolve) => (this.#wake = resolve));
      clearInterval(keepAlive);
      await new Promise(setImmediate);
    }
  }

  throwIfEnded(): void {
    if (this.#ending) throw this.#ending.reason;
  }

  /** Stops the search, if it still runs. From now on `next` rejects with `reason`. */
  end(reason?: unknown): void {
    if (this.#ending) return;
    this.#ending = { reason };
    Atomics.store(this.#cells, CREDIT, -1);
    Atomics.notify(this.#cells, CREDIT);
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
      ({ done, value }) => this.#port.postMessage((done ? undefined : value) satisfies ToHost),
      (error: unknown) => this.end(error),
    );
  }

  #unpack({ events, bytes }: Parcel): HostEvent[] {
    Atomics.add(this.#cells, CREDIT, 1);
    Atomics.notify(this.#cells, CREDIT);
    let at = 0;
    return events.map((event) => {
      if (typeof event !== 'number') return event;
      at += event;
      return { kind: 'output', bytes: Buffer.from(bytes.buffer, at - event, event) };
    });
  }
}

/** A message would copy the whole buffer that a chunk is a view of, unless that is shared. */
async function* slices(input: HostInput): AsyncGenerator<Uint8Array> {
  for await (const chunk of input instanceof Uint8Array ? [input] : input) {
    for (let at = 0; at < chunk.length; at += INPUT_CHUNK_BYTES) {
      const slice = chunk.subarray(at, at + INPUT_CHUNK_BYTES);
      yield slice.buffer instanceof SharedArrayBuffer ? slice : new Uint8Array(slice);
    }
  }
}
