// This folder makes, checks and deletes the index of a folder.
//
// An update walks the tree and keeps the files that the old index does not describe (changed-files.ts). Threads make a
// filter for each (task.ts, file-indexer.ts, filter-builder.ts). The main thread collects them (collector.ts), and
// writes them, with the old filters that still hold, to a new file that then replaces the old one (index-writer.ts).
import { rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeError, errorCode, InputError, SearchError } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { INDEX_NAME, type IndexOptions } from '../format/layout.js';
import { IndexFile } from '../format/index-file.js';
import type { Plan } from '../../schedule/plan.js';
import { runJob } from '../../schedule/threads/run-job.js';
import type { Listing } from '../../walk/listing.js';
import { locateFrom, realPathOf } from '../../base/location.js';
import type { GlobRule, WalkSpec } from '../../walk/spec.js';
import { createWalker, prefixOf } from '../../walk/walker.js';
import { ChangedFiles, type Changes } from './changed-files.js';
import { FilterCollector, type IndexerHooks, type Work } from './collector.js';
import { IndexWriter } from './index-writer.js';
import { IndexTask } from './task.js';
import { removeAbandoned, temporaryPathFor, writerOfTemporary } from './temporary.js';

/** The folder to index is the walk's only root. Plain data. */
export interface IndexerPlan extends Pick<Plan, 'walk' | 'input' | 'threads'> {
  readonly indexOptions: IndexOptions;
  /** Read every file anew. */
  readonly force: boolean;
  /** Where the index is kept, if not in the folder itself. */
  readonly indexPath?: string;
}

export interface Outcome extends Changes {
  /** The size of the index; undefined if there is none, or it is damaged. */
  readonly size: number | undefined;
}

const OWN_FILES: GlobRule = {
  glob: `${INDEX_NAME}*`,
  action: 'exclude',
  target: 'files',
  caseless: false,
  negated: false,
};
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
  readonly #listing: Listing | undefined;
  readonly #prefix: string;
  readonly #indexPath: string;

  constructor(plan: IndexerPlan, hooks: IndexerHooks, listing?: Listing) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#listing = listing;
    this.#prefix = prefixOf(plan.walk.roots[0], plan.walk);
    this.#indexPath = plan.indexPath ?? join(indexedFolderOf(plan), INDEX_NAME);
  }

  /** Brings the index up to date, reading only the files that have changed. */
  async update(temporaryPath = temporaryPathFor(this.#indexPath)): Promise<Outcome & Work> {
    const { force, indexOptions } = this.#plan;
    const old = force ? undefined : this.#open();
    let writer: IndexWriter | undefined;
    try {
      removeAbandoned(this.#indexPath);
      writer = new IndexWriter(this.#indexPath, temporaryPath, indexOptions);
      return await this.#write(writer, isDeepStrictEqual(old?.directory.indexOptions, indexOptions) ? old : undefined);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      throw new SearchError(`cannot write ${this.#shownPath}: ${describeError(error)}`);
    } finally {
      writer?.close();
      old?.close();
    }
  }

  /** Says what an update would find, and writes nothing. */
  async check(): Promise<Outcome> {
    const index = this.#open();
    index?.close();
    const files = await this.#changedFiles(index);
    for (let file; (file = files.next());) this.#hooks.onFile(file.path);
    return { ...files.changes(), size: index?.size };
  }

  /** Deletes the indexes and their temporary files in the folder and below it, and returns their number. */
  async delete(): Promise<number> {
    const spec: WalkSpec = {
      ...this.#plan.walk,
      globs: [{ ...OWN_FILES, action: 'include' }],
      hidden: true,
      follow: 'roots',
      ignoreFiles: [],
      opensArchives: false,
    };
    const walker = await createWalker(spec, this.#hooks);
    let deleted = 0;
    for (let file; (file = walker.next());) {
      const { path } = file;
      if (basename(path) !== INDEX_NAME && writerOfTemporary(basename(path), INDEX_NAME) === undefined) continue;
      try {
        rmSync(locateFrom(spec.cwd)(path), { force: true });
      } catch (error) {
        this.#hooks.warn({ path, message: describeError(error) });
        continue;
      }
      deleted++;
      this.#hooks.onFile(path);
    }
    return deleted;
  }

  get #shownPath(): string {
    return this.#plan.indexPath ?? this.#prefix + INDEX_NAME;
  }

  async #write(writer: IndexWriter, old: IndexFile | undefined): Promise<Outcome & Work> {
    const { indexOptions, input, threads } = this.#plan;
    const spec = { indexOptions, input, prefixLength: this.#prefix.length, start: writer.nextFileTime() };
    const files = await this.#changedFiles(old);
    const collector = new FilterCollector(writer, this.#hooks);
    await runJob(
      {
        makeSpec: async () => spec,
        createTask: IndexTask.create,
        workers: 'dist/indexer-worker.cjs',
        threads,
        openFiles: async () => files,
        cwd: input.cwd,
        effort: EFFORT,
      },
      collector,
    );
    if (collector.failure !== undefined) throw collector.failure;
    const outcome = { ...files.changes(), ...collector.work };
    if (old && outcome.indexed + outcome.changed + outcome.removed === 0) return { ...outcome, size: old.size };
    if (old) writer.addFrom(old, files.isKept);
    return { ...outcome, size: writer.publish() };
  }

  async #changedFiles(index: IndexFile | undefined): Promise<ChangedFiles> {
    const { walk } = this.#plan;
    const walker = await createWalker({ ...walk, globs: [...walk.globs, OWN_FILES] }, this.#hooks, this.#listing);
    const records = index?.directory.records ?? new Uint8Array();
    return new ChangedFiles(walker, records, locateFrom(walk.cwd), this.#prefix.length);
  }

  /** The present index, if there is one and none of it is damaged. */
  #open(): IndexFile | undefined {
    let index: IndexFile | undefined;
    try {
      index = new IndexFile(this.#indexPath);
      index.verify();
      return index;
    } catch (error) {
      index?.close();
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      if (errorCode(error) !== 'ENOENT') this.#hooks.notify({ path: this.#shownPath, message: describeError(error) });
      return undefined;
    }
  }
}
