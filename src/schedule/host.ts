import { SearchError } from '../base/errors.js';
import { ThreadGroup, type WorkerThread } from '../base/thread-group.js';
import { HostedSearch, type HostInput } from './hosted/hosted-search.js';
import type { HostEvent } from './hosted/protocol.js';
import type { Plan } from './plan.js';
import { CANCEL_GRACE_MS, IDLE_HOST_THREADS, MOST_HOST_THREADS } from './tuning.js';

export type { HostEvent, HostInput };

export interface HostOptions {
  readonly signal?: AbortSignal;
  /** Is read in place of standard input. */
  readonly input?: HostInput;
}

/**
 * Runs searches in threads of their own, which stay warm between searches. A search goes no faster than its events are
 * taken. It is cancelled by leaving the loop over them, or by its signal.
 */
export class SearchHost<Request = Plan> {
  readonly #group: ThreadGroup;
  /** Each settles when its thread has left its last search. */
  readonly #idle: Promise<WorkerThread>[] = [];
  readonly #running = new Map<WorkerThread, HostedSearch>();
  #isClosed = false;

  /** `script` is a file of the package that running `serveHost`. */
  constructor(script = 'dist/host-worker.cjs') {
    this.#group = new ThreadGroup(script, MOST_HOST_THREADS);
  }

  async *search(request: Request, options: HostOptions = {}): AsyncGenerator<HostEvent, void> {
    for await (const events of this.eventBatches(request, options)) {
      for (const event of events) {
        options.signal?.throwIfAborted();
        yield event;
      }
    }
  }

  /** The same events, many at a time. */
  async *eventBatches(request: Request, { signal, input }: HostOptions = {}): AsyncGenerator<HostEvent[], void> {
    const search = await this.#begin(request, input, signal);
    const abort = (): void => search.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      for (;;) {
        const events = await search.next();
        const isLast = events.at(-1)?.kind === 'done';
        if (isLast) search.end();
        yield events;
        if (isLast) return;
      }
    } finally {
      signal?.removeEventListener('abort', abort);
      search.end();
    }
  }

  /** Stops the threads. Searches that still run, and any later ones, reject. */
  close(): void {
    this.#isClosed = true;
    for (const search of this.#running.values()) search.end(closedError());
    this.#idle.length = 0;
    void this.#group.stopAll();
  }

  async #begin(request: Request, input: HostInput | undefined, signal: AbortSignal | undefined): Promise<HostedSearch> {
    signal?.throwIfAborted();
    const idle = await this.#idle.shift();
    const thread = this.#isClosed || idle?.isAlive ? idle : await this.#start();
    if (this.#isClosed || thread === undefined) {
      thread?.stop();
      throw closedError();
    }
    try {
      const search = new HostedSearch(thread, request, input, () => this.#release(thread));
      this.#running.set(thread, search);
      return search;
    } catch (error) {
      this.#release(thread);
      throw error;
    }
  }

  async #start(): Promise<WorkerThread> {
    const thread: WorkerThread = await this.#group.start((error) => this.#running.get(thread)?.end(error));
    return thread;
  }

  #release(thread: WorkerThread): void {
    this.#running.delete(thread);
    if (this.#isClosed) return;
    // A search that waits for a place in the group gets one only when a thread exits.
    if (this.#idle.length === IDLE_HOST_THREADS || this.#group.isFull) thread.stop();
    else this.#idle.push(thread.waitOrStop(CANCEL_GRACE_MS).then(() => thread));
  }
}

function closedError(): SearchError {
  return new SearchError('the searcher is closed');
}
