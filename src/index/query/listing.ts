import { ignoringSystemErrors } from '../../base/location.js';
import type { InputFile } from '../../input/spec.js';
import type { Entry } from '../../walk/listing.js';
import { DiskListing } from '../../walk/listings/disk-listing.js';
import { decodeEntries, typeOf } from '../format/entries.js';
import type { StoredIndexes } from './stored-indexes.js';

/**
 * The folders as watchers have listed them, else as an index has stored them, and the file system for all others.
 *
 * A watcher cannot lead a search out of its roots. Each name is a single step down. What it calls a folder is checked,
 * and what it calls a file is opened in a way that follows no link.
 */
export class IndexedListing extends DiskListing {
  stored: StoredIndexes | undefined;
  readonly #watched: ReadonlyMap<string, string>;
  /** The paths that are regular files only on a watcher's word. */
  readonly #reportedFiles = new Set<string>();

  constructor(cwd: string | undefined, watched: ReadonlyMap<string, string>) {
    super(cwd);
    this.#watched = watched;
  }

  override list(prefix: string): readonly Entry[] {
    return this.#watchedEntriesOf(prefix) ?? this.stored?.entriesOf(prefix) ?? super.list(prefix);
  }

  countFiles(): number {
    return this.#watched.size > 0 ? 0 : (this.stored?.fileCount ?? 0);
  }

  override inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    return { path, kind, needsMagic, noFollow: this.#reportedFiles.size > 0 && this.#reportedFiles.has(path) };
  }

  /** Undefined also if an entry is not what it is said to be. */
  #watchedEntriesOf(prefix: string): Entry[] | undefined {
    const text = this.#watched.get(prefix);
    const entries = text === undefined ? undefined : decodeEntries(text);
    const isTrue = (entry: Entry): boolean =>
      entry.isFile() || ignoringSystemErrors(() => typeOf(this.lstat(prefix + entry.name))) === typeOf(entry);
    if (!entries?.every(isTrue)) return undefined;
    for (const entry of entries) if (entry.isFile()) this.#reportedFiles.add(prefix + entry.name);
    return entries;
  }
}
