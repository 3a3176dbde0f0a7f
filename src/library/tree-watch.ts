// `createSearcher({ watch })`: the caller's side of a watcher that runs in a thread of this process.
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { SearchError } from '../base/errors.js';
import { keepingAlive } from '../base/event-loop.js';
import { fsPath } from '../base/os-string.js';
import { emitWarning } from '../base/system.js';
import { ThreadGroup, ThreadStartError } from '../base/thread-group.js';
import { realPathOf } from '../base/location.js';
import { existingFolder } from './make-request.js';
import { TemporaryFiles } from './temporary-files.js';

/** What the watcher's thread is sent. */
export interface WatchJob {
  /** A real path. */
  readonly root: string;
  readonly privateFolder: string | undefined;
  readonly port: MessagePort;
}

/** What it sends on the port. After `temporary` it waits for an empty reply, so that the caller knows of the file in time. */
export type WatchReport =
  | { readonly kind: 'temporary'; readonly path: string }
  | { readonly kind: 'ready'; readonly channel: string }
  | { readonly kind: 'failure'; readonly error: Error };

export class TreeWatch {
  readonly #root: string;
  readonly #threads = new ThreadGroup('dist/watcher-worker.cjs', 1);
  readonly #temporaries = new TemporaryFiles();
  readonly #port: MessagePort;
  readonly #started: Promise<void>;
  #onStart: (failure?: Error) => void = () => undefined;
  #channel: string | undefined;
  #hasEnded = false;

  constructor(folder: unknown, privateFolder: string | undefined) {
    const path = existingFolder(folder, 'watch');
    this.#root = realPathOf(fsPath(path)) ?? path;
    this.#started = new Promise(
      (resolve, reject) => (this.#onStart = (failure) => (failure ? reject(failure) : resolve())),
    );
    this.#started.catch(() => undefined);

    const { port1, port2: port } = new MessageChannel();
    this.#port = port1.on('message', (report: WatchReport) => this.#receive(report));
    this.#port.unref();
    const job: WatchJob = { root: this.#root, privateFolder, port };
    const fail = (error: Error): void => this.#receive({ kind: 'failure', error });
    this.#threads.start(fail).then((thread) => thread.assign(job, [port]), fail);
  }

  /** How a search reaches the watcher; undefined unless it is ready. */
  get address(): { root: string; channel: string } | undefined {
    return this.#hasEnded || this.#channel === undefined ? undefined : { root: this.#root, channel: this.#channel };
  }

  /** The process is kept alive only while someone waits here. */
  ready(): Promise<void> {
    return keepingAlive(this.#started);
  }

  close(reason = new SearchError('the searcher is closed')): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#onStart(reason);
    this.#port.close();
    void this.#threads.stopAll().then(() => this.#temporaries.removeAll());
  }

  #receive(report: WatchReport): void {
    if (this.#hasEnded) return;
    if (report.kind === 'failure') return this.#fail(report.error);
    if (report.kind === 'temporary') {
      this.#temporaries.add(report.path);
      return this.#port.postMessage(undefined);
    }
    this.#channel = report.channel;
    this.#onStart();
  }

  #fail(error: Error): void {
    emitWarning(`ugrep-ts is not watching ${this.#root}, so searches read every file: ${error.message}`);
    // A program that may start no threads is as ready as it can be.
    if (error instanceof ThreadStartError) this.#onStart();
    this.close(new SearchError(error.message));
  }
}
