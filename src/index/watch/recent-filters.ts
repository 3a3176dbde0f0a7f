import { Records } from '../format/records.js';
import { FileIndexer } from '../build/file-indexer.js';
import type { IndexerPlan } from '../build/indexer.js';
import { type FileNode, type FolderNode, NO_RECORD } from './nodes.js';
import { nextTurn } from './steps.js';
import { FILE_WEIGHT, MAX_REINDEXED_BYTES, RECENT_FILTER_BYTES, REINDEX_DELAY_MS } from './tuning.js';

export interface UnrecordedFile {
  readonly folder: FolderNode;
  readonly file: FileNode;
}

/** The files that the index file does not describe: the changed ones, and those that its options leave out. */
export function unrecordedFiles(root: FolderNode): UnrecordedFile[] {
  const found: UnrecordedFile[] = [];
  for (const folder of root.folders()) {
    for (const file of folder.summary.others)
      if (file.type === 'file' && file.record === NO_RECORD) found.push({ folder, file });
  }
  return found;
}

/** How much it would gain to put these files into the index file. */
export function weightOf(files: readonly UnrecordedFile[]): number {
  return files.reduce((sum, { file }) => sum + FILE_WEIGHT + file.size, 0);
}

/** Makes filters in memory, so that a few changes do not cause the whole index file to be rewritten. */
export class RecentFilterMaker {
  readonly #plan: IndexerPlan;
  #indexer: FileIndexer | undefined;

  constructor(plan: IndexerPlan) {
    this.#plan = plan;
  }

  /** Gives a filter to as many of the files as memory allows. Returns false if some were too fresh for one. */
  async fill(files: readonly UnrecordedFile[]): Promise<boolean> {
    const bytesOf = ({ recentFilter }: FileNode): number =>
      typeof recentFilter === 'object' ? recentFilter.bits.length : 0;
    let room = files.reduce((left, { file }) => left - bytesOf(file), RECENT_FILTER_BYTES);
    let isComplete = true;
    for (const { folder, file } of files) {
      const isWanted = file.recentFilter === undefined && file.size <= MAX_REINDEXED_BYTES && room > 0;
      if (!isWanted || folder.get(file.name) !== file) continue;
      if (Math.abs(Date.now() - file.changedAt) < REINDEX_DELAY_MS) isComplete = false;
      else file.recentFilter = await this.#makeFilter(folder.prefix + file.name, file);
      room -= bytesOf(file);
      await nextTurn();
    }
    return isComplete;
  }

  async #makeFilter(path: string, file: FileNode): Promise<FileNode['recentFilter']> {
    // A search reports what is wrong with a file, since it reads each one that has no filter.
    this.#indexer ??= await FileIndexer.create(this.#plan, { warn: () => undefined });
    const input = { path, kind: 'disk', needsMagic: false, noFollow: true } as const;
    const entry = await this.#indexer.index(input, path, { time: Date.now() });
    if (entry === undefined || !file.isCurrent(entry.stats)) return 'none';
    return { bits: entry.filter.slice(), flags: new Records(entry.record).flagsOf(0) };
  }
}
