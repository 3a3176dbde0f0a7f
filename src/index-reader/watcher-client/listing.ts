import type { InputFile } from '../../input/spec.js';
import { DiskListing } from '../../walk/disk-listing.js';
import { type Entry, ListedEntry } from '../../walk/listing.js';
import { ignoringSystemErrors } from '../../walk/location.js';
import type { WalkSpec } from '../../walk/spec.js';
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
  /** The paths that the walker itself has decided to follow, if they are links. */
  readonly #followed: Set<string>;

  constructor({ cwd, roots }: WalkSpec) {
    super(cwd);
    this.#followed = new Set(roots);
  }

  /** Takes a watcher's listings for the root whose paths start with `rootPrefix`. */
  add(rootPrefix: string, listings: readonly FolderListing[]): void {
    for (const listing of listings) this.#entriesByPrefix.set(rootPrefix + listing[0], listing[1]);
  }

  override list(prefix: string): readonly Entry[] {
    const text = this.#entriesByPrefix.get(prefix);
    if (text === undefined) return super.list(prefix);
    const entries = this.#decode(prefix, text);
    if (entries === undefined) this.#entriesByPrefix.delete(prefix);
    return entries ?? super.list(prefix);
  }

  override inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    const isFromWatcher = this.#entriesByPrefix.has(path.slice(0, path.lastIndexOf('/') + 1));
    return { path, kind, needsMagic, noFollow: isFromWatcher && !this.#followed.has(path) };
  }

  /** Undefined if an entry is malformed, or is not what it is said to be. */
  #decode(prefix: string, text: string): Entry[] | undefined {
    const entries: Entry[] = [];
    for (const item of text === '' ? [] : text.split('/')) {
      const [type, name] = [TYPES.get(item[0]), item.slice(1)];
      if (type === undefined || BAD_NAME.test(name)) return undefined;
      if (type !== 'file' && this.#typeOf(prefix + name) !== type) return undefined;
      if (type === 'link') this.#followed.add(prefix + name);
      entries.push(new ListedEntry(name, type));
    }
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
