import type { Stats } from 'node:fs';
import { flagTestFor } from '../query/applicability.js';
import { meets, RULED_OUT, searchFilters } from '../query/filter-search.js';
import { IndexFile } from '../format/index-file.js';
import type { Narrowing } from '../query/watcher-client/protocol.js';
import { type FileNode, NO_RECORD } from './nodes.js';
import { nextTurn } from './steps.js';

/** Says which files are certain not to match one search. */
export interface FileTest {
  rulesOut(file: FileNode): boolean;
  rulesOutAll(records: readonly number[]): boolean;
}

/**
 * The filters of a watched tree. Most are in the index file, which stays open and is read through the system's cache, so
 * that they take none of the watcher's memory. The rest hang on the nodes of the files that have changed since.
 */
export class TreeFilters {
  readonly #index: IndexFile;
  readonly #lookupTable: Int32Array;

  /** Throws what `IndexFile` throws. All checksums are checked here, so that a search need not wait for any. */
  static async open(path: string): Promise<TreeFilters> {
    const index = new IndexFile(path);
    try {
      for (const block of index.blocks) {
        index.readBlock(block);
        await nextTurn();
      }
    } catch (error) {
      index.close();
      throw error;
    }
    return new TreeFilters(index);
  }

  private constructor(index: IndexFile) {
    this.#index = index;
    this.#lookupTable = index.records.makeLookupTable();
  }

  /** Someone has written into the open index file, so it cannot be used any more. */
  get areDamaged(): boolean {
    return this.#index.hasChanged;
  }

  findRecord(path: string, stats: Stats): number {
    return this.#index.records.find(this.#lookupTable, '', path, stats);
  }

  testFor({ query, mode }: Narrowing): FileTest {
    const applies = flagTestFor(this.#index.directory.indexOptions, mode);
    const verdicts = searchFilters(this.#index, query, applies);
    return {
      rulesOut({ record, recentFilter: recent }) {
        if (record !== NO_RECORD) return verdicts[record] === RULED_OUT;
        return typeof recent === 'object' && applies(recent.flags) && !meets(query, recent.bits, recent.flags);
      },
      rulesOutAll(records) {
        for (const record of records) if (verdicts[record] !== RULED_OUT) return false;
        return true;
      },
    };
  }

  close(): void {
    this.#index.close();
  }
}
