// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system, says what each folder holds. The `Selector` filters and sorts one folder's
// entries: by name with the `NameFilter`, by ignore files with `ignore/`, and by type, depth and size. The `Walker`
// goes through the roots and their folders depth first, and returns the selected files one at a time.
import type { InputFile } from '../input/spec.js';
import { DiskListing } from './disk-listing.js';
import type { Folder } from './folder.js';
import type { Listing } from './listing.js';
import { ignoringSystemErrors, looksLikeGlob } from './location.js';
import { NameFilter } from './name-filter.js';
import { type Selected, Selector } from './selector.js';
import type { WalkHooks, WalkSpec } from './spec.js';

export { prefixOf } from './folder.js';
export type { WalkHooks } from './spec.js';

export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  listing: Listing = new DiskListing(spec.cwd),
): Promise<Walker> {
  const ignoreLoader =
    spec.ignoreFiles.length > 0
      ? new (await import('./ignore/loader.js')).IgnoreLoader(spec, listing, hooks.warn)
      : undefined;
  const names = spec.nameRegexes
    ? await (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes)
    : new NameFilter(spec);
  const selector = new Selector(spec, hooks, listing, names, ignoreLoader);
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => listing.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return new Walker(spec.roots, selector, false);
  const { expandGlob } = await import('./glob-roots.js');
  const roots = spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn) : root));
  // `src/**` yields a file both by itself and through its folder.
  return new Walker(roots, selector, true);
}

/** Returns the roots in their order, and in each folder its files before its subfolders. It keeps nothing open. */
export class Walker {
  /** How many folders have been read. */
  directories = 0;
  readonly #selector: Selector;
  readonly #rootCount: number;
  readonly #seenPaths: Set<string> | undefined;
  /** The sum of the weights of the folders that are still to be read. */
  #pendingWeight = 0;
  // Stacks: what comes next is last.
  readonly #roots: string[];
  readonly #folders: Folder[] = [];
  #files: InputFile[] = [];

  constructor(roots: readonly string[], selector: Selector, dropsDuplicates: boolean) {
    this.#selector = selector;
    this.#rootCount = roots.length;
    this.#seenPaths = dropsDuplicates ? new Set() : undefined;
    this.#roots = roots.toReversed();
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
        return file;
      }
    }
  }

  /** Reads the next folder or root. False if there is none. */
  #advance(): boolean {
    const next = this.#folders.pop() ?? this.#roots.pop();
    if (next === undefined) return false;
    if (typeof next === 'string') this.#push(this.#selector.selectRoot(next), 1);
    else this.#readFolder(next);
    return true;
  }

  #readFolder(folder: Folder): void {
    this.#pendingWeight -= folder.weight;
    const selected = this.#selector.selectEntries(folder);
    if (selected === undefined) return;
    this.directories++;
    this.#push(selected, folder.weight);
  }

  #push({ files, folders }: Selected, weight: number): void {
    this.#files = files;
    for (const folder of folders) {
      folder.weight = weight / folders.length;
      this.#pendingWeight += folder.weight;
      this.#folders.push(folder);
    }
  }
}
