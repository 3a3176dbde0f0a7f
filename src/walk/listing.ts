import type { Dirent, Stats } from 'node:fs';
import type { InputFile } from '../input/spec.js';

/** A name in a folder, with its type. An entry of none of these types is a device, a FIFO or a socket. */
export type Entry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** What the walk needs to know of a file beyond its name. A listing without devices or inodes gives 0 for them. */
export type EntryStats = Pick<
  Stats,
  'isFile' | 'isDirectory' | 'isSymbolicLink' | 'dev' | 'ino' | 'size' | `${'a' | 'm' | 'c' | 'birth'}timeMs`
>;

/**
 * A tree of files, such as the file system. It only says what exists: the walker filters and orders it.
 *
 * Paths are written as the output shows them, and the empty path is the working directory. A failure is thrown as an
 * error with a `code` such as `ENOENT`, which the walker reports before it goes on.
 */
export interface Listing {
  /** It may list files that are gone, and that is no error. */
  readonly mayBeStale?: boolean;
  /**
   * The entries of a folder, in the byte order of their names. `prefix` is empty or ends in a slash. A listing that
   * leaves entries out must keep those of `namesLookedFor`, or their rules are not applied.
   */
  list(prefix: string): readonly Entry[];
  /** For a listing that does not keep those names: the entries among which ignore files are looked for. */
  listUnfiltered?(prefix: string): readonly Entry[];
  /** About how many files lie below the roots, if that is known without a walk. */
  countFiles?(): number;
  /** Whether a root that is a file, and exists, is not part of the listing. It is then skipped without a message. */
  leavesOutRoot?(root: string): boolean;
  /** Follows symbolic links. It is called for roots and links, and for other entries only if an option needs it. */
  stat(path: string): EntryStats;
  lstat(path: string): EntryStats;
  /** If true, `lstat` would show a folder, and would take longer to. */
  opensAsFolder?(path: string): boolean;
  /** The absolute path without symbolic links, or undefined if there is none. */
  realPath(path: string): string | undefined;
  /** The content of an ignore file. */
  read(path: string): Buffer;
  /** The input by which a selected file is searched. The arguments are those of a file on disk. */
  inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile;
}

/** An entry for a listing that does not get its entries from `readdir`. */
export class ListedEntry implements Entry {
  readonly name: string;
  readonly #type: 'file' | 'folder' | 'link' | 'other';

  constructor(name: string, type: 'file' | 'folder' | 'link' | 'other') {
    this.name = name;
    this.#type = type;
  }

  isFile(): boolean {
    return this.#type === 'file';
  }

  isDirectory(): boolean {
    return this.#type === 'folder';
  }

  isSymbolicLink(): boolean {
    return this.#type === 'link';
  }
}
