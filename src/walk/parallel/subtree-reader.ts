import type { Warning } from '../../base/errors.js';
import type { InputFile } from '../../input/spec.js';
import { createSelector } from '../create-selector.js';
import { DiskListing } from '../listings/disk-listing.js';
import type { Folder } from '../folder.js';
import type { Selector } from '../selector.js';
import type { WalkSpec } from '../spec.js';

/** A call of one of the `WalkHooks`. */
export interface Message extends Warning {
  readonly hook: 'warn' | 'notify';
}

/** What reading one folder gave. Plain data, with lists in the order of `Selected`. */
export interface FolderRecord {
  readonly prefix: string;
  readonly messages: readonly Message[];
  /** Undefined if the folder could not be read. Files that differ only in their paths are joined, which copies faster. */
  readonly files: InputFile[] | { readonly kind: InputFile['kind']; readonly paths: string } | undefined;
  readonly subfolders: readonly string[];
}

export interface Reading {
  readonly records: readonly FolderRecord[];
  /** The prefixes that were still to be read, as a stack. */
  readonly unread: readonly string[];
}

/** Limits the memory for folders that another thread will read. */
const MAX_KNOWN_FOLDERS = 20_000;

/** Reads folders that it knows only by their prefixes, in any thread. */
export class SubtreeReader {
  readonly #selector: Selector;
  readonly #messages: Message[];
  #root: string | undefined;
  #top: Folder | undefined;
  readonly #known = new Map<string, Folder>();

  static async create(spec: WalkSpec): Promise<SubtreeReader> {
    const messages: Message[] = [];
    const record = (hook: Message['hook']) => (warning: Warning) => void messages.push({ ...warning, hook });
    const hooks = { warn: record('warn'), notify: record('notify') };
    return new SubtreeReader(await createSelector(spec, hooks, new DiskListing(spec.cwd)), messages);
  }

  private constructor(selector: Selector, messages: Message[]) {
    this.#selector = selector;
    this.#messages = messages;
  }

  /** Walks from a stack of folders below `root`. It reads one, and more until the time is up. */
  read(root: string, prefixes: readonly string[], milliseconds: number): Reading {
    if (root !== this.#root || this.#known.size > MAX_KNOWN_FOLDERS) {
      this.#root = root;
      this.#top = this.#selector.selectRoot(root).folders.at(0);
      this.#known.clear();
    }
    const deadline = Date.now() + milliseconds;
    const unread = [...prefixes];
    const records: FolderRecord[] = [];
    for (let prefix; (records.length === 0 || Date.now() < deadline) && (prefix = unread.pop()) !== undefined;) {
      const record = this.#readFolder(prefix);
      records.push(record);
      for (const subfolder of record.subfolders) unread.push(subfolder);
    }
    return { records, unread };
  }

  #readFolder(prefix: string): FolderRecord {
    const folder = this.#find(prefix);
    // What was said of the folders above is in the records of whichever thread read them first.
    this.#messages.length = 0;
    if (folder === undefined) {
      this.#messages.push({
        hook: 'warn',
        path: prefix.slice(0, -1),
        message: 'skipped: it changed during the search',
      });
    }
    const selected = folder && this.#selectEntries(folder);
    const subfolders = selected?.folders.map((subfolder) => subfolder.prefix) ?? [];
    return { prefix, messages: this.#messages.splice(0), files: selected && joined(selected.files), subfolders };
  }

  /** A folder's ignore rules cannot cross threads, so they are gathered again from the folders above it. */
  #find(prefix: string): Folder | undefined {
    if (this.#top === undefined || prefix.length <= this.#top.prefix.length) return this.#top;
    if (!this.#known.has(prefix)) {
      const parent = this.#find(prefix.slice(0, prefix.lastIndexOf('/', prefix.length - 2) + 1));
      if (parent) this.#selectEntries(parent);
    }
    return this.#known.get(prefix);
  }

  #selectEntries(folder: Folder): ReturnType<Selector['selectEntries']> {
    const selected = this.#selector.selectEntries(folder);
    for (const subfolder of selected?.folders ?? []) this.#known.set(subfolder.prefix, subfolder);
    return selected;
  }
}

function joined(files: InputFile[]): FolderRecord['files'] {
  const areAlike = files.length > 0 && files.every(({ kind, needsMagic }) => kind === files[0].kind && !needsMagic);
  return areAlike ? { kind: files[0].kind, paths: files.map(({ path }) => path).join('\0') } : files;
}

export function filesOf(files: NonNullable<FolderRecord['files']>): InputFile[] {
  return Array.isArray(files)
    ? files
    : files.paths.split('\0').map((path) => ({ path, kind: files.kind, needsMagic: false }));
}
