import { getOrAdd } from '../../base/memoized.js';
import { type Commit, findCommit, findSubmoduleCommit, readTree, readWhole, type TreeEntry } from '../../git/commit.js';
import { type ObjectFolders, objectStoreAt } from '../../git/object-store.js';
import { Repositories } from '../../git/repositories.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { InputFile } from '../../input/spec.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../listing.js';
import type { WalkHooks, WalkSpec } from '../spec.js';

interface Node extends Pick<TreeEntry, 'type' | 'id'> {
  readonly commit: Commit;
  /** From the top of that commit. */
  readonly path: string;
  /** Kept for a folder that leads to a root, since many roots may share it. */
  children?: Map<string, Node>;
}

/** The regular files of a commit and of its submodules. As in `git grep`, links are left out. */
export class RevisionListing implements Listing {
  readonly #revision: string;
  readonly #disk: Listing;
  readonly #hooks: WalkHooks;
  readonly #repositories: Repositories;
  readonly #tops = new Map<WorkTree, Node>();
  /** By prefix, the subfolders that have been given out and not yet listed. */
  readonly #pendingFolders = new Map<string, Node>();
  /** The folder that was listed last. The walk asks about its entries, and else only about roots. */
  #last = { prefix: '', children: new Map<string, Node>() };

  /** Throws an `OptionError` for a root outside a repository, and for a bad revision. */
  constructor(spec: WalkSpec, hooks: WalkHooks, disk: Listing, revision: string) {
    this.#revision = revision;
    this.#disk = disk;
    this.#hooks = hooks;
    this.#repositories = new Repositories(spec.gitEnvironment, spec.cwd, 'bare');
    for (const root of spec.roots) if (root !== '-') this.#topOf(this.#repositories.locate(root).tree);
  }

  list(prefix: string): readonly Entry[] {
    const folder = this.#pendingFolders.get(prefix) ?? this.#lookUp(prefix);
    this.#pendingFolders.delete(prefix);
    const children = childrenOf(folder);
    if (children === undefined) {
      const message = `warning: submodule not searched, since its commit ${folder.id} is not at hand`;
      this.#hooks.notify?.({ path: `${this.#revision}:${prefix.slice(0, -1) || '.'}`, message });
    }
    this.#last = { prefix, children: children ?? new Map() };
    const entries: Entry[] = [];
    for (const [name, node] of this.#last.children) {
      if (node.type === 'link') continue;
      if (node.type !== 'file') this.#pendingFolders.set(`${prefix}${name}/`, node);
      entries.push(new ListedEntry(name, node.type === 'file' ? 'file' : 'folder'));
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
      isDirectory: () => type === 'folder' || type === 'submodule',
      isSymbolicLink: () => type === 'link',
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
    const blob = { id, objectFolders: commit.objectFolders };
    return { path: `${this.#revision}:${path}`, kind: 'git', needsMagic, blob };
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
    let node = this.#topOf(tree);
    for (const name of path === '' ? [] : path.split('/')) {
      const child = (node.children ??= childrenOf(node))?.get(name);
      if (child === undefined)
        throw Object.assign(new Error(`No such file or directory in ${this.#revision}`), { code: 'ENOENT' });
      node = child;
    }
    return node;
  }

  #topOf(tree: WorkTree): Node {
    return getOrAdd(this.#tops, tree, () => topOf(findCommit(tree, this.#revision)));
  }
}

function topOf(commit: Commit): Node {
  return { type: 'folder', id: commit.treeId, commit, path: '' };
}

/** By their names. Undefined for a submodule whose commit is not at hand. */
function childrenOf({ type, id, commit, path }: Node): Map<string, Node> | undefined {
  if (type === 'submodule') {
    const inner = findSubmoduleCommit(commit, path, id);
    return inner && childrenOf(topOf(inner));
  }
  const entries = type === 'folder' ? readTree(commit.objectFolders, id) : [];
  const prefix = path && `${path}/`;
  return new Map(entries.map(({ name, type, id }) => [name, { type, id, commit, path: prefix + name }]));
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
