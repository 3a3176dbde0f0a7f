import { badRevision } from '../../git/git-program.js';
import { type ObjectFolders, objectStoreAt } from '../../git/object-store.js';
import { Repositories } from '../../git/repositories.js';
import { readTree, readWhole, type Snapshot, snapshotOf, type TreeEntry } from '../../git/tree.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { InputFile } from '../../input/spec.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';
import type { WalkSpec } from '../spec.js';

/** A revision as one repository has it. */
interface Commit extends Snapshot {
  readonly objectFolders: ObjectFolders;
}

interface Node extends Pick<TreeEntry, 'type' | 'id'> {
  readonly commit: Commit;
}

/** The regular files of a commit. As in `git grep`, links and submodules are left out. */
export class RevisionListing implements Listing {
  readonly #revision: string;
  readonly #disk: Listing;
  readonly #repositories: Repositories;
  readonly #commits = new Map<WorkTree, Commit>();
  /** By prefix, the subfolders that have been given out and not yet listed. */
  readonly #pendingFolders = new Map<string, Node>();
  /** The folder that was listed last. The walk asks about its entries, and else only about roots. */
  #last = { prefix: '', children: new Map<string, Node>() };
  /** The trees that lead to the roots, by their ids. Many roots may share them. */
  readonly #outerTrees = new Map<string, Map<string, Node>>();

  /** Throws an `OptionError` for a root outside a repository, and for a bad revision. */
  constructor(spec: WalkSpec, disk: Listing, revision: string) {
    this.#revision = revision;
    this.#disk = disk;
    this.#repositories = new Repositories(spec.gitEnvironment, spec.cwd, true);
    for (const root of spec.roots) if (root !== '-') this.#commitOf(this.#repositories.locate(root).tree);
  }

  list(prefix: string): readonly Entry[] {
    const folder = this.#pendingFolders.get(prefix) ?? this.#lookUp(prefix);
    this.#pendingFolders.delete(prefix);
    this.#last = { prefix, children: this.#childrenOf(folder) };
    const entries: Entry[] = [];
    for (const [name, node] of this.#last.children) {
      if (node.type === 'folder') this.#pendingFolders.set(`${prefix}${name}/`, node);
      if (node.type === 'file' || node.type === 'folder') entries.push(new ListedEntry(name, node.type));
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
    const { prefix, children } = this.#last;
    return path.startsWith(prefix) ? children.get(path.slice(prefix.length)) : undefined;
  }

  #nodeAt(path: string): Node {
    return this.#entryAt(path) ?? this.#lookUp(path);
  }

  /** Finds a path from the top of its repository. */
  #lookUp(shown: string): Node {
    const { tree, path } = this.#repositories.locate(shown);
    const commit = this.#commitOf(tree);
    let node: Node | undefined = { type: 'folder', id: commit.treeId, commit };
    for (const name of path === '' ? [] : path.split('/')) {
      const children: Map<string, Node> = this.#outerTrees.get(node.id) ?? this.#childrenOf(node);
      this.#outerTrees.set(node.id, children);
      node = children.get(name);
      if (node === undefined)
        throw Object.assign(new Error(`No such file or directory in ${this.#revision}`), { code: 'ENOENT' });
    }
    return node;
  }

  #childrenOf({ type, id, commit }: Node): Map<string, Node> {
    const entries = type === 'folder' ? readTree(commit.objectFolders, id) : [];
    return new Map(entries.map(({ name, type, id }) => [name, { type, id, commit }]));
  }

  #commitOf(tree: WorkTree): Commit {
    const known = this.#commits.get(tree);
    if (known) return known;
    const objectFolders = this.#repositories.objectFoldersOf(tree);
    const id = this.#repositories.programFor(tree).resolve(this.#revision);
    const snapshot = id === undefined ? undefined : snapshotOf(objectFolders, id);
    if (snapshot === undefined) throw badRevision(this.#revision, tree.top);
    const commit = { ...snapshot, objectFolders };
    this.#commits.set(tree, commit);
    return commit;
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
