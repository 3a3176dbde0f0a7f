import { lstatSync, type Stats } from 'node:fs';
import { errorCode } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { typeOf } from '../query/watcher-client/listing.js';
import { ignoringSystemErrors } from '../../base/location.js';
import { readFolder } from '../../walk/read-folder.js';
import { type ChangeEvents, SELF } from './change-events.js';
import { Mounts } from './mounts.js';
import { FileNode, FolderNode, type TreeNode } from './nodes.js';
import type { Steps } from './steps.js';

export interface TreeContext {
  /** Undefined where the system's events cannot be relied on. */
  readonly events: ChangeEvents | undefined;
  /** The number of the index file's record that describes a file as it is now, or `NO_RECORD`. */
  findRecord(name: string, stats: Stats): number;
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
  readonly #context: TreeContext;
  /** The names to look at, by folder. */
  readonly #changed = new Map<FolderNode, Set<string>>();
  readonly #toRead = new Set<FolderNode>();
  /** Inodes that have gained a link. A write through the new link raises no event for the old ones. */
  readonly #newlyLinked = new Set<number>();
  // What events do not cover.
  readonly #polledFolders = new Set<FolderNode>();
  /** These wait for a search, since temporary files would otherwise have their folder read over and over. */
  readonly #toPollOnce = new Set<FolderNode>();
  readonly #polledFiles = new Map<FileNode, FolderNode>();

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

  /** How many `lstat` calls every `poll` leads to. */
  get polledEntries(): number {
    let count = this.#polledFiles.size;
    for (const folder of this.#polledFolders) count += folder.entries.length;
    return count;
  }

  /** Resolves when all changes made so far have been reported. */
  async flush(): Promise<void> {
    await this.#context.events?.flush();
  }

  /** Has the next `catchUp` look at everything that can change without an event. */
  poll(): void {
    for (const folder of [...this.#polledFolders, ...this.#toPollOnce]) this.#toRead.add(folder);
    this.#toPollOnce.clear();
    for (const [file, folder] of this.#polledFiles) this.#noteChange(folder, file.name);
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
    const names = this.#changed.get(folder) ?? new Set();
    this.#changed.set(folder, names.add(name));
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
    folder.state = folder.watch ? 'watched' : 'polled';
    if (folder.state === 'polled') this.#polledFolders.add(folder);
  }

  *#read(folder: FolderNode): Steps {
    if (!folder.isListed) return;
    const entries = ignoringSystemErrors(() => readFolder(fsPath(folder.prefix)));
    if (entries === undefined) return this.#unlist(folder);
    const names = new Set([...entries, ...folder.entries].map(({ name }) => name));
    for (const name of names) yield this.#update(folder, name, false);
  }

  /** `isReported`: an event has named it. */
  #update(folder: FolderNode, name: string, isReported: boolean): void {
    if (!folder.isListed) return;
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
    if (isReported && !old && !stats) this.#toPollOnce.add(folder);
    if (old && stats && isUnchanged(old, stats, isReported)) return;
    if (old) this.#remove(old);
    const node = stats && this.#makeNode(folder, name, stats);
    folder.set(name, node);
    if (node?.type !== 'file') return;
    if (node.hasOtherPaths) return this.#notePolledFile(node, folder, old);
    // It has changed without an event, as through `mmap`, and further such writes may not even show in its times.
    if (!isReported && old?.type === 'file' && old.inode === node.inode) node.recentFilter = 'none';
  }

  #notePolledFile(node: FileNode, folder: FolderNode, old: TreeNode | undefined): void {
    this.#polledFiles.set(node, folder);
    const wasLinked = old?.type === 'file' && old.hasOtherPaths && old.inode === node.inode;
    if (!wasLinked) this.#newlyLinked.add(node.inode);
  }

  #makeNode(parent: FolderNode, name: string, stats: Stats): TreeNode {
    const type = typeOf(stats);
    const path = parent.prefix + name;
    if (type === 'file') {
      this.#context.onFileChange();
      const hasOtherPaths = stats.nlink > 1 || this.mounts.isMountPoint(path);
      return new FileNode(name, stats, hasOtherPaths, this.#context.findRecord(name, stats));
    }
    if (type !== 'folder') return { type, name };
    const folder = new FolderNode(name, parent, `${path}/`, stats);
    if (!this.#context.isLeftOut(folder)) this.#toRead.add(folder);
    return folder;
  }

  #findOtherLinks(): void {
    if (this.#newlyLinked.size === 0) return;
    for (const folder of this.root.folders()) {
      for (const node of folder.entries) {
        const isOldLink = node.type === 'file' && !node.hasOtherPaths && this.#newlyLinked.has(node.inode);
        if (isOldLink) this.#noteChange(folder, node.name);
      }
    }
    this.#newlyLinked.clear();
  }

  /** Leaves a folder that cannot be read to the searches, which then report the error as they would without us. */
  #unlist(folder: FolderNode): void {
    this.#remove(folder);
    folder.state = 'unlisted';
  }

  #remove(node: TreeNode): void {
    if (node.type === 'file') this.#polledFiles.delete(node);
    if (node.type !== 'folder') return;
    for (const entry of node.entries) {
      this.#remove(entry);
      node.set(entry.name, undefined);
    }
    if (node.watch) this.#context.events?.unwatch(node.watch);
    node.watch = undefined;
    node.state = 'removed';
    this.#polledFolders.delete(node);
    this.#toPollOnce.delete(node);
    this.#toRead.delete(node);
  }
}

function isUnchanged(node: TreeNode, stats: Stats, isReported: boolean): boolean {
  if (node.type !== typeOf(stats)) return false;
  if (node.type === 'file') return node.isCurrent(stats) && (node.hasOtherPaths || stats.nlink === 1);
  // A folder that was removed and made again often has the same inode, but needs a new watch.
  return node.type !== 'folder' || (!isReported && node.inode === stats.ino && node.device === stats.dev);
}
