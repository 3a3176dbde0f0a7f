// The listing of --tracked and --changed: those files of the disk that are in git's index, or that git reports as changed.
import { errorCode } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { baseOf, baseOfSubmodule, findChanges } from '../../git/changes.js';
import { type PathTable, REGULAR_FILE, SUBMODULE } from '../../git/index-file.js';
import { Repositories, type RepositoryPath } from '../../git/repositories.js';
import { tableOf, TrackedPaths } from '../../git/tracked-paths.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { InputFile } from '../../input/spec.js';
import { prefixOf } from '../folder.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';
import { compareBytes } from '../read-folder.js';
import type { ChangedFiles, WalkHooks, WalkSpec } from '../spec.js';
import { entriesIn, rangeOf } from './index-paths.js';

/** Where a root or a folder lies in its work tree. */
interface Place extends RepositoryPath {
  readonly tracked: TrackedPaths;
  /** For --changed: the id of the tree to compare with, and the files that differ from it, with all submodules. */
  readonly changes?: { readonly base: string; readonly table: PathTable };
}

/** A file that is gone is not missed. */
export class SubsetListing implements Listing {
  /** Git's word is taken for the files, and no folder is read. */
  readonly mayBeStale: boolean;
  readonly #changed: ChangedFiles | undefined;
  readonly #whole: Listing;
  readonly #hooks: WalkHooks;
  readonly #repositories: Repositories;
  readonly #roots = new Map<string, Place>();
  /** By prefix, for the roots and the subfolders that have been listed. */
  readonly #folders = new Map<string, Place>();
  /** A root may be a link that is followed. */
  #lastRootFile: string | undefined;
  /** Many roots may lie in one folder. */
  #lastAsked: { readonly tree: WorkTree; readonly folder: string; readonly names: ReadonlySet<string> } | undefined;

  /** Throws an `OptionError` for a root outside a repository, and for a bad revision. */
  constructor(spec: WalkSpec, hooks: WalkHooks, whole: Listing, skipsMissingFiles: boolean) {
    this.#changed = spec.git?.kind === 'changed' ? spec.git : undefined;
    // A stale listing's files are opened in a way that follows no link.
    this.mayBeStale = skipsMissingFiles && !this.#changed && spec.follow !== 'files' && spec.follow !== 'all';
    this.#whole = whole;
    this.#hooks = hooks;
    this.#repositories = new Repositories(spec.gitEnvironment, spec.cwd);
    const rootsByTree = new Map<WorkTree, Map<string, string>>();
    for (const root of spec.roots.filter((operand) => operand !== '-')) {
      const { tree, path } = this.#repositories.locate(root);
      rootsByTree.set(tree, (rootsByTree.get(tree) ?? new Map<string, string>()).set(root, path));
    }
    for (const [tree, roots] of rootsByTree) {
      const top = this.#topOf(tree, [...roots.values()], this.#changed && baseOf(tree, this.#changed.revision));
      for (const [root, path] of roots) this.#roots.set(root, { ...top, path });
    }
    for (const [root, place] of this.#roots) this.#folders.set(prefixOf(root, spec), place);
  }

  list(prefix: string): readonly Entry[] {
    const outer = this.#folders.get(prefix);
    const place = outer?.tracked.submodules.has(outer.path) ? this.#enterSubmodule(prefix, outer) : outer;
    if (place === undefined) return [];
    const folder = place.path && `${place.path}/`;
    const { tables } = place.tracked;
    // In a split index, one table may change the types that the other gives.
    const fromGit = this.mayBeStale && tables.length === 1 ? entriesIn(tables[0], folder) : undefined;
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
    if (this.#changed) return 0;
    const counts = [...this.#roots.values()].flatMap(({ tracked, path }) => {
      if (path === '') return tracked.estimateCount();
      return tracked.tables.map((table) => rangeOf(table, `${path}/`)).map(({ from, to }) => to - from);
    });
    return counts.reduce((sum, count) => sum + count, 0);
  }

  listUnfiltered(prefix: string): readonly Entry[] {
    return ignoringSystemErrors(() => this.#whole.list(prefix)) ?? [];
  }

  leavesOutRoot(root: string): boolean {
    this.#lastRootFile = root;
    const place = this.#roots.get(root);
    if (place === undefined) return false;
    const { tree, path } = place;
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    if (this.#lastAsked?.tree !== tree || this.#lastAsked.folder !== folder) {
      this.#lastAsked = { tree, folder, names: namesIn(place, folder) };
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

  /** `rootPaths` are where changes are looked for. Without a `base`, all tracked files are listed. */
  #topOf(tree: WorkTree, rootPaths: readonly string[], base: string | undefined): Place {
    const top = { tree, path: '', tracked: new TrackedPaths(tree, this.#hooks.warn) };
    if (!this.#changed || base === undefined) return top;
    const files = findChanges(tree, base, rootPaths, this.#changed.includesUntracked);
    const table = tableOf([
      ...files.map((path) => ({ path, type: REGULAR_FILE })),
      ...[...top.tracked.submodules].map((path) => ({ path, type: SUBMODULE })),
    ]);
    return { ...top, changes: { base, table } };
  }

  #enterSubmodule(prefix: string, { tree: outer, path, changes }: Place): Place | undefined {
    const tree = this.#repositories.submoduleAt({ tree: outer, path });
    if (tree) return this.#topOf(tree, [], changes && baseOfSubmodule(outer, changes.base, path, tree));
    const message = 'warning: submodule not searched, since it is not checked out';
    this.#hooks.notify?.({ path: prefix.slice(0, -1) || '.', message });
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

  #entriesFromDisk(prefix: string, place: Place, folder: string): Entry[] {
    const names = namesIn(place, folder);
    const entries = names.size > 0 ? this.#whole.list(prefix).filter((entry) => names.has(keyOf(entry))) : [];
    // Git may know a file by another case, or another Unicode form, than the file system shows.
    const hasLooseNames = place.tree.ignoresCase || place.tree.composesNames;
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

/** The name of a subfolder ends in a slash. */
function namesIn({ tracked, changes }: Place, folder: string): Set<string> {
  return new Set((changes ? [changes.table] : tracked.tables).flatMap((table) => entriesIn(table, folder)).map(keyOf));
}

function keyOf(entry: Entry): string {
  return entry.isDirectory() ? `${entry.name}/` : entry.name;
}
