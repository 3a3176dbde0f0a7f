// The indexes of a search's roots, as the search reads them where no watcher vouches for the files.
import { existsSync } from 'node:fs';
import { describeError, errorCode, InputError, type Warning } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { getOrAdd } from '../../base/memoized.js';
import { fsPath } from '../../base/os-string.js';
import type { Entry, Listing } from '../../walk/listing.js';
import { decodeEntries } from '../format/entries.js';
import { IndexFile } from '../format/index-file.js';
import { INDEX_NAME } from '../format/layout.js';
import { estimateFileCount, readListings, stampOf, type StoredListings } from '../format/listings.js';
import { flagTestFor } from './applicability.js';
import {
  type IndexedRoot,
  type IndexVerdicts,
  rootOf,
  SEARCHED_IN_VAIN,
  SKIPPED,
  type Verdicts,
} from './file-skipper.js';
import { searchFilters } from './filter-search.js';
import {
  asPrefix,
  DEFAULT_PRIVATE_FOLDER,
  folderAndAncestors,
  isPrivateFolder,
  privateIndexPathOf,
} from './watcher-client/address.js';
import type { RootFolder, WatcherAccess } from './watcher-client/ask.js';
import type { Narrowing } from './watcher-client/protocol.js';

/** An index up to this size is checked whole. Of a larger one, only the pages that the search reads are checked. */
const MAX_VERIFIED_BYTES = 4 << 20;

export class StoredIndexes {
  readonly #disk: Listing;
  /** Those that have an index, the longest prefix first. */
  readonly #roots: readonly (IndexedRoot & { readonly indexPath: string })[];
  readonly #listings = new Map<string, StoredListings>();
  readonly #verdicts = new Map<string, Verdicts>();

  constructor(folders: readonly RootFolder[], access: WatcherAccess, disk: Listing) {
    this.#disk = disk;
    this.#roots = folders
      .flatMap((folder) => nearestIndex(folder, access) ?? [])
      .sort((one, other) => other.prefix.length - one.prefix.length);
  }

  /** About how many files lie below the roots that are whole indexed folders. */
  get fileCount(): number {
    return this.#roots.reduce((sum, { base, indexPath }) => sum + (base === '' ? estimateFileCount(indexPath) : 0), 0);
  }

  /** Undefined unless the index knows the folder, and it has not changed. */
  entriesOf(prefix: string): Entry[] | undefined {
    const root = rootOf(this.#roots, prefix);
    if (root === undefined) return undefined;
    const listings = getOrAdd(this.#listings, root.indexPath, readListings);
    const stored = listings.get(root.base + prefix.slice(root.prefix.length));
    const isCurrent = stored && stored.stamp === ignoringSystemErrors(() => stampOf(this.#disk.stat(prefix)));
    return isCurrent ? decodeEntries(stored.entries) : undefined;
  }

  /** An index that cannot be used is reported to `notify`, and its files are searched. */
  readVerdicts(narrowing: Narrowing, notify: (notice: Warning) => void): IndexVerdicts | undefined {
    for (const path of new Set(this.#roots.map(({ indexPath }) => indexPath))) {
      try {
        this.#verdicts.set(path, searchIndex(path, narrowing));
      } catch (error) {
        if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
        notify({
          path,
          message: `${describeError(error)}, so every file is searched; ugrep-indexer makes a new index`,
        });
      }
    }
    if (this.#verdicts.size === 0) return undefined;
    return this.#roots.map(({ prefix, base, indexPath }) => ({ prefix, base, index: this.#verdicts.get(indexPath) }));
  }

  /** After the search: how many files were skipped, and how many were read although they held no match. */
  totals(): { skipped: number; falseHits: number } {
    const counts = new Uint32Array(256);
    for (const { verdicts } of this.#verdicts.values()) {
      for (let number = 0, end = verdicts.length; number < end; number++) counts[verdicts[number]]++;
    }
    return { skipped: counts[SKIPPED], falseHits: counts[SEARCHED_IN_VAIN] };
  }
}

function nearestIndex(
  { prefix, realPath }: RootFolder,
  { privateFolder = DEFAULT_PRIVATE_FOLDER, inProcess }: WatcherAccess,
): (IndexedRoot & { indexPath: string }) | undefined {
  const hasPrivateFolder = isPrivateFolder(privateFolder);
  for (const folder of folderAndAncestors(realPath)) {
    const indexPath = [
      ...(inProcess?.root === folder ? [inProcess.indexPath] : []),
      asPrefix(folder) + INDEX_NAME,
      ...(hasPrivateFolder ? [privateIndexPathOf(privateFolder, folder)] : []),
    ].find((path) => ignoringSystemErrors(() => existsSync(fsPath(path))));
    if (indexPath !== undefined) return { prefix, base: asPrefix(realPath).slice(asPrefix(folder).length), indexPath };
  }
  return undefined;
}

function searchIndex(path: string, { query, mode }: Narrowing): Verdicts {
  const index = new IndexFile(path);
  try {
    if (index.size <= MAX_VERIFIED_BYTES) index.verify();
    const { indexOptions, records } = index.directory;
    const verdicts = searchFilters(index, query, flagTestFor(indexOptions, mode));
    return { records, tables: index.records.tables, verdicts };
  } finally {
    index.close();
  }
}
