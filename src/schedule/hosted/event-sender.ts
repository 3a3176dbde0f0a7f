import type { MessagePort } from 'node:worker_threads';
import { nextTurn, waitOnCell } from '../../base/event-loop.js';
import { uptimeMs } from '../../base/system.js';
import type { Destination } from '../../output/destination.js';
import { EVENT_BATCH_BYTES, EVENTS_PER_BATCH, SLICE_MS } from '../tuning.js';
import { CREDIT, type EventBatch, IS_CANCELLED, type ToCaller } from './protocol.js';

/** Gathers events into batches. It sleeps while it has no credit, which pauses the whole search. */
export class EventSender implements Destination {
  protected readonly cells: Int32Array;
  readonly #port: MessagePort;
  readonly #bytes = new Uint8Array(EVENT_BATCH_BYTES);
  #length = 0;
  #events: EventBatch['events'][number][] = [];
  #hasSentOutput = false;

  constructor(port: MessagePort, cells: Int32Array) {
    this.#port = port;
    this.cells = cells;
  }

  get isCancelled(): boolean {
    return Atomics.load(this.cells, IS_CANCELLED) !== 0;
  }

  add(event: EventBatch['events'][number]): void {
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
    this.waitForCredit();
    Atomics.sub(this.cells, CREDIT, 1);
    if (!this.isCancelled) {
      const bytes = this.#bytes.slice(0, this.#length);
      this.#port.postMessage({ kind: 'events', events: this.#events, bytes } satisfies ToCaller, [bytes.buffer]);
    }
    this.#events = [];
    this.#length = 0;
  }

  protected waitForCredit(): void {
    while (Atomics.load(this.cells, CREDIT) === 0 && !this.isCancelled) Atomics.wait(this.cells, CREDIT, 0);
  }
}

/** For a search on the caller's own thread, which must not sleep. It overdraws its credit, and waits at the next pause. */
export class SameThreadSender extends EventSender {
  #sliceEnd = uptimeMs() + SLICE_MS;

  /** Returns undefined if the search may go straight on. */
  pause(): Promise<void> | undefined {
    return uptimeMs() < this.#sliceEnd && this.cells[CREDIT] > 0 ? undefined : this.#giveWay();
  }

  protected override waitForCredit(): void {
    // `pause` does that.
  }

  async #giveWay(): Promise<void> {
    await nextTurn();
    for (let credit; (credit = this.cells[CREDIT]) <= 0 && !this.isCancelled;) {
      await waitOnCell(this.cells, CREDIT, credit);
    }
    this.#sliceEnd = uptimeMs() + SLICE_MS;
  }
}
