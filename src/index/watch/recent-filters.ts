import type { FileIndexer } from '../build/file-indexer.js';
import { Records } from '../format/records.js';
import { type FileNode, type FolderNode, isCurrent, NO_RECORD } from './nodes.js';
import { nextTurn } from './steps.js';

/** A changed file gets a new filter after this long. It has to be older than the coarsest file system clock's tick. */
export const REINDEX_DELAY_MS = 2500;
/** The watcher answers nothing while it reads a file, so a larger one waits for the next update of the index file. */
const MAX_REINDEXED_BYTES = 2 << 20;
/** The memory for the filters of changed files. It is enough for about 15,000 source files. */
const RECENT_FILTER_BYTES = 32 << 20;
const FILE_WEIGHT = 32 << 10;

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

/**
 * Makes filters in memory, for as many of the files as that allows, so that a few changes do not cause the whole index file
 * to be rewritten. Returns false if some were too fresh for one.
 */
export async function addRecentFilters(files: readonly UnrecordedFile[], index: FileIndexer): Promise<boolean> {
  const bytesOf = ({ recentFilter }: FileNode): number =>
    typeof recentFilter === 'object' ? recentFilter.bits.length : 0;
  let room = files.reduce((left, { file }) => left - bytesOf(file), RECENT_FILTER_BYTES);
  let isComplete = true;
  for (const { folder, file } of files) {
    const isWanted = file.recentFilter === undefined && file.size <= MAX_REINDEXED_BYTES && room > 0;
    if (!isWanted || folder.get(file.name) !== file) continue;
    if (Math.abs(Date.now() - file.changedAt) < REINDEX_DELAY_MS) isComplete = false;
    else file.recentFilter = await filterOf(folder.prefix + file.name, file, index);
    room -= bytesOf(file);
    await nextTurn();
  }
  return isComplete;
}

async function filterOf(path: string, file: FileNode, index: FileIndexer): Promise<FileNode['recentFilter']> {
  const entry = await index({ path, kind: 'disk', needsMagic: false, noFollow: true }, path, { time: Date.now() });
  if (entry === undefined || !isCurrent(file, entry.stats)) return 'none';
  return { bits: entry.filter.slice(), flags: new Records(entry.record).flagsOf(0) };
}
