import { Worker } from 'node:worker_threads';
import { SearchError } from '../base/errors.js';
import { packageFile } from '../package-files.js';
import { Call, type HostInput } from './hosted/call.js';
import type { HostEvent } from './hosted/protocol.js';
import type { Plan } from './plan.js';
import { Thread, THREAD_OPTIONS } from './threads/thread.js';

export type { HostEvent, HostInput };

export interface HostOptions {
  readonly signal?: AbortSignal;
  /** Stands in for standard input. */
  readonly input?: HostInput;
}

/** A search beyond this many at once has its thread stopped afterwards. */
const SPARE_THREADS = 2;

/**
 * Runs searches in threads of their own, which stay warm between searches. A search goes no faster than its events are
 * taken. It is cancelled by leaving the loop over them, or by its signal.
 */
export class SearchHost<Request = Plan> {
  readonly #script: string;
  /** Each settles when its thread has left its last search. */
  readonly #spare: Promise<Thread>[] = [];
  readonly #calls = new Map<Thread, Call>();
  #isClosed = false;

  /** `script` is a file of the package that calls `serveHost`. */
  constructor(script = 'dist/host-worker.cjs') {
    this.#script = packageFile(script);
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
    const call = await this.#begin(request, input, signal);
    const abort = (): void => call.end(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      for (;;) {
        const events = await call.next();
        const isLast = events.at(-1)?.kind === 'done';
        if (isLast) call.end();
        yield events;
        if (isLast) return;
      }
    } finally {
      signal?.removeEventListener('abort', abort);
      call.end();
    }
  }

  /** Stops the threads. Searches that still run, and any later ones, reject. */
  close(): void {
    this.#isClosed = true;
    for (const call of this.#calls.values()) call.end(closedError());
    for (const spare of this.#spare.splice(0)) void spare.then((thread) => thread.stop());
  }

  async #begin(request: Request, input: HostInput | undefined, signal: AbortSignal | undefined): Promise<Call> {
    signal?.throwIfAborted();
    const spare = await this.#spare.shift();
    if (this.#isClosed) {
      spare?.stop();
      throw closedError();
    }
    const thread = spare?.isAlive ? spare : this.#start();
    try {
      const call = new Call(thread, request, input, () => this.#release(thread));
      this.#calls.set(thread, call);
      return call;
    } catch (error) {
      this.#release(thread);
      throw error;
    }
  }

  #start(): Thread {
    const thread = new Thread(new Worker(this.#script, THREAD_OPTIONS), (error) => this.#calls.get(thread)?.end(error));
    return thread;
  }

  #release(thread: Thread): void {
    this.#calls.delete(thread);
    if (this.#isClosed || this.#spare.length === SPARE_THREADS) thread.stop();
    else this.#spare.push(thread.recall().then(() => thread));
  }
}

function closedError(): SearchError {
  return new SearchError('the searcher is closed');
}
