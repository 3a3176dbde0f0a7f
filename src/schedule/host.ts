import { SearchError } from '../base/errors.js';
import { keepingAlive } from '../base/event-loop.js';
import { ThreadGroup, ThreadStartError, type WorkerThread } from '../base/thread-group.js';
import { HostedSearch, type HostInput } from './hosted/hosted-search.js';
import type { HostEvent } from './hosted/protocol.js';
import { SameThreadHost } from './hosted/same-thread-host.js';
import type { Plan } from './plan.js';
import { CANCEL_GRACE_MS, IDLE_HOST_THREADS, MAX_HOST_THREADS } from './tuning.js';

export type { HostEvent, HostInput };

export interface HostOptions {
  readonly signal?: AbortSignal;
  /** Is read in place of standard input. */
  readonly input?: HostInput;
  /** Is called once the host has left the search, which after a cancellation may be later than the loop's end. */
  readonly onLeft?: () => void;
}

type Host = WorkerThread | SameThreadHost;

/**
 * Runs searches in threads of their own, which stay warm between searches. A search goes no faster than its events are
 * taken. It is cancelled by leaving the loop over them, or by its signal. Where no thread can start, it runs on this one.
 */
export class SearchHost<Request = Plan> {
  readonly #script: string;
  readonly #group: ThreadGroup;
  /** Each settles when its thread has left its last search. */
  readonly #idle: Promise<WorkerThread>[] = [];
  readonly #running = new Map<Host, HostedSearch>();
  #isClosed = false;

  /** `script` is a file of the package that calls `serveHost`. */
  constructor(script = 'dist/host-worker.cjs') {
    this.#script = script;
    this.#group = new ThreadGroup(script, MAX_HOST_THREADS);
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
  async *eventBatches(request: Request, options: HostOptions = {}): AsyncGenerator<HostEvent[], void> {
    options.signal?.throwIfAborted();
    let host: Host | undefined;
    try {
      try {
        host = await this.#acquire();
        yield* this.#run(host, request, options);
      } catch (error) {
        // This comes before any event, and before any input is read.
        if (!(error instanceof ThreadStartError)) throw error;
        host = new SameThreadHost(this.#script);
        yield* this.#run(host, request, options);
      }
    } finally {
      void host?.idle.then(options.onLeft);
    }
  }

  /** Stops the threads. Searches that still run, and any later ones, reject. */
  close(): void {
    this.#isClosed = true;
    for (const search of this.#running.values()) search.end(closedError());
    this.#idle.length = 0;
    void this.#group.stopAll();
  }

  async #acquire(): Promise<WorkerThread> {
    const idle = await this.#idle.shift();
    if (idle?.isAlive) return idle;
    if (this.#isClosed) throw closedError();
    const thread: WorkerThread = await keepingAlive(
      this.#group.start((error) => this.#running.get(thread)?.end(error)),
    );
    return thread;
  }

  async *#run(host: Host, request: Request, { signal, input }: HostOptions): AsyncGenerator<HostEvent[], void> {
    const search = this.#begin(host, request, input);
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

  #begin(host: Host, request: Request, input: HostInput | undefined): HostedSearch {
    if (this.#isClosed) {
      host.stop();
      throw closedError();
    }
    try {
      const search = new HostedSearch(host, request, input, () => this.#release(host));
      this.#running.set(host, search);
      return search;
    } catch (error) {
      this.#release(host);
      throw error;
    }
  }

  #release(host: Host): void {
    this.#running.delete(host);
    if (this.#isClosed || host instanceof SameThreadHost) return;
    // A search that waits for a place in the group gets one only when a thread exits.
    if (this.#idle.length === IDLE_HOST_THREADS || this.#group.isFull) host.stop();
    else this.#idle.push(host.waitOrStop(CANCEL_GRACE_MS).then(() => host));
  }
}

function closedError(): SearchError {
  return new SearchError('the searcher is closed');
}
