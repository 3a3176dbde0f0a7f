// The orders that treat all files as one list, whatever folders they are in.
import { bytesOf } from '../base/os-string.js';
import type { InputFile } from '../input/spec.js';
import type { Folder } from './folder.js';
import type { Listing } from './listing.js';
import { ignoringSystemErrors } from '../base/location.js';
import { STAT_KEYS } from './order.js';
import { compareBytes } from './read-folder.js';
import type { WalkSpec } from './spec.js';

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

/** Files with equal keys keep their order. One whose time cannot be read counts as the latest. */
export function sortAll(files: InputFile[], sort: NonNullable<WalkSpec['sort']>, listing: Listing): InputFile[] {
  const sortBy = <Key>(keyOf: (path: string) => Key, compare: (a: Key, b: Key) => number): InputFile[] => {
    const keyed = files.map((file) => ({ file, key: keyOf(file.path) }));
    return keyed.sort((a, b) => compare(a.key, b.key) * (sort.reversed ? -1 : 1)).map(({ file }) => file);
  };
  const keyOfStats = STAT_KEYS[sort.key];
  if (keyOfStats === undefined) return sortBy(keyOfPath, Buffer.compare);
  const keyOfFile = (path: string): number =>
    ignoringSystemErrors(() => keyOfStats(listing.stat(path))) ?? Number.MAX_VALUE;
  return sortBy(keyOfFile, (a, b) => a - b);
}

/** Paths compare name by name, so a slash comes before any other byte. */
function keyOfPath(path: string): Buffer {
  return bytesOf(path.replaceAll('/', '\0'));
}
