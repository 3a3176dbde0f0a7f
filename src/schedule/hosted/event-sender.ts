import type { MessagePort } from 'node:worker_threads';
import type { Destination } from '../../output/destination.js';
import { copyShared } from '../copy-shared.js';
import { EVENT_BATCH_BYTES, EVENTS_PER_BATCH, SMALL_EVENT_BATCH_BYTES } from '../tuning.js';
import { CREDIT, type EventBatch, IS_CANCELLED } from './protocol.js';

/** Gathers events into batches. It never waits: a search that overdraws its credit waits at its next pause. */
export class EventSender implements Destination {
  readonly #port: MessagePort;
  readonly #cells: Int32Array;
  readonly #bytes = Buffer.allocUnsafeSlow(EVENT_BATCH_BYTES);
  #length = 0;
  #events: EventBatch['events'][number][] = [];
  /** Batches start small and grow: a person may be waiting for the first results, and may want no more. */
  #bytesToSend = 1;

  constructor(port: MessagePort, cells: Int32Array) {
    this.#port = port;
    this.#cells = cells;
  }

  add(event: EventBatch['events'][number]): void {
    if (this.#events.push(event) >= EVENTS_PER_BATCH) this.send();
  }

  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const length = Math.min(bytes.length - done, EVENT_BATCH_BYTES - this.#length);
      copyShared(length === bytes.length ? bytes : bytes.subarray(done, done + length), this.#bytes, this.#length);
      this.#length += length;
      done += length;
      const earlier = typeof this.#events.at(-1) === 'number' ? (this.#events.pop() as number) : 0;
      this.add(earlier + length);
      if (this.#length === EVENT_BATCH_BYTES) this.send();
    }
    if (this.#length < this.#bytesToSend) return;
    this.#bytesToSend = Math.max(SMALL_EVENT_BATCH_BYTES, 2 * this.#bytesToSend);
    this.send();
  }

  /** `transferred` are buffers within the events, which are moved and not copied. */
  send(transferred: readonly ArrayBuffer[] = []): void {
    if (this.#events.length > 0 && Atomics.load(this.#cells, IS_CANCELLED) === 0) {
      const bytes = new Uint8Array(this.#bytes.subarray(0, this.#length));
      const batch: EventBatch = { events: this.#events, bytes };
      Atomics.sub(this.#cells, CREDIT, 1);
      this.#port.postMessage(batch, [bytes.buffer, ...transferred]);
    }
    this.#events = [];
    this.#length = 0;
  }
}
