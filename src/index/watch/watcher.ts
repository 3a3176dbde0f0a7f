// This folder keeps a tree's index current while the tree changes, and tells searches which files may match. It never
// matches or prints, and whenever it is in doubt it refuses to answer: the search then reads the tree itself.
//
// `Watcher` joins the modules. index-update.ts renews the stored index. tree.ts holds the names of the tree, each file with
// its filter, and applies the events of change-events.ts. recent-filters.ts makes filters for changed files, and
// reply.ts makes a reply. server.ts takes requests from a socket. Where there are no events to trust, as on every system
// but Linux, the tree stays empty: searches check each file against the stored index, which the watcher updates after them.
import { lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError, SearchError } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { environmentVariable, IS_LINUX, PROCESS_ID } from '../../base/system.js';
import { within } from '../../base/time-limit.js';
import { createFileIndexer, type FileIndexer } from '../build/file-indexer.js';
import { Indexer, type IndexerPlan, type UpdateOutcome } from '../build/indexer.js';
import { mappedInodesByProcess } from '../build/mapped-files.js';
import type { IndexerHooks } from '../build/task.js';
import { IndexFile } from '../format/index-file.js';
import { asPrefix, makePrivateFolder, mountNamespace } from '../query/watcher-client/address.js';
import {
  type ListRequest,
  MAX_REPLY_BYTES,
  PROTOCOL_VERSION,
  type Reply,
  type Request,
  type WatcherStatus,
} from '../query/watcher-client/protocol.js';
import { ChangeEvents } from './change-events.js';
import { updateInThread } from './index-update.js';
import { NO_RECORD } from './nodes.js';
import {
  addRecentFilters,
  REINDEX_DELAY_MS,
  type UnrecordedFile,
  unrecordedFiles,
  weightOf,
} from './recent-filters.js';
import { listingsFor } from './reply.js';
import { nextTurn, PacedWork, runFor, type Steps } from './steps.js';
import { WatchedTree } from './tree.js';

/** How long the watcher works before it reads events and requests again. */
const SLICE_MS = 5;
/** If catching up takes longer, the search is told to go its own way. A search waits 550 ms in all. */
const CATCH_UP_MS = 300;
/** The background check of all files works this long between pauses, which keeps it at about 0.3% of one core. */
const SWEEP_SLICE_MS = 4;
const SWEEP_PAUSE_MS = 2000;
/** After looking for mapped files, it waits this many times as long as that took. */
const MAPPING_PAUSE_FACTOR = 200;
/** Likewise after an update, which walks the tree and rewrites all filters. */
const UPDATE_PAUSE_FACTOR = 20;
/** The index file is updated when changes outweigh this, by `weightOf`. */
const WEIGHT_FOR_UPDATE = 256 << 20;

export interface WatcherSpec {
  /** The tree's real path. */
  readonly root: string;
  readonly indexPath: string;
  /** Holds sockets and marker files. */
  readonly privateFolder: string;
  readonly plan: IndexerPlan;
}

export class Watcher {
  /** Resolves when the watcher has been closed, and rejects if it cannot go on. */
  readonly ended: Promise<void>;
  readonly #root: string;
  readonly #privateFolder: string;
  readonly #plan: Required<IndexerPlan>;
  readonly #mountNamespace = mountNamespace();
  readonly #events: ChangeEvents | undefined;
  readonly #closing = new AbortController();
  #fail: (error: unknown) => void = () => undefined;
  /** The index file stays open and is read through the system's cache, so its filters take none of the watcher's memory. */
  #index: IndexFile | undefined;
  #foldersLeftOut: ReadonlySet<string> | undefined;
  #fileIndexer: FileIndexer | undefined;
  #tree: WatchedTree | undefined;
  /** The tree has been read once in full. */
  #isScanned = false;
  #catchingUp: Promise<void> | undefined;
  #updating: Promise<unknown> | undefined;
  #sweep: Steps | undefined;
  #filterTimer: NodeJS.Timeout | undefined;
  #backgroundTimer: NodeJS.Timeout | undefined;
  /** The weight of the files that even a fresh index does not describe. */
  #baseWeight = 0;
  #wantsUpdate = false;
  readonly #updates = new PacedWork(UPDATE_PAUSE_FACTOR);
  readonly #mappingChecks = new PacedWork(MAPPING_PAUSE_FACTOR);

  constructor({ root, indexPath, privateFolder, plan }: WatcherSpec) {
    this.#root = root;
    this.#privateFolder = privateFolder;
    this.#plan = { ...plan, indexPath, walk: { ...plan.walk, roots: [root] } };
    const hasEvents = IS_LINUX && environmentVariable('UGREP_WATCH_EVENTS') !== '0';
    this.#events = hasEvents ? new ChangeEvents(privateFolder, () => this.#rescan()) : undefined;
    this.ended = new Promise((resolve, reject) => {
      this.#fail = reject;
      this.#closing.signal.addEventListener('abort', () => resolve());
    });
  }

  /** Builds or updates the index, and reads the tree. From then on, searches get answers. */
  async start(hooks: IndexerHooks): Promise<UpdateOutcome> {
    const { signal } = this.#closing;
    const indexer = new Indexer(this.#plan, { ...hooks, isCancelled: () => signal.aborted, pause: nextTurn });
    const outcome = await this.#updateIndex(() => indexer.update());
    signal.throwIfAborted();
    this.#backgroundTimer = setInterval(() => this.#workInBackground(), SWEEP_PAUSE_MS);
    return outcome;
  }

  /** The reply to a request, both as text. It never rejects. */
  async respond(text: string): Promise<string> {
    const reply = await this.#replyTo(text).catch((error) => refusal(describeError(error)));
    const json = JSON.stringify(reply);
    return json.length < MAX_REPLY_BYTES ? json : JSON.stringify(refusal('the reply would be too large'));
  }

  async #replyTo(text: string): Promise<Reply> {
    const request = JSON.parse(text) as Request;
    if (request.kind === 'list' && request.version === PROTOCOL_VERSION) return this.#list(request);
    if (request.kind !== 'status' && request.kind !== 'stop') return refusal('it is of another version');
    const status = this.status();
    if (request.kind === 'stop') await this.close();
    return status;
  }

  async #list(request: ListRequest): Promise<Reply> {
    if (this.#tree === undefined) return refusal('it is still building the index');
    if (request.mountNamespace !== this.#mountNamespace) return refusal('it may see other mounts than this search');
    // Only an update finds the changes that raise no event, and it is of use only if there are searches.
    if (this.#tree.silentFolders.size > 0) this.#wantsUpdate = true;
    if (this.#isScanned) await this.#tree.flush();
    this.#checkMounts();
    const tree = this.#tree;
    if (tree === undefined || !this.#isScanned) return refusal('it is reading the whole tree');
    tree.rereadSuspectFolders();
    const caughtUp = this.#catchUp().then(() => true);
    if (!(await within(caughtUp, CATCH_UP_MS)) || tree !== this.#tree)
      return refusal('it is still catching up with changes');
    if (!this.#index?.hasChanged) return listingsFor(request, tree.root, this.#index);
    this.#wantsUpdate = true;
    return refusal('its index was overwritten');
  }

  status(): WatcherStatus {
    const folders = [...(this.#tree?.root.folders() ?? [])];
    return {
      kind: 'status',
      root: this.#root,
      processId: PROCESS_ID,
      isReady: this.#backgroundTimer !== undefined,
      files: folders.reduce((sum, { entries }) => sum + entries.filter(({ type }) => type === 'file').length, 0),
      folders: folders.length,
      polledFolders: this.#tree?.silentFolders.size ?? 0,
    };
  }

  async close(): Promise<void> {
    this.#closing.abort(new SearchError('the watcher was stopped'));
    clearTimeout(this.#filterTimer);
    clearInterval(this.#backgroundTimer);
    this.#tree?.close();
    this.#events?.close();
    this.#index?.close();
    this.#tree = this.#index = this.#foldersLeftOut = undefined;
    await this.#updating?.catch(() => undefined);
  }

  async #updateIndex(update: () => Promise<UpdateOutcome>): Promise<UpdateOutcome> {
    const { signal } = this.#closing;
    const { indexPath } = this.#plan;
    // A cleaner of temporary files may have removed these since the last update.
    if (indexPath.startsWith(`${this.#privateFolder}/`))
      [this.#privateFolder, dirname(indexPath)].forEach(makePrivateFolder);
    const start = Date.now();
    const outcome = await (this.#updating = update());
    // Without events only searches read the index, and Windows could not replace it if it were open.
    const index = this.#events && (await openVerified(indexPath));
    (signal.aborted ? index : this.#index)?.close();
    signal.throwIfAborted();
    this.#index = index;
    this.#foldersLeftOut = outcome.foldersLeftOut;
    this.#rescan();
    const unrecorded = await this.#unrecordedFiles();
    this.#baseWeight = weightOf(unrecorded);
    // If the update has indexed all that it wanted to, these are the files that the options leave out.
    for (const { file } of unrecorded) if (file.changedAt < start && outcome.leftOut === 0) file.recentFilter = 'none';
    return outcome;
  }

  /** Forgets all that events have told, and reads the tree anew. */
  #rescan(): void {
    const [records, foldersLeftOut] = [this.#index?.records, this.#foldersLeftOut];
    if (foldersLeftOut === undefined) return;
    this.#tree?.close();
    this.#tree = this.#sweep = undefined;
    this.#isScanned = false;
    const stats = ignoringSystemErrors(() => lstatSync(fsPath(this.#root)));
    if (!stats?.isDirectory()) return this.#fail(new SearchError(`${this.#root} is gone, so the watcher ends`));
    const { hidden } = this.#plan.walk;
    this.#tree = new WatchedTree(asPrefix(this.#root), stats, {
      events: this.#events?.canFlush() ? this.#events : undefined,
      findRecord: (path, file) => records?.find('', path, file) ?? NO_RECORD,
      isLeftOut: ({ name, prefix }) => foldersLeftOut.has(prefix) || (!hidden && name.startsWith('.')),
      onWork: () => void this.#catchUp(),
      onFileChange: () => this.#scheduleFilters(),
      onRootChange: () => this.#rescan(),
    });
    void this.#catchUp();
  }

  #checkMounts(): void {
    if (this.#events && this.#tree?.mounts.haveChanged) this.#rescan();
  }

  /** As `runFor`. What is read under a mount goes stale without an event when that is removed, so none may be missed. */
  #readTreeFor(steps: Steps, milliseconds: number): boolean {
    this.#checkMounts();
    const isDone = runFor(steps, milliseconds);
    this.#checkMounts();
    return isDone;
  }

  /** Resolves when no reported change is left to apply. */
  #catchUp(): Promise<void> {
    const run = async (): Promise<void> => {
      // Events come in bursts, and many name the same file.
      await nextTurn();
      while (this.#tree?.hasWork) {
        const steps = this.#tree.catchUp();
        while (!this.#readTreeFor(steps, SLICE_MS)) await nextTurn();
      }
      this.#isScanned = true;
      this.#catchingUp = undefined;
    };
    if (this.#tree?.hasWork) this.#catchingUp ??= run().catch(this.#fail);
    return this.#catchingUp ?? Promise.resolve();
  }

  async #unrecordedFiles(): Promise<UnrecordedFile[]> {
    await this.#catchUp();
    return this.#tree ? unrecordedFiles(this.#tree.root) : [];
  }

  #scheduleFilters(): void {
    if (this.#closing.signal.aborted) return;
    this.#filterTimer ??= setTimeout(() => void this.#filterChangedFiles().catch(this.#fail), REINDEX_DELAY_MS);
  }

  async #filterChangedFiles(): Promise<void> {
    this.#filterTimer = undefined;
    const files = await this.#unrecordedFiles();
    if (weightOf(files) - this.#baseWeight > WEIGHT_FOR_UPDATE) this.#wantsUpdate = true;
    if (files.every(({ file }) => file.recentFilter !== undefined)) return;
    await this.#distrustMappedFiles();
    // A search reports what is wrong with a file, since it reads each one that has no filter.
    this.#fileIndexer ??= await createFileIndexer(this.#plan, { warn: () => undefined });
    if (!(await addRecentFilters(files, this.#fileIndexer))) this.#scheduleFilters();
  }

  async #distrustMappedFiles(): Promise<void> {
    const inodes = new Set<number>();
    for (const found of mappedInodesByProcess()) {
      for (const inode of found) inodes.add(inode);
      await nextTurn();
    }
    this.#tree?.distrust(inodes);
  }

  /** If an update fails, as on a full disk, the old index still gives right answers. */
  #workInBackground(): void {
    if (this.#tree === undefined || this.#catchingUp !== undefined) return;
    if (this.#wantsUpdate && this.#updates.isDue) {
      this.#wantsUpdate = false;
      const plan = { ...this.#plan, threads: 1, force: false };
      this.#updates.run(() => this.#updateIndex(() => updateInThread(plan, this.#closing.signal)));
    }
    // No parent's event says when an unreadable root has become readable.
    if (!this.#tree.isInPlace || this.#tree.root.state === 'unlisted') return this.#rescan();
    if (!this.#tree.root.isWatched) return;
    if (this.#mappingChecks.isDue) this.#mappingChecks.run(() => this.#distrustMappedFiles());
    this.#sweep ??= this.#tree.sweep();
    if (this.#readTreeFor(this.#sweep, SWEEP_SLICE_MS)) this.#sweep = undefined;
    void this.#catchUp();
  }
}

function refusal(reason: string): Reply {
  return { kind: 'refusal', reason };
}

/** All checksums are checked here, so that a search need not wait for any. */
async function openVerified(indexPath: string): Promise<IndexFile> {
  const index = new IndexFile(indexPath);
  try {
    for (const block of index.blocks) {
      index.readBlock(block);
      await nextTurn();
    }
  } catch (error) {
    index.close();
    throw error;
  }
  return index;
}
