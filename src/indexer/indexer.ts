// Makes, checks and deletes the index of a folder.
import { readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeError, errorCode, InputError, SearchError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { INDEX_NAME, type IndexOptions } from '../index-reader/format.js';
import { IndexFile } from '../index-reader/index-file.js';
import type { Plan } from '../schedule/plan.js';
import { runJob } from '../schedule/threads/run-job.js';
import { locateFrom, realPathOf, ignoringSystemErrors } from '../walk/location.js';
import type { GlobRule, WalkSpec } from '../walk/spec.js';
import { createWalker, prefixOf } from '../walk/walker.js';
import { FilterCollector, type IndexerHooks, type Work } from './collector.js';
import { IndexWriter, writerOfTemporary } from './index-writer.js';
import { type Changes, ChangedFiles } from './changed-files.js';
import { IndexTask } from './task.js';

/** The folder is the walk's only root. */
export interface IndexerPlan extends Pick<Plan, 'walk' | 'input' | 'threads'> {
  readonly recipe: IndexOptions;
  /** Read every file anew. */
  readonly force: boolean;
}

/** Who is running, so that the draft of a killed indexer can be told from that of a live one. */
export interface Processes {
  readonly own: number;
  isRunning(id: number): boolean;
}

export interface Outcome extends Changes {
  /** The size of the index; undefined if there is no sound one. */
  readonly size: number | undefined;
}

const OWN_FILES: GlobRule = {
  glob: `${INDEX_NAME}*`,
  action: 'exclude',
  target: 'files',
  caseless: false,
  negated: false,
};
/** Reading for the index takes this many times as long as for a search. */
const EFFORT = 8;

export class Indexer {
  readonly #plan: IndexerPlan;
  readonly #hooks: IndexerHooks;
  readonly #prefix: string;
  /** Its real path. */
  readonly #folder: string;

  constructor(plan: IndexerPlan, hooks: IndexerHooks) {
    const { roots, cwd } = plan.walk;
    const folder = realPathOf(locateFrom(cwd)(roots[0]));
    if (folder === undefined || !statSync(fsPath(folder)).isDirectory())
      throw new InputError(`${roots[0]}: no such directory`);
    this.#plan = plan;
    this.#hooks = hooks;
    this.#prefix = prefixOf(roots[0], plan.walk);
    this.#folder = folder;
  }

  /** Brings the index up to date, reading only the files that have changed. */
  async update(processes: Processes): Promise<Outcome & Work> {
    const old = this.#plan.force ? undefined : this.#open();
    let draft: IndexWriter | undefined;
    try {
      this.#removeOrphans(processes);
      draft = new IndexWriter(join(this.#folder, INDEX_NAME), this.#plan.recipe, processes.own);
      return await this.#fill(draft, isDeepStrictEqual(old?.directory.recipe, this.#plan.recipe) ? old : undefined);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      throw new SearchError(`cannot write ${this.#prefix}${INDEX_NAME}: ${describeError(error)}`);
    } finally {
      draft?.close();
      old?.close();
    }
  }

  /** Says what an update would find, and writes nothing. */
  async check(): Promise<Outcome> {
    const index = this.#open();
    index?.close();
    const survey = await this.#survey(index);
    for (let file; (file = survey.next());) this.#hooks.onFile(file.path);
    return { ...survey.changes(), size: index?.size };
  }

  /** Deletes the indexes and drafts in the folder and below it, and returns their number. */
  async delete(): Promise<number> {
    const globs = [{ ...OWN_FILES, action: 'include' } as const];
    const spec: WalkSpec = {
      ...this.#plan.walk,
      globs,
      hidden: true,
      follow: 'roots',
      ignoreFiles: [],
      opensArchives: false,
    };
    const walker = await createWalker(spec, this.#hooks);
    let deleted = 0;
    for (let file; (file = walker.next());) {
      const { path } = file;
      if (basename(path) !== INDEX_NAME && writerOfTemporary(basename(path)) === undefined) continue;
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

  async #fill(draft: IndexWriter, old: IndexFile | undefined): Promise<Outcome & Work> {
    const { recipe, input, threads } = this.#plan;
    const spec = { recipe, input, prefixLength: this.#prefix.length, start: draft.nextFileTime() };
    const survey = await this.#survey(old);
    const collector = new FilterCollector(draft, this.#hooks);
    const workers = 'dist/indexer-worker.cjs';
    const openFiles = async (): Promise<ChangedFiles> => survey;
    await runJob(
      {
        makeSpec: async () => spec,
        createTask: IndexTask.create,
        workers,
        threads,
        openFiles,
        cwd: input.cwd,
        effort: EFFORT,
      },
      collector,
    );
    if (collector.failure !== undefined) throw collector.failure;
    const outcome = { ...survey.changes(), ...collector.work };
    if (old && outcome.indexed + outcome.changed + outcome.removed === 0) return { ...outcome, size: old.size };
    if (old) draft.addFrom(old, survey.isKept);
    return { ...outcome, size: draft.publish() };
  }

  async #survey(index: IndexFile | undefined): Promise<ChangedFiles> {
    const { walk } = this.#plan;
    const walker = await createWalker({ ...walk, globs: [...walk.globs, OWN_FILES] }, this.#hooks);
    return new ChangedFiles(
      walker,
      index?.directory.records ?? new Uint8Array(),
      locateFrom(walk.cwd),
      this.#prefix.length,
    );
  }

  /** The present index, if there is one and all of it is sound. */
  #open(): IndexFile | undefined {
    let index: IndexFile | undefined;
    try {
      index = new IndexFile(join(this.#folder, INDEX_NAME));
      index.verify();
      return index;
    } catch (error) {
      index?.close();
      if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
      if (errorCode(error) !== 'ENOENT')
        this.#hooks.notify({ path: this.#prefix + INDEX_NAME, message: describeError(error) });
      return undefined;
    }
  }

  #removeOrphans(processes: Processes): void {
    for (const name of readdirSync(fsPath(this.#folder))) {
      const owner = writerOfTemporary(name);
      if (owner !== undefined && !processes.isRunning(owner))
        ignoringSystemErrors(() => rmSync(fsPath(join(this.#folder, name))));
    }
  }
}
