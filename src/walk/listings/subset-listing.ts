import { errorCode } from '../../base/errors.js';
import type { InputFile } from '../../input/spec.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { compareBytes } from '../read-folder.js';

/** Some of the files of a work tree. */
export interface PathSet {
  /** `folder` leads from the top, and is empty or ends in a slash. So does the name of a subfolder end in one. */
  namesIn(folder: string): ReadonlySet<string>;
  /** The same as entries, in byte order. Undefined if only the disk can tell their types. */
  entriesIn?(folder: string): readonly Entry[] | undefined;
  /** About how many files lie anywhere below it. */
  countBelow?(folder: string): number;
}

/** Where a root or a folder lies in its work tree. */
export interface Place {
  readonly paths: PathSet;
  /** From the top of the work tree, without a closing slash. */
  readonly path: string;
  /** Git may know a file by another case, or another Unicode form, than the file system shows. */
  readonly hasLooseNames: boolean;
}

/** Those files of another listing that are tracked, or that have changed. A file that is gone is not missed. */
export class SubsetListing implements Listing {
  readonly mayBeStale: boolean;
  readonly #whole: Listing;
  readonly #roots: ReadonlyMap<string, Place>;
  /** By prefix, for the roots and the subfolders that have been listed. */
  readonly #folders = new Map<string, Place>();
  /** A root may be a link that is followed. */
  #lastRootFile: string | undefined;
  /** Many roots may lie in one folder. */
  #lastAsked: { readonly paths: PathSet; readonly folder: string; readonly names: ReadonlySet<string> } | undefined;

  /** If it `mayBeStale`, it takes git's word for the files, and reads no folder. */
  constructor(
    whole: Listing,
    roots: ReadonlyMap<string, Place>,
    prefixOf: (root: string) => string,
    mayBeStale = false,
  ) {
    this.mayBeStale = mayBeStale;
    this.#whole = whole;
    this.#roots = roots;
    for (const [root, place] of roots) this.#folders.set(prefixOf(root), place);
  }

  list(prefix: string): readonly Entry[] {
    const place = this.#folders.get(prefix);
    if (place === undefined) return [];
    const folder = place.path && `${place.path}/`;
    const fromGit = this.mayBeStale ? place.paths.entriesIn?.(folder) : undefined;
    return (fromGit ?? this.#entriesFromDisk(prefix, place, folder)).filter((entry) => {
      if (!entry.isDirectory()) return true;
      const path = prefix + entry.name;
      if (fromGit && !this.#isStillFolder(path)) return false;
      // A root of that name may be another repository.
      if (!this.#folders.has(`${path}/`)) this.#folders.set(`${path}/`, { ...place, path: folder + entry.name });
      return true;
    });
  }

  countFiles(): number {
    return [...this.#roots.values()].reduce(
      (sum, { paths, path }) => sum + (paths.countBelow?.(path && `${path}/`) ?? 0),
      0,
    );
  }

  listUnfiltered(prefix: string): readonly Entry[] {
    return ignoringSystemErrors(() => this.#whole.list(prefix)) ?? [];
  }

  leavesOutRoot(root: string): boolean {
    this.#lastRootFile = root;
    const place = this.#roots.get(root);
    if (place === undefined) return false;
    const { paths, path } = place;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    if (this.#lastAsked?.paths !== paths || this.#lastAsked.folder !== folder) {
      this.#lastAsked = { paths, folder, names: paths.namesIn(folder) };
    }
    return !this.#lastAsked.names.has(path.slice(folder.length));
  }

  stat(path: string): EntryStats {
    return this.#whole.stat(path);
  }

  lstat(path: string): EntryStats {
    return this.#whole.lstat(path);
  }

  realPath(path: string): string | undefined {
    return this.#whole.realPath(path);
  }

  read(path: string): Buffer {
    return this.#whole.read(path);
  }

  inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    // A link or a pipe may have taken the file's place.
    if (this.mayBeStale) return { path, kind, needsMagic, noFollow: path !== this.#lastRootFile };
    return this.#whole.inputFor(path, kind, needsMagic);
  }

  /** No link may lead the walk out of the work tree. */
  #isStillFolder(path: string): boolean {
    try {
      return this.#whole.opensAsFolder?.(path) || this.lstat(path).isDirectory();
    } catch (error) {
      // Any other error is reported when its files are opened.
      return errorCode(error) !== 'ENOENT';
    }
  }

  #entriesFromDisk(prefix: string, { paths, hasLooseNames }: Place, folder: string): Entry[] {
    const names = paths.namesIn(folder);
    const entries = names.size > 0 ? this.#whole.list(prefix).filter((entry) => names.has(keyOf(entry))) : [];
    return hasLooseNames && entries.length < names.size ? this.#withOtherSpellings(prefix, entries, names) : entries;
  }

  /** Adds the names that the folder does not show as git spells them, but that the file system finds all the same. */
  #withOtherSpellings(prefix: string, entries: readonly Entry[], names: ReadonlySet<string>): Entry[] {
    const shown = new Set(entries.map(keyOf));
    const others = [...names].flatMap((key) => {
      const name = key.replace(/\/$/, '');
      const stats = shown.has(key) ? undefined : ignoringSystemErrors(() => this.lstat(prefix + name));
      const isFolder = name !== key;
      return (isFolder ? stats?.isDirectory() : stats?.isFile())
        ? new ListedEntry(name, isFolder ? 'folder' : 'file')
        : [];
    });
    return [...entries, ...others].sort((a, b) => compareBytes(a.name, b.name));
  }
}

export function keyOf(entry: Entry): string {
  return entry.isDirectory() ? `${entry.name}/` : entry.name;
}
