// `createSearcher({ watch })`: the caller's side of a watcher that runs in a thread of this process.
import { resolve } from 'node:path';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { SearchError } from '../base/errors.js';
import { keepingAlive } from '../base/event-loop.js';
import { fsPath } from '../base/os-string.js';
import { emitWarning, environmentVariable, onExit } from '../base/system.js';
import { ThreadGroup, ThreadStartError } from '../base/thread-group.js';
import { realPathOf, withSlashes } from '../base/location.js';
import { removeTemporary, temporaryPathFor } from '../index/build/temporary.js';
import { DEFAULT_PRIVATE_FOLDER } from '../index/query/watcher-client/address.js';
import type { WatcherAccess } from '../index/query/watcher-client/ask.js';
import type { WatcherSpec } from '../index/watch/watcher.js';
import type { Request } from './request.js';

/** Each watcher keeps its index in a temporary folder, whose name starts with this, in the user's private folder. */
export const OWN_FOLDER_NAME = 'searcher';

/** The watcher obeys the searcher's defaults that choose files, and those that say how files are read. */
// prettier-ignore
const OBEYED_OPTIONS = [
  'hidden', 'ignoreFiles', 'noIgnoreParent', 'glob', 'iglob', 'globIgnoreCase', 'include', 'exclude', 'includeDir',
  'excludeDir', 'fileType', 'fileExtension', 'maxSize', 'dereferenceFiles', 'ignoreBinary', 'decompress', 'zmax', 'jobs',
];

/** What the watcher's thread is sent. On the port it sends nothing when it is ready, and a message if it fails. */
export interface WatchJob extends Omit<WatcherSpec, 'plan'> {
  readonly flags: Request['flags'];
  readonly port: MessagePort;
}

export class TreeWatch {
  readonly #address: NonNullable<WatcherAccess['inProcess']>;
  readonly #threads = new ThreadGroup('dist/watcher-worker.cjs', 1);
  readonly #ownFolder: string;
  readonly #cancelExitHook = onExit(() => removeTemporary(this.#ownFolder));
  readonly #port: MessagePort;
  readonly #started: Promise<void>;
  #onStart: (failure?: Error) => void = () => undefined;
  #state: 'starting' | 'ready' | 'closed' = 'starting';

  /** `folder` is an absolute path. */
  constructor(folder: string, defaults: Request['flags']) {
    const privateFolder = resolve(environmentVariable('UGREP_WATCH_DIR') || DEFAULT_PRIVATE_FOLDER);
    this.#ownFolder = temporaryPathFor(`${privateFolder}/${OWN_FOLDER_NAME}`);
    this.#address = { root: withSlashes(realPathOf(fsPath(folder)) ?? folder), indexPath: `${this.#ownFolder}/index` };
    this.#started = new Promise(
      (resolve, reject) => (this.#onStart = (failure) => (failure ? reject(failure) : resolve())),
    );
    this.#started.catch(() => undefined);

    const { port1, port2: port } = new MessageChannel();
    this.#port = port1.on('message', (failure?: string) => {
      if (failure !== undefined) return this.#fail(new Error(failure));
      if (this.#state === 'starting') this.#state = 'ready';
      this.#onStart();
    });
    this.#port.unref();
    const flags = Object.fromEntries(OBEYED_OPTIONS.map((name) => [name, defaults[name]]));
    const job: WatchJob = { ...this.#address, privateFolder, flags, port };
    const fail = (error: Error): void => this.#fail(error);
    this.#threads.start(fail).then((thread) => thread.assign(job, [port]), fail);
  }

  /** How a search reaches the watcher; undefined unless it is ready. */
  get address(): WatcherAccess['inProcess'] {
    return this.#state === 'ready' ? this.#address : undefined;
  }

  /** The process is kept alive only while someone waits here. */
  ready(): Promise<void> {
    return keepingAlive(this.#started);
  }

  close(reason = new SearchError('the searcher is closed')): void {
    if (this.#state === 'closed') return;
    this.#state = 'closed';
    this.#onStart(reason);
    this.#port.close();
    void this.#threads.stopAll().then(() => {
      removeTemporary(this.#ownFolder);
      this.#cancelExitHook();
    });
  }

  #fail(error: Error): void {
    if (this.#state === 'closed') return;
    emitWarning(`ugrep-ts is not watching ${this.#address.root}, so searches read every file: ${error.message}`);
    // A program that may start no threads is as ready as it can be.
    if (error instanceof ThreadStartError) this.#onStart();
    this.close(new SearchError(error.message));
  }
}
