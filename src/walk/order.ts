// The orders of --sort. ugrep orders each folder's files, and then its subfolders. ripgrep orders all files as one list.
import { ignoringSystemErrors } from '../base/location.js';
import { bytesOf } from '../base/os-string.js';
import type { InputFile } from '../input/spec.js';
import type { Folder } from './folder.js';
import { compareBytes } from './read-folder.js';
import type { EntryStats, Listing } from './listing.js';
import type { SortKey, WalkSpec } from './spec.js';

type Sort = NonNullable<WalkSpec['sort']>;
type KeyOf = (stats: EntryStats) => number;

const STAT_KEYS: Partial<Record<SortKey, KeyOf>> = {
  size: (stats) => stats.size,
  used: (stats) => stats.atimeMs,
  changed: (stats) => stats.mtimeMs,
  // A file system that keeps no time of birth reports 0.
  created: (stats) => stats.birthtimeMs || stats.ctimeMs,
};

/** Puts one folder's files, or its subfolders, in the order of --sort. */
export class Order {
  readonly #keyOf: KeyOf | undefined;
  readonly #isReversed: boolean;
  readonly #keys = new Map<object, number>();

  constructor(spec: WalkSpec) {
    const sort = spec.behavior.sortsAcrossFolders ? undefined : spec.sort;
    this.#keyOf = sort && STAT_KEYS[sort.key];
    this.#isReversed = sort?.reversed ?? false;
  }

  get needsStats(): boolean {
    return this.#keyOf !== undefined;
  }

  recordKey(item: object, stats: EntryStats): void {
    if (this.#keyOf) this.#keys.set(item, this.#keyOf(stats));
  }

  /** Sorts each list so that `pop` gives its items in order. The lists arrive in name order, which breaks ties. */
  sortForPopping(...lists: object[][]): void {
    const keyOf = (item: object): number => this.#keys.get(item) ?? 0;
    for (const items of lists) {
      if (this.#keyOf) items.sort((a, b) => keyOf(a) - keyOf(b));
      if (!this.#isReversed) items.reverse();
    }
    if (this.#keyOf) this.#keys.clear();
  }
}

/** Merges a folder's stacks of files and subfolders by name. The files between two subfolders form one item. */
export function interleave(files: InputFile[], folders: readonly Folder[]): (Folder | InputFile[])[] {
  const merged: (Folder | InputFile[])[] = [];
  let start = 0;
  for (const folder of folders) {
    const path = folder.prefix.slice(0, -1);
    let end = start;
    while (end < files.length && compareBytes(files[end].path, path) > 0) end++;
    merged.push(files.slice(start, end), folder);
    start = end;
  }
  return [...merged, files.slice(start)];
}

/** Makes one stack of all. Files with equal keys keep their order. One whose time cannot be read counts as the latest. */
export function* sortAll(
  stacks: Iterable<InputFile[]>,
  sort: Sort,
  listing: Listing,
): Generator<InputFile[], undefined> {
  const files = [...stacks].flatMap((stack) => stack.reverse());
  const sortBy = <Key>(keyOf: (path: string) => Key, compare: (a: Key, b: Key) => number): InputFile[] => {
    const keyed = files.map((file) => ({ file, key: keyOf(file.path) }));
    return keyed.sort((a, b) => compare(a.key, b.key) * (sort.reversed ? -1 : 1)).map(({ file }) => file);
  };
  const keyOfStats = STAT_KEYS[sort.key];
  const timeOf = (path: string): number =>
    ignoringSystemErrors(() => keyOfStats?.(listing.stat(path))) ?? Number.MAX_VALUE;
  // Paths compare name by name, so a slash comes before any other byte.
  const namesOf = (path: string): Buffer => bytesOf(path.replaceAll('/', '\0'));
  yield (keyOfStats ? sortBy(timeOf, (a, b) => a - b) : sortBy(namesOf, Buffer.compare)).reverse();
}
