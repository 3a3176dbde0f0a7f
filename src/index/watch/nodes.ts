// The watcher's copy of a tree's names.
import type { FSWatcher, Stats } from 'node:fs';
import { compareBytes } from '../../walk/read-folder.js';

export const NO_RECORD = -1;

/** A filter that the watcher has made itself, and holds in memory. */
export interface RecentFilter {
  readonly bits: Uint8Array;
  readonly flags: number;
}

/** One version of a regular file. A change replaces the node, and so drops its filter. */
export interface FileNode {
  readonly type: 'file';
  readonly name: string;
  readonly inode: number;
  readonly size: number;
  readonly changedAt: number;
  /** It can be written by another path, which raises no event here: it has several links, or is a mount point. */
  readonly hasOtherPaths: boolean;
  /** Its filter's number in the index file. A file with neither kind of filter is always searched. */
  record: number;
  /** `none`: making one has failed, or it could not be trusted. */
  recentFilter: RecentFilter | 'none' | undefined;
}

export function isCurrent(file: FileNode, { ino, size, ctimeMs }: Stats): boolean {
  return ino === file.inode && size === file.size && ctimeMs === file.changedAt;
}

export interface SpecialNode {
  readonly type: 'link' | 'other';
  readonly name: string;
}

/** A folder's entries in a form that lets a search pass over it without touching the node of each file. */
export interface FolderSummary {
  /** Of the files that the index file describes, and whose every change raises an event. */
  readonly records: readonly number[];
  readonly others: readonly TreeNode[];
}

export class FolderNode {
  readonly type = 'folder';
  readonly name: string;
  readonly parent: FolderNode | undefined;
  /** Its real path and a slash. */
  readonly prefix: string;
  readonly device: number;
  readonly inode: number;
  /**
   * `watched`: events keep it current. `silent`: it sends none. `unlisted`: it is not read yet, or left out, or
   * unreadable. `removed`: it is no longer in the tree. A search reads all but the first kind itself.
   */
  state: 'watched' | 'silent' | 'unlisted' | 'removed' = 'unlisted';
  watch: FSWatcher | undefined;
  readonly #byName = new Map<string, TreeNode>();
  #sorted: TreeNode[] | undefined;
  #summary: FolderSummary | undefined;

  constructor(name: string, parent: FolderNode | undefined, prefix: string, stats: Stats) {
    this.name = name;
    this.parent = parent;
    this.prefix = prefix;
    this.device = stats.dev;
    this.inode = stats.ino;
  }

  get isWatched(): boolean {
    return this.state === 'watched';
  }

  /** In the byte order of their names, as the walk expects. */
  get entries(): readonly TreeNode[] {
    return (this.#sorted ??= sortByName([...this.#byName.values()]));
  }

  get summary(): FolderSummary {
    const recordOf = (node: TreeNode): number =>
      node.type === 'file' && !node.hasOtherPaths ? node.record : NO_RECORD;
    return (this.#summary ??= {
      records: this.entries.map(recordOf).filter((record) => record !== NO_RECORD),
      others: this.entries.filter((node) => recordOf(node) === NO_RECORD),
    });
  }

  get(name: string): TreeNode | undefined {
    return this.#byName.get(name);
  }

  set(name: string, node: TreeNode | undefined): void {
    if (node) this.#byName.set(name, node);
    else this.#byName.delete(name);
    this.#sorted = this.#summary = undefined;
  }

  /** This folder and all below it, as far as they are watched. */
  *folders(): Generator<FolderNode> {
    const stack: FolderNode[] = [this];
    for (let folder; (folder = stack.pop());) {
      if (!folder.isWatched) continue;
      yield folder;
      for (const node of folder.summary.others) if (node.type === 'folder') stack.push(node);
    }
  }
}

export type TreeNode = FileNode | FolderNode | SpecialNode;

/** Below the surrogates, the order of UTF-16 is that of UTF-8, and comparing strings is far quicker. */
export function sortByName(nodes: TreeNode[]): TreeNode[] {
  const needsBytes = nodes.some(({ name }) => /[\ud800-\uffff]/.test(name));
  return nodes.sort((a, b) => (needsBytes ? compareBytes(a.name, b.name) : a.name < b.name ? -1 : 1));
}
