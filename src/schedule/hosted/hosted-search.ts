import { MessageChannel } from 'node:worker_threads';
import { nextTurn } from '../../base/event-loop.js';
import { uptimeMs } from '../../base/system.js';
import { EVENT_BATCHES_IN_FLIGHT, INPUT_CHUNK_BYTES, SLICE_MS } from '../tuning.js';
import { CREDIT, HAS_BEGUN, IS_CANCELLED, unpackFailure } from './protocol.js';
import type { EventBatch, HostAssignment, HostEvent, ToCaller } from './protocol.js';

export interface HostedOptions {
  readonly signal?: AbortSignal;
  /** Is read in place of standard input. */
  readonly input?: AsyncIterable<Uint8Array>;
}

type Work = Pick<HostAssignment<unknown>, 'request' | 'maxThreads' | 'turnsTaken'>;

/** Ends the search of a generator that nobody can resume any more. */
const dropped = new FinalizationRegistry<{ end(): void }>((search) => search.end());

/** The caller's end of one hosted search. */
export class HostedSearch<Result> {
  readonly #work: Work;
  readonly #signal: AbortSignal | undefined;
  readonly #channel = new MessageChannel();
  readonly #port = this.#channel.port1;
  readonly #cells = new Int32Array(new SharedArrayBuffer(12));
  readonly #arrived: EventBatch[] = [];
  readonly #input: AsyncGenerator<Uint8Array> | undefined;
  readonly #abort = (): void => this.end(this.#signal?.reason);
  #onLeave: ((wasCancelled: boolean) => void) | undefined;
  #ending: { readonly reason: unknown } | undefined;
  #wake: (() => void) | undefined;
  #sliceEnd = uptimeMs() + SLICE_MS;

  /** `onLeave` comes once, when the host has finished the search or has been told to drop it. */
  constructor(work: Work, { signal, input }: HostedOptions, onLeave: (wasCancelled: boolean) => void) {
    this.#work = work;
    this.#signal = signal;
    this.#onLeave = onLeave;
    this.#cells[CREDIT] = EVENT_BATCHES_IN_FLIGHT;
    this.#input = input && slices(input);
    this.#port.on('message', (message: ToCaller) => this.#receive(message)).unref();
    signal?.addEventListener('abort', this.#abort);
  }

  get awaitsHost(): boolean {
    return !this.#ending && Atomics.load(this.#cells, HAS_BEGUN) === 0;
  }

  /** Hands the search to a host, unless it has ended while it waited for one. */
  assign(send: (assignment: HostAssignment<unknown>) => void): void {
    if (this.#ending) return;
    send({ ...this.#work, hasInput: this.#input !== undefined, port: this.#channel.port2, cells: this.#cells });
  }

  /** Leaving the loop over them ends the search, and so does dropping it. */
  async *events(): AsyncGenerator<HostEvent<Result>, void> {
    // Only this generator refers to it.
    const token = {};
    dropped.register(token, this, token);
    try {
      for (;;) {
        const { events, bytes } = await this.#nextBatch();
        let at = 0;
        for (const event of events) {
          if (this.#ending) throw this.#ending.reason;
          if (typeof event === 'number') {
            yield { kind: 'output', bytes: Buffer.from(bytes.buffer, at, event) };
            at += event;
          } else if (event.kind === 'failure') throw unpackFailure(event);
          else if (event.kind === 'question') yield { ...event, answer: (value) => this.#port.postMessage(value) };
          else if (event.kind === 'done') return yield event as HostEvent<Result>;
          else yield event;
        }
      }
    } finally {
      dropped.unregister(token);
      this.end();
    }
  }

  /** Stops the search, if it still runs. From now on `events` throws `reason`. */
  end(reason?: unknown): void {
    if (this.#ending) return;
    this.#ending = { reason };
    this.#arrived.length = 0;
    Atomics.store(this.#cells, IS_CANCELLED, 1);
    this.#addCredit();
    this.#signal?.removeEventListener('abort', this.#abort);
    this.#wake?.();
    this.#leave(true);
  }

  /** The process is kept alive only while someone waits here. */
  async #nextBatch(): Promise<EventBatch> {
    while (this.#arrived.length === 0 && !this.#ending) {
      this.#port.ref();
      await new Promise<void>((resolve) => (this.#wake = resolve));
      this.#port.unref();
    }
    // While batches keep coming, the event loop would otherwise never get a turn.
    if (uptimeMs() >= this.#sliceEnd) {
      await nextTurn();
      this.#sliceEnd = uptimeMs() + SLICE_MS;
    }
    if (this.#ending) throw this.#ending.reason;
    this.#addCredit();
    return this.#arrived.shift() as EventBatch;
  }

  #leave(wasCancelled: boolean): void {
    this.#port.close();
    this.#input?.return(undefined).catch(() => undefined);
    this.#onLeave?.(wasCancelled);
    this.#onLeave = undefined;
  }

  #receive(message: ToCaller): void {
    if (message !== 'wants-input') {
      this.#arrived.push(message);
      if (isLast(message)) this.#leave(false);
      return this.#wake?.();
    }
    this.#input?.next().then(
      ({ value }) => this.#port.postMessage(value),
      (error: unknown) => this.end(error),
    );
  }

  /** Wakes the search, if it waits for credit. */
  #addCredit(): void {
    Atomics.add(this.#cells, CREDIT, 1);
    Atomics.notify(this.#cells, CREDIT);
  }
}

function isLast({ events }: EventBatch): boolean {
  const last = events.at(-1);
  return typeof last === 'object' && (last.kind === 'done' || last.kind === 'failure');
}

/** Copies each slice that is not shared memory, since posting a view would copy the whole buffer behind it. */
async function* slices(input: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of input) {
    for (let at = 0; at < chunk.length; at += INPUT_CHUNK_BYTES) {
      const slice = chunk.subarray(at, at + INPUT_CHUNK_BYTES);
      yield slice.buffer instanceof SharedArrayBuffer ? slice : new Uint8Array(slice);
    }
  }
}
