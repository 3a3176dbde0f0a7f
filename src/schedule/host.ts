import { SearchError } from '../base/errors.js';
import { delay, keepingAlive } from '../base/event-loop.js';
import { ThreadGroup, ThreadStartError, type WorkerThread } from '../base/thread-group.js';
import { loadScript } from '../package-files.js';
import type { SearchResult } from './hooks.js';
import { HostedSearch, type HostedOptions } from './hosted/hosted-search.js';
import type { HostEvent, ServeHere } from './hosted/protocol.js';
import type { Plan } from './plan.js';
import { CANCEL_GRACE_MS, IDLE_MS, MANY_SEARCHES } from './tuning.js';

export type { HostEvent };

export interface HostOptions {
  /** A file of the package that calls `serveHost`. */
  readonly script?: string;
  /** The most threads that search, the host included. By default, each search's plan decides. */
  readonly threads?: number;
  /** The threads end when they have had no search for a while. The next search starts new ones. */
  readonly endsWhenIdle?: boolean;
  /** It stands in for a stuck host, and has no stand-in itself. */
  readonly isStandIn?: boolean;
}

/** Ends a search that a stuck host has not begun. */
const HOST_IS_STUCK = Symbol('the host is stuck');

/**
 * Runs searches in one thread, the host, where they take turns and share a pool of workers. A search goes no faster than
 * its events are taken. It is cancelled by leaving the loop over them, by dropping the loop, or by its signal. Where no
 * thread can start, it runs on this one.
 */
export class SearchHost<Request = Plan, Result = SearchResult> {
  readonly #options: HostOptions;
  readonly #script: string;
  readonly #group: ThreadGroup;
  readonly #running = new Set<HostedSearch<Result>>();
  /** Is pending while the thread starts, and while it is not known whether it will leave a cancelled search. */
  #thread: Promise<WorkerThread | undefined> = Promise.resolve(undefined);
  /** It is 0 until the thread has begun its first search. */
  readonly #turnsTaken = new Int32Array(new SharedArrayBuffer(4));
  /** What `#turnsTaken` was when the thread was last found stuck. */
  #stuckAt: number | undefined;
  #standIn: SearchHost<Request, Result> | undefined;
  #lastLeft = Promise.resolve();
  #searchesBegun = 0;
  /** Many searches were given up together. An idle thread collects no garbage, so only its end frees their memory. */
  #holdsGarbage = false;
  #isClosed = false;

  constructor(options: HostOptions = {}) {
    this.#options = options;
    this.#script = options.script ?? 'dist/host-worker.cjs';
    this.#group = new ThreadGroup(this.#script, 1);
  }

  async *search(request: Request, options: HostedOptions = {}): AsyncGenerator<HostEvent<Result>, void> {
    try {
      const search = this.#begin(request, options);
      this.#assignToThread(search);
      yield* search.events();
    } catch (error) {
      // Both come before any event, and before any input is read.
      if (error === HOST_IS_STUCK) {
        this.#standIn ??= new SearchHost({ script: this.#script, threads: 1, endsWhenIdle: true, isStandIn: true });
        return yield* this.#standIn.search(request, options);
      }
      if (!(error instanceof ThreadStartError)) throw error;
      const { serveHere } = loadScript(this.#script) as { serveHere: ServeHere<unknown> };
      const search = this.#begin(request, options);
      search.assign((assignment) => void (this.#lastLeft = serveHere(assignment)));
      yield* search.events();
    }
  }

  /** Lets the thread start while the caller gets ready. Call it before any search, which will meet a failure again. */
  startEarly(): void {
    this.#thread = this.#startThread().catch(() => undefined);
  }

  /** Stops the threads. Searches that still run, and any later ones, reject. */
  close(): void {
    this.#isClosed = true;
    for (const search of this.#running) search.end(closedError());
    this.#stopThread();
    this.#standIn?.close();
  }

  /** Resolves when the last search is not running any more, which after a cancellation may be later than its loop's end. */
  whenLeft(): Promise<void> {
    return keepingAlive(this.#lastLeft);
  }

  #begin(request: Request, options: HostedOptions): HostedSearch<Result> {
    options.signal?.throwIfAborted();
    if (this.#isClosed) throw closedError();
    const work = { request, maxThreads: this.#options.threads, turnsTaken: this.#turnsTaken };
    const search = new HostedSearch<Result>(work, options, (wasCancelled) => {
      this.#running.delete(search);
      this.#holdsGarbage ||= wasCancelled && this.#running.size >= MANY_SEARCHES;
      if (this.#running.size > 0) return;
      if (wasCancelled) this.#replaceIfStuck();
      void this.#stopWhenIdle();
    });
    this.#running.add(search);
    this.#searchesBegun++;
    return search;
  }

  #startThread(): Promise<WorkerThread> {
    this.#turnsTaken[0] = 0;
    this.#stuckAt = undefined;
    return this.#group.start((error) => this.#running.forEach((running) => running.end(error)));
  }

  #assignToThread(search: HostedSearch<Result>): void {
    const assign = async (last: WorkerThread | undefined): Promise<WorkerThread | undefined> => {
      let thread = last;
      try {
        if (!thread?.isAlive) thread = await this.#startThread();
        search.assign((assignment) => thread?.assign(assignment, [assignment.port]));
        this.#lastLeft = thread.idle;
        if (thread.jobs > 1 && !this.#options.isStandIn) void this.#withdrawIfStuck(search);
      } catch (error) {
        search.end(error);
      }
      return thread;
    };
    this.#thread = this.#thread.then(assign);
  }

  /** A host that is stuck in one search's slow match cannot be stopped while it has others, but new ones can avoid it. */
  async #withdrawIfStuck(search: HostedSearch<Result>): Promise<void> {
    while (search.awaitsHost) {
      const turns = Atomics.load(this.#turnsTaken, 0);
      if (turns === this.#stuckAt) return search.end(HOST_IS_STUCK);
      await delay(CANCEL_GRACE_MS);
      if (turns > 0 && turns === Atomics.load(this.#turnsTaken, 0) && search.awaitsHost) this.#stuckAt = turns;
    }
  }

  /** A host that does not leave a cancelled search, as in a slow match, is replaced. */
  #replaceIfStuck(): void {
    this.#thread = this.#thread.then(async (thread) => {
      await thread?.waitOrStop(CANCEL_GRACE_MS);
      return thread;
    });
  }

  async #stopWhenIdle(): Promise<void> {
    const begun = this.#searchesBegun;
    if (!this.#options.endsWhenIdle && !this.#holdsGarbage) return;
    await delay(IDLE_MS);
    if (this.#searchesBegun === begun) this.#stopThread();
  }

  #stopThread(): void {
    this.#holdsGarbage = false;
    this.#thread = this.#thread.then((thread) => void thread?.stop());
  }
}

function closedError(): SearchError {
  return new SearchError('the searcher is closed');
}
