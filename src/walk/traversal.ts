import type { InputFile } from '../input/spec.js';
import type { Folder } from './folder.js';
import type { LeftOutByWalk, Selected, Selector } from './selector.js';

export interface WalkerOptions {
  /** About how many files there are, if that is known in advance. */
  readonly expectedFiles?: number;
  readonly dropsDuplicates?: boolean;
  /** Merges a folder's files with its subfolders, into one stack. Otherwise the files come first. */
  readonly interleave?: (files: InputFile[], folders: readonly Folder[]) => (Folder | InputFile[])[];
  /** Orders all files, so the whole walk is done before the first is returned. */
  readonly sortAll?: (files: InputFile[]) => InputFile[];
}

/** Returns the roots in their order, and in each folder its files before its subfolders. */
export class Walker {
  /** How many folders have been read. */
  directories = 0;
  readonly expectedFiles: number | undefined;
  readonly #selector: Selector;
  readonly #rootCount: number;
  readonly #seenPaths: Set<string> | undefined;
  readonly #interleave: WalkerOptions['interleave'];
  #sortAll: WalkerOptions['sortAll'];
  /** The sum of the weights of the folders that are still to be read. */
  #pendingWeight = 0;
  /** The root is `.`. Its `./` stays before a dash, so that no program takes the path for an option. */
  #keepsDot = false;
  // Stacks: what comes next is last.
  readonly #roots: string[];
  readonly #pending: (Folder | InputFile[])[] = [];
  #files: InputFile[] = [];

  constructor(roots: readonly string[], selector: Selector, options: WalkerOptions) {
    const { dropsDuplicates, interleave, sortAll } = options;
    this.expectedFiles = options.expectedFiles;
    this.#interleave = interleave;
    this.#sortAll = sortAll;
    this.#selector = selector;
    this.#rootCount = roots.length;
    this.#seenPaths = dropsDuplicates ? new Set() : undefined;
    this.#roots = roots.toReversed();
  }

  /** What the walk has passed over so far. */
  get leftOut(): Readonly<LeftOutByWalk> {
    return this.#selector.leftOut;
  }

  /** An estimate of the fraction of the walk that is done. */
  get progress(): number {
    return 1 - (this.#roots.length + this.#pendingWeight) / this.#rootCount;
  }

  next(): InputFile | undefined {
    for (;;) {
      const file = this.#files.pop();
      if (file === undefined) {
        if (!this.#advance()) return undefined;
      } else if (!this.#seenPaths?.has(file.path)) {
        this.#seenPaths?.add(file.path);
        return this.#keepsDot && file.path.startsWith('-') ? { ...file, path: `./${file.path}` } : file;
      }
    }
  }

  /** Reads the next folder or root. False if there is none. */
  #advance(): boolean {
    if (this.#sortAll) return this.#walkAndSort(this.#sortAll);
    const next = this.#pending.pop() ?? this.#roots.pop();
    if (next === undefined) return false;
    if (typeof next === 'string') this.#readRoot(next);
    else if (Array.isArray(next)) this.#files = next;
    else this.#readFolder(next);
    return true;
  }

  #walkAndSort(sort: (files: InputFile[]) => InputFile[]): boolean {
    this.#sortAll = undefined;
    const files: InputFile[] = [];
    for (let file; (file = this.next());) files.push(file);
    this.#seenPaths?.clear();
    this.#files = sort(files).reverse();
    return files.length > 0;
  }

  #readRoot(root: string): void {
    this.#keepsDot = /^\.\/*$/.test(root);
    this.#push(this.#selector.selectRoot(root), 1);
  }

  #readFolder(folder: Folder): void {
    this.#pendingWeight -= folder.weight;
    const selected = this.#selector.selectEntries(folder);
    if (selected === undefined) return;
    this.directories++;
    this.#push(selected, folder.weight);
  }

  #push({ files, folders }: Selected, weight: number): void {
    for (const folder of folders) {
      folder.weight = weight / folders.length;
      this.#pendingWeight += folder.weight;
    }
    if (!this.#interleave) this.#files = files;
    for (const item of this.#interleave?.(files, folders) ?? folders) this.#pending.push(item);
  }
}
