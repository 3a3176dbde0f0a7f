// This folder makes, checks and deletes the index of a folder.
//
// An update walks the tree and keeps the files that the old index does not describe (changed-files.ts). Threads make a
// filter for each (task.ts, file-indexer.ts, filter-builder.ts). The main thread collects them, and
// writes them, with the old filters that still hold, to a new file that then replaces the old one (index-writer.ts).
// The names that the walk has seen are stored beside them (recording-listing.ts).
import { existsSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeError, errorCode, InputError, SearchError } from '../../base/errors.js';
import { locateFrom, realPathOf } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import type { Plan } from '../../schedule/plan.js';
import { runJob } from '../../schedule/threads/run-job.js';
import type { Listing } from '../../walk/listing.js';
import type { GlobRule, WalkSpec } from '../../walk/spec.js';
import { createWalker, prefixOf, type Walker } from '../../walk/walker.js';
import { IndexFile } from '../format/index-file.js';
import { FILTERS_NAME, INDEX_NAME, type IndexOptions } from '../format/layout.js';
import { Records } from '../format/records.js';
import { type ChangedFiles, changedFiles, type Changes } from './changed-files.js';
import type { FileTime } from './file-indexer.js';
import { IndexWriter } from './index-writer.js';
import { mappedInodesByProcess } from './mapped-files.js';
import { RecordingListing } from './recording-listing.js';
import { createCollector, createIndexTask, type IndexerHooks, type Work } from './task.js';
import { removeAbandoned, removeTemporary, temporaryPathFor, writerOfTemporary } from './temporary.js';

/** The folder to index is the walk's only root. Plain data. */
export interface IndexerPlan extends Pick<Plan, 'walk' | 'input' | 'threads'> {
  readonly indexOptions: IndexOptions;
  /** Read every file anew. */
  readonly force: boolean;
  /** Where the index is kept, if not in the folder itself. The first update then starts from the folder's own. */
  readonly indexPath?: string;
}

export interface Outcome extends Changes {
  /** The size of the filters; undefined if there is none, or it is damaged. */
  readonly size: number | undefined;
}

export interface UpdateOutcome extends Outcome, Work {
  /** The prefixes of the folders that the plan's options kept the walk out of. */
  readonly foldersLeftOut: ReadonlySet<string>;
}

const EXCLUDE_INDEXES = (['files', 'directories'] as const).map((target): GlobRule => ({
  glob: `${INDEX_NAME}*`,
  action: 'exclude',
  target,
  caseless: false,
  negated: false,
}));
/** Indexing a file takes about this many times as long as searching it. */
const EFFORT = 8;

/** The real path of the plan's folder. Throws an `InputError` if there is no such folder. */
export function indexedFolderOf({ walk: { roots, cwd } }: IndexerPlan): string {
  const folder = realPathOf(locateFrom(cwd)(roots[0]));
  if (folder !== undefined && statSync(fsPath(folder)).isDirectory()) return folder;
  throw new InputError(`${roots[0]}: no such directory`);
}

export class Indexer {
  readonly #plan: IndexerPlan;
  readonly #hooks: IndexerHooks;
  readonly #prefix: string;
  readonly #pathInTree: string;
  readonly #indexPath: string;

  constructor(plan: IndexerPlan, hooks: IndexerHooks = {}) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#prefix = prefixOf(plan.walk.roots[0], plan.walk);
    this.#pathInTree = join(indexedFolderOf(plan), INDEX_NAME);
    this.#indexPath = plan.indexPath ?? this.#pathInTree;
  }

  /** Brings the index up to date, reading only the files that have changed. */
  async update(temporaryPath = temporaryPathFor(this.#indexPath)): Promise<UpdateOutcome> {
    let writer: IndexWriter | undefined;
    try {
      removeAbandoned(this.#indexPath);
      writer = new IndexWriter(this.#indexPath, temporaryPath, this.#plan.indexOptions);
      const start = this.#startOf(writer);
      const listing = new RecordingListing(this.#plan.walk.cwd, this.#prefix, start);
      const outcome = await this.#addFilters(writer, listing, start);
      const size = outcome.size ?? writer.publishFilters();
      writer.publishListings(listing.listings);
      return { ...outcome, size, foldersLeftOut: listing.notEntered };
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      if (writer === undefined && errorCode(error) !== 'EEXIST') removeTemporary(temporaryPath);
      throw new SearchError(`cannot write ${this.#shownPath}: ${describeError(error)}`);
    } finally {
      writer?.close();
    }
  }

  /** Says what an update would find, and writes nothing. */
  async check(): Promise<Outcome> {
    const index = this.#open(this.#indexPath);
    index?.close();
    const files = await this.#changedFiles(index);
    for (let file; (file = files.next());) this.#hooks.onFile?.(file.path);
    return { ...files.changes(), size: index?.size };
  }

  /** Deletes the indexes in the folder and below it, with what killed indexers have left, and returns their number. */
  async delete(): Promise<number> {
    const spec: WalkSpec = { ...this.#plan.walk, hidden: true, follow: 'roots', ignoreFiles: [] };
    const walker = await this.#walk(spec);
    const isIndex = (path: string): boolean =>
      basename(path) === INDEX_NAME || writerOfTemporary(basename(path), INDEX_NAME) !== undefined;
    const found = new Set<string>();
    for (let file; (file = walker.next());)
      for (const path of [file.path, dirname(file.path)].filter(isIndex)) found.add(path);
    for (const path of found) {
      try {
        rmSync(locateFrom(spec.cwd)(path), { recursive: true, force: true });
        this.#hooks.onFile?.(path);
      } catch (error) {
        found.delete(path);
        this.#hooks.warn?.({ path, message: describeError(error) });
      }
    }
    return found.size;
  }

  get #shownPath(): string {
    return this.#plan.indexPath ?? this.#prefix + INDEX_NAME;
  }

  /** Some versions of Node give every file on Windows the device 0, which then says nothing of an index kept elsewhere. */
  #startOf({ start }: IndexWriter): FileTime {
    return start.device === 0 && this.#indexPath !== this.#pathInTree ? { time: start.time } : start;
  }

  /** The outcome has a size only if the old filters can stay as they are. They are closed by then, as Windows demands. */
  async #addFilters(writer: IndexWriter, listing: Listing, start: FileTime): Promise<Outcome & Work> {
    const { force, indexOptions } = this.#plan;
    const found = force
      ? undefined
      : this.#open(existsSync(fsPath(this.#indexPath)) ? this.#indexPath : this.#pathInTree);
    try {
      const old = isDeepStrictEqual(found?.directory.indexOptions, indexOptions) ? found : undefined;
      const files = await this.#changedFiles(old, listing);
      const work = await this.#indexFiles(files, writer, start);
      const outcome = { ...files.changes(), ...work, size: undefined };
      const hasChanges = outcome.indexed + outcome.changed + outcome.removed > 0;
      if (!hasChanges && old?.path === `${this.#indexPath}/${FILTERS_NAME}`) return { ...outcome, size: old.size };
      if (old) writer.addFrom(old, files.isKept);
      return outcome;
    } finally {
      found?.close();
    }
  }

  async #indexFiles(files: ChangedFiles, writer: IndexWriter, start: FileTime): Promise<Work> {
    const { indexOptions, input, threads } = this.#plan;
    const prefixLength = this.#prefix.length;
    const collector = createCollector(writer, this.#hooks);
    const mappedInodes = new Set([...mappedInodesByProcess()].flat());
    await runJob(
      {
        makeSpec: async () => ({ indexOptions, input, prefixLength, start, mappedInodes }),
        createTask: createIndexTask,
        workers: 'dist/indexer-worker.cjs',
        threads,
        openFiles: async () => files,
        cwd: input.cwd,
        effort: EFFORT,
      },
      collector,
    );
    return collector.finish();
  }

  async #changedFiles(index: IndexFile | undefined, listing?: Listing): Promise<ChangedFiles> {
    const { walk } = this.#plan;
    const walker = await this.#walk({ ...walk, globs: [...walk.globs, ...EXCLUDE_INDEXES] }, listing);
    const records = index?.records ?? new Records(new Uint8Array());
    return changedFiles(walker, records, locateFrom(walk.cwd), this.#prefix);
  }

  #walk(spec: WalkSpec, listing?: Listing): Promise<Walker> {
    return createWalker(spec, { ...this.#hooks, warn: (warning) => this.#hooks.warn?.(warning) }, listing);
  }

  /** The present index, if there is one and none of it is damaged. */
  #open(indexPath: string): IndexFile | undefined {
    let index: IndexFile | undefined;
    try {
      index = new IndexFile(indexPath);
      index.verify();
      return index;
    } catch (error) {
      index?.close();
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      if (errorCode(error) !== 'ENOENT') this.#hooks.notify?.({ path: this.#shownPath, message: describeError(error) });
      return undefined;
    }
  }
}
