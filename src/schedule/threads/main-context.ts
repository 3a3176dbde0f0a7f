import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import type { Collector, Listener, Note, TaskContext } from './task.js';

/** What the main thread must keep doing for its workers while it processes a file itself. */
export interface Coordination {
  /** The current batch has been deferred, so its task should drop it. */
  readonly isDeferring: boolean;
  /** Passes the results that are ready to the collector, and refills the queue. */
  mergeAndPost(): void;
  /** Gives up the current batch, to process it again in its turn. */
  deferBatch(): void;
}

/** The context of the main thread's task. */
export class MainContext implements TaskContext {
  /** The collector, or a recorder while the batch is ahead of its turn. */
  listener: Listener;
  /** Undefined while the main thread works alone. */
  coordination: Coordination | undefined;
  /** A task may not repeat a `notice-once`, so these are kept in case their batch is deferred and its records dropped. */
  readonly onceOnlyNotes: Note[] = [];
  readonly #collector: Collector;

  constructor(collector: Collector) {
    this.listener = this.#collector = collector;
  }

  get countLeft(): number | undefined {
    return this.listener === this.#collector ? this.#collector.countLeft : undefined;
  }

  open(source: Source): void {
    this.listener.open(source);
  }

  write(bytes: Uint8Array): void {
    this.listener.write(bytes);
  }

  note(note: Note): void {
    if (note.kind === 'notice-once') this.onceOnlyNotes.push(note);
    this.listener.note(note);
  }

  endSource(summary: Summary, sources?: number): void {
    this.listener.endSource(summary, sources);
  }

  checkpoint(): void {
    this.#collector.checkpoint();
    this.coordination?.mergeAndPost();
  }

  isCancelled(): boolean {
    return this.coordination?.isDeferring === true || this.#collector.isDone;
  }

  beforeWait(): void {
    this.#collector.beforeWait();
  }

  afterTimeout(): void {
    this.coordination?.deferBatch();
  }
}
