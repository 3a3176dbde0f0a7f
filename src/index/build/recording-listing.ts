import type { Entry } from '../../walk/listing.js';
import { DiskListing } from '../../walk/listings/disk-listing.js';
import { encodeEntries, typeOf } from '../format/entries.js';
import { stampOf, type StoredListings } from '../format/listings.js';
import type { FileTime } from './file-indexer.js';

/** The file system, as a listing that notes what the indexer's walk sees. */
export class RecordingListing extends DiskListing {
  /** Of the folders whose times will show any change. */
  readonly listings: StoredListings = new Map();
  /** The prefixes of the folders that the walk has seen and not entered. */
  readonly notEntered = new Set<string>();
  readonly #prefixLength: number;
  readonly #start: FileTime;

  constructor(cwd: string | undefined, rootPrefix: string, start: FileTime) {
    super(cwd);
    this.#prefixLength = rootPrefix.length;
    this.#start = start;
  }

  override list(prefix: string): readonly Entry[] {
    this.notEntered.delete(prefix);
    const stats = this.stat(prefix);
    const entries = super.list(prefix);
    for (const entry of entries) if (entry.isDirectory()) this.notEntered.add(`${prefix}${entry.name}/`);
    const { device, time, timesShowNewNames } = this.#start;
    if (timesShowNewNames && stats.dev === device && stats.ctimeMs < time) {
      this.listings.set(prefix.slice(this.#prefixLength), {
        stamp: stampOf(stats),
        entries: encodeEntries(entries.map((entry) => ({ type: typeOf(entry), name: entry.name }))),
      });
    }
    return entries;
  }
}
