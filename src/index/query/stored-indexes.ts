// The indexes of a search's roots, as the search reads them where no watcher vouches for the files.
import { existsSync } from 'node:fs';
import { describeError, errorCode, InputError, type Warning } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import type { Entry, Listing } from '../../walk/listing.js';
import { decodeEntries } from '../format/entries.js';
import { IndexFile } from '../format/index-file.js';
import { INDEX_NAME } from '../format/layout.js';
import { readListings, stampOf, type StoredListings } from '../format/listings.js';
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
import type { StoredFolders } from './listing.js';
import {
  DEFAULT_PRIVATE_FOLDER,
  folderAndAncestors,
  isPrivateFolder,
  privateIndexPathOf,
  withSlash,
} from './watcher-client/address.js';
import type { RootFolder, WatcherAccess } from './watcher-client/ask.js';
import type { Narrowing } from './watcher-client/protocol.js';

/** An index up to this size is checked whole. Of a larger one, only the pages that the search reads are checked. */
const MAX_VERIFIED_BYTES = 4 << 20;

export class StoredIndexes implements StoredFolders {
  readonly fileCount: number = 0;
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
    for (const { indexPath, base } of this.#roots) {
      const listings = this.#listings.get(indexPath) ?? readListings(indexPath);
      this.#listings.set(indexPath, listings);
      for (const [prefix, { count }] of listings) if (prefix.startsWith(base)) this.fileCount += count;
    }
  }

  entriesOf(prefix: string): Entry[] | undefined {
    const root = rootOf(this.#roots, prefix);
    const stored = root && this.#listings.get(root.indexPath)?.get(root.base + prefix.slice(root.prefix.length));
    const isCurrent = stored && stored.stamp === ignoringSystemErrors(() => stampOf(this.#disk.stat(prefix)));
    return isCurrent ? decodeEntries(stored.entries) : undefined;
  }

  /** An index that cannot be used is reported to `notify`, and its files are searched. */
  readVerdicts(narrowing: Narrowing, notify: (notice: Warning) => void): IndexVerdicts | undefined {
    for (const path of this.#listings.keys()) {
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
    const totals = { skipped: 0, falseHits: 0 };
    for (const { verdicts } of this.#verdicts.values()) {
      totals.skipped += verdicts.filter((verdict) => verdict === SKIPPED).length;
      totals.falseHits += verdicts.filter((verdict) => verdict === SEARCHED_IN_VAIN).length;
    }
    return totals;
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
      withSlash(folder) + INDEX_NAME,
      ...(hasPrivateFolder ? [privateIndexPathOf(privateFolder, folder)] : []),
    ].find((path) => ignoringSystemErrors(() => existsSync(fsPath(path))));
    if (indexPath !== undefined)
      return { prefix, base: withSlash(realPath).slice(withSlash(folder).length), indexPath };
  }
  return undefined;
}

function searchIndex(path: string, { query, mode }: Narrowing): Verdicts {
  const index = new IndexFile(path);
  try {
    if (index.size <= MAX_VERIFIED_BYTES) index.verify();
    const { indexOptions, records } = index.directory;
    const verdicts = searchFilters(index, query, flagTestFor(indexOptions, mode));
    return { records, lookupTable: index.records.makeLookupTable(), verdicts };
  } finally {
    index.close();
  }
}
