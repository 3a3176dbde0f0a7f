import { lstatSync, type Stats } from 'node:fs';
import { errorCode } from '../../base/errors.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { getOrAdd } from '../../base/memoized.js';
import { fsPath } from '../../base/os-string.js';
import { readFolder } from '../../walk/read-folder.js';
import { typeOf } from '../format/entries.js';
import { type ChangeEvents, SELF } from './change-events.js';
import { Mounts } from './mounts.js';
import { type FileNode, FolderNode, isCurrent, NO_RECORD, type TreeNode } from './nodes.js';
import type { Steps } from './steps.js';

export interface TreeContext {
  /** Undefined where the system's events cannot be relied on. */
  readonly events: ChangeEvents | undefined;
  /** The number of the index file's record that describes a file as it is now, or `NO_RECORD`. `path` is relative. */
  findRecord(path: string, stats: Stats): number;
  isLeftOut(folder: FolderNode): boolean;
  /** There is work for `catchUp`. */
  onWork(): void;
  /** A file was added or changed. */
  onFileChange(): void;
  /** The root itself has changed, so this tree must be replaced. */
  onRootChange(): void;
}

/**
 * Keeps a copy of a tree's names current. An event only says which name to look at: what is there is then learnt by
 * `lstat`, so the kind and order of events do not matter.
 */
export class WatchedTree {
  readonly root: FolderNode;
  readonly mounts: Mounts;
  /** The folders that send no events, without those below them. */
  readonly silentFolders = new Set<FolderNode>();
  readonly #context: TreeContext;
  /** The names to look at, by folder. */
  readonly #changed = new Map<FolderNode, Set<string>>();
  readonly #toRead = new Set<FolderNode>();
  /** Inodes that have gained a link. A write through the new link raises no event for the old ones. */
  readonly #newlyLinked = new Set<number>();
  /** These wait for a search, since temporary files would otherwise have their folder read over and over. */
  readonly #suspectFolders = new Set<FolderNode>();

  /** `rootPrefix` is the root's real path and a slash. Nothing is read until `catchUp`. */
  constructor(rootPrefix: string, stats: Stats, context: TreeContext) {
    this.#context = context;
    this.mounts = new Mounts(rootPrefix);
    this.root = new FolderNode('', undefined, rootPrefix, stats);
    this.#toRead.add(this.root);
  }

  get hasWork(): boolean {
    return this.#changed.size + this.#toRead.size + this.#newlyLinked.size > 0;
  }

  /** Whether the root's path still leads to it. Renaming a folder above the root raises no event. */
  get isInPlace(): boolean {
    return ignoringSystemErrors(() => lstatSync(fsPath(this.root.prefix)).ino) === this.root.inode;
  }

  /** Resolves when all changes made so far have been reported. */
  async flush(): Promise<void> {
    await this.#context.events?.flush();
  }

  /** Has the next `catchUp` read the folders in which a file may have been written by a link that has gone. */
  rereadSuspectFolders(): void {
    for (const folder of this.#suspectFolders) this.#toRead.add(folder);
    this.#suspectFolders.clear();
  }

  /** Has the files with these inodes searched every time, until they change in a way that shows. */
  distrust(inodes: ReadonlySet<number>): void {
    for (const [folder, file] of this.#filesWith(inodes)) {
      Object.assign(file, { record: NO_RECORD, recentFilter: 'none' });
      folder.set(file.name, file);
    }
  }

  /** Applies all changes that have been reported, also those that arrive meanwhile. */
  *catchUp(): Steps {
    while (this.hasWork) {
      for (const [folder, names] of this.#changed) {
        this.#changed.delete(folder);
        for (const name of names) yield this.#update(folder, name, true);
      }
      for (const folder of this.#toRead) {
        this.#toRead.delete(folder);
        if (folder.state === 'unlisted') this.#startWatching(folder);
        yield* this.#read(folder);
        if (this.#changed.size > 0) break;
      }
      if (this.#toRead.size === 0) this.#findOtherLinks();
    }
  }

  /** Checks every file, for the changes that raise no event, such as a write through `mmap`. */
  *sweep(): Steps {
    for (const folder of this.root.folders()) yield* this.#read(folder);
  }

  close(): void {
    this.#remove(this.root);
  }

  #noteChange(folder: FolderNode, name: string): void {
    getOrAdd(this.#changed, folder, () => new Set()).add(name);
  }

  /** A folder is watched before it is read, so that nothing can be added unseen in between. */
  #startWatching(folder: FolderNode): void {
    const { events, onWork, onRootChange } = this.#context;
    const onChange = (name: string): void => {
      if (folder.state === 'removed') return;
      if (name !== SELF) this.#noteChange(folder, name);
      else if (folder.parent) this.#noteChange(folder.parent, folder.name);
      else return onRootChange();
      onWork();
    };
    if (this.mounts.reportsChanges(folder.prefix, folder.device)) folder.watch = events?.watch(folder.prefix, onChange);
    folder.state = folder.watch ? 'watched' : 'silent';
    if (folder.state === 'silent') this.silentFolders.add(folder);
  }

  *#read(folder: FolderNode): Steps {
    if (!folder.isWatched) return;
    const entries = ignoringSystemErrors(() => readFolder(fsPath(folder.prefix)));
    if (entries === undefined) return this.#unlist(folder);
    const names = new Set([...entries, ...folder.entries].map(({ name }) => name));
    for (const name of names) yield this.#update(folder, name, false);
  }

  /** `isReported`: an event has named it. */
  #update(folder: FolderNode, name: string, isReported: boolean): void {
    if (!folder.isWatched) return;
    let stats: Stats | undefined;
    try {
      stats = lstatSync(fsPath(folder.prefix + name), { throwIfNoEntry: false });
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      return this.#unlist(folder);
    }
    if (stats === undefined && !this.isInPlace) return this.#context.onRootChange();
    const old = folder.get(name);
    // A write under a name that has gone may have changed a file that is still here by another link.
    if (isReported && !old && !stats) this.#suspectFolders.add(folder);
    if (old && stats && isUnchanged(old, stats, isReported)) return;
    if (old) this.#remove(old);
    const node = stats && this.#makeNode(folder, name, stats);
    folder.set(name, node);
    if (node?.type !== 'file') return;
    const previous = old?.type === 'file' && old.inode === node.inode ? old : undefined;
    if (node.hasOtherPaths && !previous?.hasOtherPaths) this.#newlyLinked.add(node.inode);
    // It has changed without an event, as through `mmap`, and further such writes may not even show in its times.
    if (!node.hasOtherPaths && !isReported && previous) node.recentFilter = 'none';
  }

  #makeNode(parent: FolderNode, name: string, stats: Stats): TreeNode {
    const type = typeOf(stats);
    const path = parent.prefix + name;
    if (type === 'file') {
      this.#context.onFileChange();
      const hasOtherPaths = stats.nlink > 1 || this.mounts.isMountPoint(path);
      const record = this.#context.findRecord(path.slice(this.root.prefix.length), stats);
      const { ino: inode, size, ctimeMs: changedAt } = stats;
      return { type, name, inode, size, changedAt, hasOtherPaths, record, recentFilter: undefined };
    }
    if (type !== 'folder') return { type, name };
    const folder = new FolderNode(name, parent, `${path}/`, stats);
    if (!this.#context.isLeftOut(folder)) this.#toRead.add(folder);
    return folder;
  }

  #findOtherLinks(): void {
    for (const [folder, file] of this.#filesWith(this.#newlyLinked)) {
      if (!file.hasOtherPaths) this.#noteChange(folder, file.name);
    }
    this.#newlyLinked.clear();
  }

  *#filesWith(inodes: ReadonlySet<number>): Generator<[FolderNode, FileNode]> {
    for (const folder of inodes.size > 0 ? this.root.folders() : []) {
      for (const node of folder.entries) if (node.type === 'file' && inodes.has(node.inode)) yield [folder, node];
    }
  }

  /** Leaves a folder that cannot be read to the searches, which then report the error as they would without us. */
  #unlist(folder: FolderNode): void {
    this.#remove(folder);
    folder.state = 'unlisted';
  }

  #remove(node: TreeNode): void {
    if (node.type !== 'folder') return;
    for (const entry of node.entries) {
      this.#remove(entry);
      node.set(entry.name, undefined);
    }
    if (node.watch) this.#context.events?.unwatch(node.watch);
    node.watch = undefined;
    node.state = 'removed';
    this.silentFolders.delete(node);
    this.#suspectFolders.delete(node);
    this.#toRead.delete(node);
  }
}

function isUnchanged(node: TreeNode, stats: Stats, isReported: boolean): boolean {
  if (node.type !== typeOf(stats)) return false;
  if (node.type === 'file') return isCurrent(node, stats) && (node.hasOtherPaths || stats.nlink === 1);
  // A folder that was removed and made again often has the same inode, but needs a new watch.
  return node.type !== 'folder' || (!isReported && node.inode === stats.ino && node.device === stats.dev);
}
