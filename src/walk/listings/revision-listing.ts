import { type ObjectFolders, objectStoreAt } from '../../git/object-store.js';
import { readTree, readWhole, type Snapshot, type TreeEntry } from '../../git/tree.js';
import type { InputFile } from '../../input/spec.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';

/** A revision as one repository has it. */
export interface Commit extends Snapshot {
  readonly objectFolders: ObjectFolders;
}

/** Where a root lies in a commit. */
export interface CommitPlace {
  readonly commit: Commit;
  /** From the top, without a closing slash. */
  readonly path: string;
}

interface Node extends Pick<TreeEntry, 'type' | 'id'> {
  readonly commit: Commit;
}

/** The regular files of a commit. As in `git grep`, links and submodules are left out. */
export class RevisionListing implements Listing {
  readonly #revision: string;
  readonly #disk: Listing;
  readonly #prefixOf: (root: string) => string;
  /** Undefined for a root that the commit lacks. */
  readonly #roots = new Map<string, Node | undefined>();
  /** By prefix, for the roots and the subfolders that have been listed. */
  readonly #folders = new Map<string, Node>();
  /** The entries of the folder that was listed last, by their names. The walk asks about no others. */
  #entries = new Map<string, Node>();
  #lastPrefix = '';
  /** The trees that lead to the roots, by their ids. Many roots may share them. */
  readonly #outerTrees = new Map<string, Map<string, TreeEntry>>();

  constructor(revision: string, disk: Listing, prefixOf: (root: string) => string) {
    this.#revision = revision;
    this.#disk = disk;
    this.#prefixOf = prefixOf;
  }

  /** False if the commit has nothing at that place. */
  addRoot(root: string, { commit, path }: CommitPlace): boolean {
    let entry: Omit<Node, 'commit'> | undefined = { type: 'folder', id: commit.treeId };
    for (const name of path === '' ? [] : path.split('/')) {
      entry = entry?.type === 'folder' ? this.#outerTree(commit, entry.id).get(name) : undefined;
    }
    const node = entry && { ...entry, commit };
    this.#roots.set(root, node);
    if (node?.type === 'folder') this.#folders.set(this.#prefixOf(root), node);
    return node !== undefined;
  }

  list(prefix: string): readonly Entry[] {
    const folder = this.#folders.get(prefix);
    if (folder === undefined) throw this.#missing();
    const { commit } = folder;
    [this.#entries, this.#lastPrefix] = [new Map(), prefix];
    const entries: Entry[] = [];
    for (const { name, type, id } of readTree(commit.objectFolders, folder.id)) {
      if (type !== 'file' && type !== 'folder') continue;
      const node = { type, id, commit };
      this.#entries.set(name, node);
      if (type === 'folder') this.#folders.set(`${prefix}${name}/`, node);
      entries.push(new ListedEntry(name, type));
    }
    return entries;
  }

  /** Every file has the time of the commit. */
  stat(path: string): EntryStats {
    const { type, id, commit } = this.#nodeAt(path);
    const { time, objectFolders } = commit;
    let size = type === 'file' ? undefined : 0;
    return {
      isFile: () => type === 'file',
      isDirectory: () => type === 'folder',
      isSymbolicLink: () => type === 'link' || type === 'submodule',
      // It is seldom asked for, and takes unpacking the file.
      get size() {
        return (size ??= sizeOf(objectFolders, id));
      },
      ...{ dev: 0, ino: 0, atimeMs: time, mtimeMs: time, ctimeMs: time, birthtimeMs: time },
    };
  }

  lstat(path: string): EntryStats {
    return this.stat(path);
  }

  realPath(path: string): string | undefined {
    return this.#disk.realPath(path);
  }

  /** An ignore file that is named by its path is on disk. */
  read(path: string): Buffer {
    const node = this.#entryAt(path);
    return node ? readWhole(node.commit.objectFolders, node.id).bytes : this.#disk.read(path);
  }

  inputFor(path: string, _: InputFile['kind'], needsMagic: boolean): InputFile {
    const { id, commit } = this.#nodeAt(path);
    return {
      path: `${this.#revision}:${path}`,
      kind: 'git',
      needsMagic,
      blob: { id, objectFolders: commit.objectFolders },
    };
  }

  #entryAt(path: string): Node | undefined {
    return path.startsWith(this.#lastPrefix) ? this.#entries.get(path.slice(this.#lastPrefix.length)) : undefined;
  }

  #nodeAt(path: string): Node {
    const node = this.#entryAt(path) ?? this.#roots.get(path);
    if (node === undefined) throw this.#missing();
    return node;
  }

  #outerTree({ objectFolders }: Commit, id: string): Map<string, TreeEntry> {
    const entries =
      this.#outerTrees.get(id) ?? new Map(readTree(objectFolders, id).map((entry) => [entry.name, entry]));
    this.#outerTrees.set(id, entries);
    return entries;
  }

  #missing(): Error {
    return Object.assign(new Error(`No such file or directory in ${this.#revision}`), { code: 'ENOENT' });
  }
}

/** A file that cannot be read is left for the search to meet again and report. */
function sizeOf(objectFolders: ObjectFolders, id: string): number {
  try {
    const object = objectStoreAt(objectFolders).read(id);
    return 'bytes' in object ? object.bytes.length : object.size;
  } catch {
    return NaN;
  }
}
