// `createSearcher({ watch })`: the caller's side of a watcher that runs in a thread of this process.
import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { OptionError, SearchError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { emitWarning, onExit } from '../base/system.js';
import { ThreadGroup } from '../base/thread-group.js';
import { removeTemporary } from '../indexer/temporary.js';
import { realPathOf } from '../walk/location.js';
import { type WatcherPaths, watcherPathsOf } from '../watcher/spec.js';

/** What the watcher's thread is sent. It answers on the port: once when it is ready, and with a reason if it fails. */
export interface WatchJob {
  readonly paths: WatcherPaths;
  readonly channel: string;
  readonly port: MessagePort;
}

export class TreeWatch {
  readonly #paths: WatcherPaths;
  readonly #channel = `ugrep-ts-watcher-${randomUUID()}`;
  readonly #threads = new ThreadGroup('dist/watcher-worker.cjs', 1);
  readonly #port: MessagePort;
  readonly #started: Promise<void>;
  readonly #cancelExitHook: () => void;
  #onStart: (failure?: Error) => void = () => undefined;
  #state: 'starting' | 'ready' | 'ended' = 'starting';

  constructor(folder: unknown, privateFolder: string | undefined) {
    if (typeof folder !== 'string') throw new OptionError('watch must be the path of a folder');
    const root = realPathOf(fsPath(folder));
    if (root === undefined || !statSync(fsPath(root)).isDirectory())
      throw new OptionError(`watch: there is no folder ${folder}`);
    this.#paths = watcherPathsOf(root, privateFolder);
    this.#cancelExitHook = onExit(() => removeTemporary(this.#paths.temporaryPath));
    this.#started = new Promise(
      (resolve, reject) => (this.#onStart = (failure) => (failure ? reject(failure) : resolve())),
    );
    this.#started.catch(() => undefined);

    const { port1, port2: port } = new MessageChannel();
    this.#port = port1.on('message', (failure: string | undefined) => this.#receive(failure));
    this.#port.unref();
    const job: WatchJob = { paths: this.#paths, channel: this.#channel, port };
    const fail = ({ message }: Error): void => this.#receive(message);
    this.#threads.start(fail).then((thread) => thread.assign(job, [port]), fail);
  }

  /** How a search reaches the watcher; undefined unless it is ready. */
  get address(): { root: string; channel: string } | undefined {
    return this.#state === 'ready' ? { root: this.#paths.root, channel: this.#channel } : undefined;
  }

  /** The process is kept alive only while someone waits here. */
  ready(): Promise<void> {
    if (this.#state === 'starting') this.#port.ref();
    return this.#started;
  }

  close(reason = new SearchError('the searcher is closed')): void {
    if (this.#state === 'ended') return;
    this.#state = 'ended';
    this.#onStart(reason);
    this.#port.close();
    void this.#threads.stopAll().then(() => {
      removeTemporary(this.#paths.temporaryPath);
      this.#cancelExitHook();
    });
  }

  #receive(failure: string | undefined): void {
    if (this.#state === 'ended') return;
    if (failure !== undefined) {
      emitWarning(`ugrep-ts has stopped watching ${this.#paths.root}, so searches read every file: ${failure}`);
      return this.close(new SearchError(failure));
    }
    this.#state = 'ready';
    this.#port.unref();
    this.#onStart();
  }
}
