// The listing of --tracked and --changed: those files of the disk that are in git's index, or that git reports as changed.
import { errorCode } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { Repositories, type RepositoryPath } from '../../git/repositories.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { InputFile } from '../../input/spec.js';
import { prefixOf } from '../folder.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';
import { compareBytes } from '../read-folder.js';
import type { WalkHooks, WalkSpec } from '../spec.js';

/** Some of the files of a work tree. */
export interface PathSet {
  /** `folder` leads from the top, and is empty or ends in a slash. So does the name of a subfolder end in one. */
  namesIn(folder: string): ReadonlySet<string>;
  /** The same as entries, in byte order. Undefined if only the disk can tell their types. */
  entriesIn?(folder: string): readonly Entry[] | undefined;
  /** About how many files lie anywhere below it. */
  countBelow?(folder: string): number;
  /** Their paths from the top. They are among the subfolders. */
  readonly submodules: ReadonlySet<string>;
  /** The same choice of files in the submodule at `path`. */
  inSubmodule(submodule: WorkTree, path: string): PathSet;
}

export interface Subset {
  /** It is called once for each work tree, with the paths of its roots. */
  pathsOf(tree: WorkTree, rootPaths: string[]): PathSet;
  /** Git's word is taken for the files, and no folder is read. */
  readonly mayBeStale: boolean;
}

/** Where a root or a folder lies in its work tree. */
interface Place extends RepositoryPath {
  readonly paths: PathSet;
}

/** A file that is gone is not missed. */
export class SubsetListing implements Listing {
  readonly mayBeStale: boolean;
  readonly #whole: Listing;
  readonly #hooks: WalkHooks;
  readonly #repositories: Repositories;
  readonly #roots = new Map<string, Place>();
  /** By prefix, for the roots and the subfolders that have been listed. */
  readonly #folders = new Map<string, Place>();
  /** A root may be a link that is followed. */
  #lastRootFile: string | undefined;
  /** Many roots may lie in one folder. */
  #lastAsked: { readonly paths: PathSet; readonly folder: string; readonly names: ReadonlySet<string> } | undefined;

  /** Throws an `OptionError` for a root outside a repository. */
  constructor(spec: WalkSpec, hooks: WalkHooks, whole: Listing, { pathsOf, mayBeStale }: Subset) {
    this.mayBeStale = mayBeStale;
    this.#whole = whole;
    this.#hooks = hooks;
    this.#repositories = new Repositories(spec.gitEnvironment, spec.cwd);
    const rootsByTree = new Map<WorkTree, Map<string, string>>();
    for (const root of spec.roots.filter((operand) => operand !== '-')) {
      const { tree, path } = this.#repositories.locate(root);
      rootsByTree.set(tree, (rootsByTree.get(tree) ?? new Map<string, string>()).set(root, path));
    }
    for (const [tree, roots] of rootsByTree) {
      const paths = pathsOf(tree, [...roots.values()]);
      for (const [root, path] of roots) this.#roots.set(root, { tree, paths, path });
    }
    for (const [root, place] of this.#roots) this.#folders.set(prefixOf(root, spec), place);
  }

  list(prefix: string): readonly Entry[] {
    const outer = this.#folders.get(prefix);
    const place = outer?.paths.submodules.has(outer.path) ? this.#enterSubmodule(prefix, outer) : outer;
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

  #enterSubmodule(prefix: string, place: Place): Place | undefined {
    const tree = this.#repositories.submoduleAt(place);
    if (tree) return { tree, paths: place.paths.inSubmodule(tree, place.path), path: '' };
    this.#hooks.notify?.({
      path: prefix.slice(0, -1) || '.',
      message: 'warning: submodule not searched, since it is not checked out',
    });
    return undefined;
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

  #entriesFromDisk(prefix: string, { paths, tree }: Place, folder: string): Entry[] {
    const names = paths.namesIn(folder);
    const entries = names.size > 0 ? this.#whole.list(prefix).filter((entry) => names.has(keyOf(entry))) : [];
    // Git may know a file by another case, or another Unicode form, than the file system shows.
    const hasLooseNames = tree.ignoresCase || tree.composesNames;
    return hasLooseNames && entries.length < names.size ? this.#withOtherForms(prefix, entries, names) : entries;
  }

  /** Adds the names that the folder does not show as git has them, but that the file system finds all the same. */
  #withOtherForms(prefix: string, entries: readonly Entry[], names: ReadonlySet<string>): Entry[] {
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
