import type { InputFile } from '../../../input/spec.js';
import { DiskListing } from '../../../walk/listings/disk-listing.js';
import { type Entry, ListedEntry } from '../../../walk/listing.js';
import { ignoringSystemErrors } from '../../../base/location.js';
import { type FolderListing, TYPE_LETTERS } from './protocol.js';

type EntryType = keyof typeof TYPE_LETTERS;

const TYPES = new Map(Object.entries(TYPE_LETTERS).map(([type, letter]) => [letter as string, type as EntryType]));
const BAD_NAME = /^\.{0,2}$|\0/;

/**
 * The folders as watchers have listed them, and the file system for all others.
 *
 * A watcher cannot lead a search out of its roots. Each name is a single step down. What it calls a folder is checked,
 * and what it calls a file is opened in a way that follows no link.
 */
export class WatchedListing extends DiskListing {
  readonly #entriesByPrefix = new Map<string, string>();
  /** The names that are regular files only on a watcher's word. */
  readonly #filesByPrefix = new Map<string, Set<string>>();

  /** Takes a watcher's listings for the root whose paths start with `rootPrefix`. */
  add(rootPrefix: string, listings: readonly FolderListing[]): void {
    for (const listing of listings) this.#entriesByPrefix.set(rootPrefix + listing[0], listing[1]);
  }

  override list(prefix: string): readonly Entry[] {
    const text = this.#entriesByPrefix.get(prefix);
    return (text === undefined ? undefined : this.#decode(prefix, text)) ?? super.list(prefix);
  }

  override inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    const nameAt = path.lastIndexOf('/') + 1;
    const noFollow = this.#filesByPrefix.get(path.slice(0, nameAt))?.has(path.slice(nameAt)) ?? false;
    return { path, kind, needsMagic, noFollow };
  }

  /** Undefined if an entry is malformed, or is not what it is said to be. */
  #decode(prefix: string, text: string): Entry[] | undefined {
    const entries: Entry[] = [];
    const files = new Set<string>();
    for (const item of text === '' ? [] : text.split('/')) {
      const [type, name] = [TYPES.get(item[0]), item.slice(1)];
      if (type === undefined || BAD_NAME.test(name)) return undefined;
      if (type === 'file') files.add(name);
      else if (this.#typeOf(prefix + name) !== type) return undefined;
      entries.push(new ListedEntry(name, type));
    }
    this.#filesByPrefix.set(prefix, files);
    return entries;
  }

  #typeOf(path: string): EntryType | undefined {
    const stats = ignoringSystemErrors(() => this.lstat(path));
    return stats && typeOf(stats);
  }
}

export function typeOf(stats: Omit<Entry, 'name'>): EntryType {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'folder';
  return stats.isSymbolicLink() ? 'link' : 'other';
}
