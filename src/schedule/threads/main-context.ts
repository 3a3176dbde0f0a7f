import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import type { Collector, Listener, Note, TaskContext } from './task.js';

/** What the main thread must see to while it processes a file. */
export interface Duties {
  /** Returns false if the file in hand is no longer wanted. */
  attend(): boolean;
  /** Gives up on the batch in hand, for now. */
  putOff(): void;
}

/** The context of the main thread's task. It leads straight to the collector, unless the batch must wait its turn. */
export class MainContext implements TaskContext {
  listener: Listener;
  /** Undefined while the main thread works alone. */
  duties: Duties | undefined;
  readonly #collector: Collector;

  constructor(collector: Collector) {
    this.listener = this.#collector = collector;
  }

  open(source: Source): void {
    this.listener.open(source);
  }

  write(bytes: Uint8Array): void {
    this.listener.write(bytes);
  }

  note(note: Note): void {
    this.listener.note(note);
  }

  endSource(summary: Summary, sources?: number): void {
    this.listener.endSource(summary, sources);
  }

  isCancelled(): boolean {
    this.#collector.checkpoint();
    return this.duties?.attend() === false || this.#collector.isDone;
  }

  beforeWait(): void {
    this.#collector.beforeWait();
  }

  mayWaitLonger(): boolean {
    this.duties?.putOff();
    return false;
  }
}
