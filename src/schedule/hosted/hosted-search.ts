import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { nextTurn } from '../../base/event-loop.js';
import { uptimeMs } from '../../base/system.js';
import { EVENT_BATCHES_IN_FLIGHT, INPUT_CHUNK_BYTES, SLICE_MS } from '../tuning.js';
import { CREDIT, HAS_BEGUN, IS_CANCELLED, unpackFailure } from './protocol.js';
import type { Failure, HostEvent, HostAssignment, EventBatch, ToCaller, ToHost } from './protocol.js';

export type HostInput = Uint8Array | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

interface Work extends Pick<HostAssignment<unknown>, 'request' | 'maxThreads' | 'turnsTaken'> {
  readonly input: HostInput | undefined;
  readonly signal: AbortSignal | undefined;
}

/** The caller's end of one hosted search. */
export class HostedSearch<Result> {
  /** `next` has given the last events. */
  isDone = false;
  readonly #work: Work;
  readonly #channel = new MessageChannel();
  readonly #port: MessagePort = this.#channel.port1;
  readonly #cells = new Int32Array(new SharedArrayBuffer(12));
  readonly #arrived: (EventBatch | Failure)[] = [];
  readonly #input: AsyncGenerator<Uint8Array> | undefined;
  readonly #abort = (): void => this.end(this.#work.signal?.reason);
  #onLeave: ((wasCancelled: boolean) => void) | undefined;
  #ending: { readonly reason: unknown } | undefined;
  #wake: (() => void) | undefined;
  #sliceEnd = uptimeMs() + SLICE_MS;

  /** `onLeave` comes once, when the host has finished the search or has been told to drop it. */
  constructor(work: Work, onLeave: (wasCancelled: boolean) => void) {
    this.#work = work;
    this.#onLeave = onLeave;
    this.#cells[CREDIT] = EVENT_BATCHES_IN_FLIGHT;
    this.#input = work.input && slices(work.input);
    this.#port.on('message', (message: ToCaller) => this.#receive(message)).unref();
    work.signal?.addEventListener('abort', this.#abort);
  }

  get awaitsHost(): boolean {
    return !this.#ending && Atomics.load(this.#cells, HAS_BEGUN) === 0;
  }

  /** Hands the search to a host, unless it has ended while it waited for one. */
  assign(send: (assignment: HostAssignment<unknown>) => void): void {
    const { request, maxThreads, turnsTaken, input } = this.#work;
    if (this.#ending) return;
    send({
      request,
      maxThreads,
      turnsTaken,
      hasInput: input !== undefined,
      port: this.#channel.port2,
      cells: this.#cells,
    });
  }

  /** The events of the next batch. The process is kept alive only while someone waits here. */
  async next(): Promise<HostEvent<Result>[]> {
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
    const message = this.#arrived.shift() as EventBatch | Failure;
    if (message.kind === 'failure') throw unpackFailure(message);
    this.isDone = isLast(message);
    return this.#unpack(message);
  }

  /** Stops the search, if it still runs. From now on `next` rejects with `reason`. */
  end(reason?: unknown): void {
    if (this.#ending) return;
    this.#ending = { reason };
    this.#arrived.length = 0;
    Atomics.store(this.#cells, IS_CANCELLED, 1);
    this.#addCredit();
    this.#work.signal?.removeEventListener('abort', this.#abort);
    this.#wake?.();
    this.#leave(true);
  }

  #leave(wasCancelled: boolean): void {
    this.#port.close();
    this.#input?.return(undefined).catch(() => undefined);
    this.#onLeave?.(wasCancelled);
    this.#onLeave = undefined;
  }

  #receive(message: ToCaller): void {
    if (message.kind !== 'wants-input') {
      this.#arrived.push(message);
      if (isLast(message)) this.#leave(false);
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

  /** Wakes the search, if it waits for credit. */
  #addCredit(): void {
    Atomics.add(this.#cells, CREDIT, 1);
    Atomics.notify(this.#cells, CREDIT);
  }

  #unpack({ events, bytes }: EventBatch): HostEvent<Result>[] {
    this.#addCredit();
    let at = 0;
    return events.map((event) => {
      if (typeof event !== 'number')
        return event.kind === 'question'
          ? { ...event, answer: (value) => this.#reply(value) }
          : (event as HostEvent<Result>);
      at += event;
      return { kind: 'output', bytes: Buffer.from(bytes.buffer, at - event, event) };
    });
  }
}

function isLast(message: EventBatch | Failure): boolean {
  if (message.kind === 'failure') return true;
  const last = message.events.at(-1);
  return typeof last === 'object' && last.kind === 'done';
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
