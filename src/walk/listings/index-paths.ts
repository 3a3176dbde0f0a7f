// Reads a sorted table of paths, such as git's index, folder by folder.
import { bytesOf, stringOf } from '../../base/os-string.js';
import { type PathTable, REGULAR_FILE, SUBMODULE } from '../../git/index-file.js';
import { lowerBound } from '../../git/tracked-paths.js';
import { type Entry, ListedEntry } from '../listing.js';

const SLASH = 0x2f;
/** The positions of the paths below a folder, and the length of the part that they share. */
interface Range {
  readonly from: number;
  readonly to: number;
  readonly prefixBytes: number;
}

/** `folder` leads from the top, and is empty or ends in a slash. */
export function rangeOf(table: PathTable, folder: string): Range {
  const key = bytesOf(folder).toString('latin1');
  const to = key === '' ? table.starts.length : endOfFolder(table, key.slice(0, -1));
  return { from: lowerBound(table, key), to, prefixBytes: key.length };
}

/** The position after the paths below a folder. `0` is the character after the slash. */
function endOfFolder(table: PathTable, key: string, from?: number, to?: number): number {
  return lowerBound(table, `${key}0`, from, to);
}

/** In the byte order of their names. */
export function entriesIn(table: PathTable, folder: string): Entry[] {
  const range = rangeOf(table, folder);
  const entries: Entry[] = [];
  for (let at = addFiles(entries, table, range.from, range); at < range.to; at = addFiles(entries, table, at, range)) {
    const start = table.starts[at] + range.prefixBytes;
    const nameBytes = endOfName(table.bytes, start, table.ends[at]) - start;
    const name = stringOf(table.bytes.subarray(start, start + nameBytes));
    at = endOfFolder(table, table.bytes.toString('latin1', table.starts[at], start + nameBytes), at + 1, range.to);
    if (!isValid(name)) continue;
    // The index sorts a folder as if a slash ended its name, so `a` comes after `a.c`.
    let place = entries.length;
    while (place > 0 && entries[place - 1].name.startsWith(name)) place--;
    entries.splice(place, 0, new ListedEntry(name, 'folder'));
  }
  return entries;
}

/** Adds the files from a position up to the next subfolder, and returns the position of that. */
function addFiles(entries: Entry[], table: PathTable, first: number, { to, prefixBytes }: Range): number {
  const { bytes, starts, ends, types } = table;
  let end = first;
  while (end < to && endOfName(bytes, starts[end] + prefixBytes, ends[end]) === ends[end]) end++;
  if (end === first) return end;
  // A slice of one string is quicker to make than a new string for each name.
  const text = bytes.toString('latin1', starts[first], ends[end - 1]);
  for (let at = first, last = ''; at < end; at++) {
    const start = starts[at] + prefixBytes;
    const name = isAscii(bytes, start, ends[at])
      ? text.slice(start - starts[first], ends[at] - starts[first])
      : stringOf(bytes.subarray(start, ends[at]));
    // A file with a conflict has several entries.
    const type = types[at] === REGULAR_FILE ? 'file' : types[at] === SUBMODULE ? 'folder' : 'link';
    if (name !== last && isValid(name)) entries.push(new ListedEntry(name, type));
    last = name;
  }
  return end;
}

/** No true index has a name that leads out of its folder. */
function isValid(name: string): boolean {
  return name.length > 2 || (name !== '' && name !== '.' && name !== '..');
}

function endOfName(bytes: Buffer, start: number, limit: number): number {
  let end = start;
  while (end < limit && bytes[end] !== SLASH) end++;
  return end;
}

function isAscii(bytes: Buffer, start: number, end: number): boolean {
  let allBits = 0;
  for (let at = start; at < end; at++) allBits |= bytes[at];
  return allBits < 0x80;
}
