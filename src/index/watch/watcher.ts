// This folder keeps a tree's index current while the tree changes, and tells searches which files may match. It never
// matches or prints, and whenever it is in doubt it refuses to answer: the search then reads the tree itself.
//
// `Watcher` joins the parts. index-update.ts writes the index file. tree.ts holds the names of the tree, each file with
// its filter, and applies the events of change-events.ts. recent-filters.ts makes filters for changed files, and
// listings.ts makes a reply. server.ts takes requests from a socket, and in-process.ts from another thread.
import { lstatSync } from 'node:fs';
import { describeError, SearchError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { IS_LINUX, PROCESS_ID } from '../../base/system.js';
import {
  type ListRequest,
  MAX_REPLY_BYTES,
  parseRequest,
  type Reply,
  type Request,
  type WatcherStatus,
} from '../query/watcher-client/protocol.js';
import type { IndexerHooks } from '../build/collector.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { ChangeEvents } from './change-events.js';
import { TreeFilters } from './filters.js';
import { updateIndex, type UpdateResult } from './index-update.js';
import { listingsFor } from './reply.js';
import { RecentFilterMaker, unrecordedFiles, weightOf } from './recent-filters.js';
import type { WatcherSpec } from './paths.js';
import { runFor, runInSlices, type Steps } from './steps.js';
import { WatchedTree } from './tree.js';
import * as tuning from './tuning.js';

/** The index file as the last update left it. */
interface Index extends Pick<UpdateResult, 'leftOut'> {
  readonly filters: TreeFilters;
}

export class Watcher {
  /** Resolves when the watcher has been closed, and rejects if it cannot go on. */
  readonly ended: Promise<void>;
  readonly #spec: WatcherSpec;
  readonly #events: ChangeEvents | undefined;
  readonly #recentFilters: RecentFilterMaker;
  readonly #closing = new AbortController();
  #fail: (error: unknown) => void = () => undefined;
  #index: Index | undefined;
  #tree: WatchedTree | undefined;
  /** The tree has been read once in full. */
  #isScanned = false;
  #catchingUp: Promise<void> | undefined;
  #updating: Promise<unknown> | undefined;
  #sweep: Steps | undefined;
  #filterTimer: NodeJS.Timeout | undefined;
  #sweepTimer: NodeJS.Timeout | undefined;
  /** The weight of the files that even a fresh index file does not describe. */
  #baseWeight = 0;
  #nextUpdate = 0;

  constructor(spec: WatcherSpec) {
    this.#spec = spec;
    this.#events = IS_LINUX ? new ChangeEvents(spec.privateFolder, () => this.#rescan()) : undefined;
    this.#recentFilters = new RecentFilterMaker(spec.plan);
    this.ended = new Promise((resolve, reject) => {
      this.#fail = reject;
      this.#closing.signal.addEventListener('abort', () => resolve());
    });
  }

  /** Builds or updates the index, and reads the tree. From then on, searches get answers. */
  async start(hooks: Partial<IndexerHooks>): Promise<UpdateResult['outcome']> {
    const outcome = await this.#updateIndexFile(this.#spec.plan, hooks);
    await this.#filterChangedFiles();
    this.#closing.signal.throwIfAborted();
    this.#sweepTimer = setInterval(() => this.#sweepSome(), tuning.SWEEP_PAUSE_MS);
    return outcome;
  }

  /** The reply to a request, both as text. It never rejects. */
  async respond(text: string): Promise<string> {
    const reply = await this.#replyTo(parseRequest(text)).catch((error) => refusal(describeError(error)));
    const json = JSON.stringify(reply);
    return json.length < MAX_REPLY_BYTES ? json : JSON.stringify(refusal('the reply would be too large'));
  }

  async #replyTo(request: Request | undefined): Promise<Reply> {
    if (request === undefined) return refusal('it is of another version, or the request is malformed');
    if (request.kind === 'list') return this.#list(request);
    const status = this.status();
    if (request.kind === 'stop') await this.close();
    return status;
  }

  async #list(request: ListRequest): Promise<Reply> {
    if (this.#tree === undefined) return refusal('it is still building the index');
    if (this.#isScanned) await this.#tree.flush();
    if (this.#tree?.mounts.haveChanged) this.#rescan();
    const tree = this.#tree;
    if (tree === undefined || !this.#isScanned) return refusal('it is reading the whole tree');
    if (tree.polledEntries > tuning.MAX_POLLED_ENTRIES) return refusal('too many files change without an event');
    tree.poll();
    const isCurrent = (await endsWithin(this.#catchUp(), tuning.CATCH_UP_MS)) && tree === this.#tree;
    if (!isCurrent || this.#index === undefined) return refusal('it is still catching up with changes');
    const { filters } = this.#index;
    if (!filters.areDamaged)
      return listingsFor(request, tree.root, request.narrowing && filters.testFor(request.narrowing));
    this.#updateIndexFileInBackground();
    return refusal('its index file was overwritten');
  }

  status(): WatcherStatus {
    const folders = [...(this.#tree?.root.folders() ?? [])];
    return {
      kind: 'status',
      root: this.#spec.root,
      processId: PROCESS_ID,
      isReady: this.#sweepTimer !== undefined,
      files: folders.reduce((sum, { entries }) => sum + entries.filter(({ type }) => type === 'file').length, 0),
      folders: folders.length,
      polledFolders: folders.filter(({ state }) => state === 'polled').length,
    };
  }

  async close(): Promise<void> {
    this.#closing.abort(new SearchError('the watcher was stopped'));
    clearTimeout(this.#filterTimer);
    clearInterval(this.#sweepTimer);
    this.#tree?.close();
    this.#events?.close();
    this.#index?.filters.close();
    this.#tree = this.#index = undefined;
    await this.#updating?.catch(() => undefined);
  }

  async #updateIndexFile(plan: WatcherSpec['plan'], hooks: Partial<IndexerHooks>): Promise<UpdateResult['outcome']> {
    const { signal } = this.#closing;
    const update = updateIndex({ plan, temporaryPath: this.#spec.temporaryPath }, hooks, signal);
    this.#updating = update;
    try {
      const { outcome, leftOut } = await update;
      const filters = await TreeFilters.open(this.#spec.indexPath);
      (signal.aborted ? filters : this.#index?.filters)?.close();
      signal.throwIfAborted();
      this.#index = { filters, leftOut };
      this.#rescan();
      await this.#catchUp();
      this.#baseWeight = this.#tree ? weightOf(unrecordedFiles(this.#tree.root)) : 0;
      return outcome;
    } finally {
      this.#updating = undefined;
    }
  }

  /** If it fails, as on a full disk, the old index still gives right answers. */
  #updateIndexFileInBackground(): void {
    if (this.#updating !== undefined || performance.now() < this.#nextUpdate) return;
    this.#nextUpdate = performance.now() + tuning.UPDATE_INTERVAL_MS;
    this.#updateIndexFile({ ...this.#spec.plan, threads: 1, force: false }, {}).catch(() => undefined);
  }

  /** Forgets all that events have told, and reads the tree anew. */
  #rescan(): void {
    const { root, plan } = this.#spec;
    const index = this.#index;
    if (index === undefined) return;
    this.#tree?.close();
    this.#tree = this.#sweep = undefined;
    this.#isScanned = false;
    const stats = ignoringSystemErrors(() => lstatSync(fsPath(root)));
    if (!stats?.isDirectory()) return this.#fail(new SearchError(`${root} is gone, so the watcher ends`));
    this.#tree = new WatchedTree(root.replace(/\/?$/, '/'), stats, {
      events: this.#events?.canFlush() ? this.#events : undefined,
      findRecord: (name, file) => index.filters.findRecord(name, file),
      isLeftOut: ({ name, prefix }) => index.leftOut.has(prefix) || (!plan.walk.hidden && name.startsWith('.')),
      onWork: () => void this.#catchUp(),
      onFileChange: () => this.#scheduleFilters(),
      onRootChange: () => this.#rescan(),
    });
    void this.#catchUp();
  }

  /** Resolves when no reported change is left to apply. */
  #catchUp(): Promise<void> {
    const run = async (): Promise<void> => {
      // Events come in bursts, and many name the same file.
      await new Promise(setImmediate);
      while (this.#tree?.hasWork) await runInSlices(this.#tree.catchUp());
      this.#isScanned = true;
      this.#catchingUp = undefined;
    };
    if (this.#tree?.hasWork) this.#catchingUp ??= run().catch(this.#fail);
    return this.#catchingUp ?? Promise.resolve();
  }

  #scheduleFilters(): void {
    if (this.#closing.signal.aborted) return;
    this.#filterTimer ??= setTimeout(() => void this.#filterChangedFiles().catch(this.#fail), tuning.REINDEX_DELAY_MS);
  }

  async #filterChangedFiles(): Promise<void> {
    clearTimeout(this.#filterTimer);
    this.#filterTimer = undefined;
    await this.#catchUp();
    const files = this.#tree ? unrecordedFiles(this.#tree.root) : [];
    if (weightOf(files) - this.#baseWeight > tuning.WEIGHT_FOR_UPDATE) this.#updateIndexFileInBackground();
    if (!(await this.#recentFilters.fill(files))) this.#scheduleFilters();
  }

  #sweepSome(): void {
    if (this.#tree === undefined || this.#catchingUp !== undefined) return;
    // No parent's event says when an unreadable root has become readable.
    if (!this.#tree.isInPlace || !this.#tree.root.isListed) return this.#rescan();
    this.#sweep ??= this.#tree.sweep();
    if (runFor(this.#sweep, tuning.SWEEP_SLICE_MS)) this.#sweep = undefined;
    void this.#catchUp();
  }
}

function refusal(reason: string): Reply {
  return { kind: 'refusal', reason };
}

function endsWithin(work: Promise<void>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}
