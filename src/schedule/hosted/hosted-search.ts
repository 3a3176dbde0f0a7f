import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { WorkerThread } from '../../base/thread-group.js';
import { EVENT_BATCHES_IN_FLIGHT, INPUT_CHUNK_BYTES } from '../tuning.js';
import { CREDIT, unpackFailure } from './protocol.js';
import type { Failure, HostEvent, HostAssignment, EventBatch, ToCaller, ToHost } from './protocol.js';

export type HostInput = Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The caller's end of one hosted search. */
export class HostedSearch {
  readonly #port: MessagePort;
  readonly #credit = new Int32Array(new SharedArrayBuffer(4)).fill(EVENT_BATCHES_IN_FLIGHT);
  readonly #arrived: (EventBatch | Failure)[] = [];
  readonly #input: AsyncGenerator<Uint8Array> | undefined;
  readonly #onEnd: () => void;
  #ending: { readonly reason: unknown } | undefined;
  #wake: (() => void) | undefined;

  /** `onEnd` comes once, when the thread has been told to drop the search. */
  constructor(thread: WorkerThread, request: unknown, input: HostInput | undefined, onEnd: () => void) {
    const { port1, port2: port } = new MessageChannel();
    const assignment: HostAssignment<unknown> = { request, hasInput: input !== undefined, port, credit: this.#credit };
    thread.assign(assignment, [port]);
    this.#input = input && slices(input);
    this.#onEnd = onEnd;
    this.#port = port1.on('message', (message: ToCaller) => this.#receive(message));
    this.#port.unref();
  }

  /** The events of the next batch. The process is kept alive only while someone waits here. */
  async next(): Promise<HostEvent[]> {
    // If a batch is always ready, the event loop would otherwise never get a turn.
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
    Atomics.store(this.#credit, CREDIT, -1);
    Atomics.notify(this.#credit, CREDIT);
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

  #unpack({ events, bytes }: EventBatch): HostEvent[] {
    Atomics.add(this.#credit, CREDIT, 1);
    Atomics.notify(this.#credit, CREDIT);
    let at = 0;
    return events.map((event) => {
      if (typeof event !== 'number') return event;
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
