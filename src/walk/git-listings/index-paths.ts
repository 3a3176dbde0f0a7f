import { bytesOf, stringOf } from '../../base/os-string.js';
import { type PathTable, REGULAR_FILE } from '../git/index-file.js';
import { lowerBound, type TrackedPaths } from '../git/tracked-paths.js';
import { type Entry, ListedEntry } from '../listing.js';
import { compareBytes } from '../read-folder.js';
import { keyOf, type PathSet } from './subset-listing.js';

const SLASH = 0x2f;
/** How much of the index becomes a string at a time. A slice of that is quicker to make than a new string. */
const TEXT_BYTES = 16 << 10;

/** The positions of the paths below a folder, and the length of the part that they share. */
interface Range {
  readonly from: number;
  readonly to: number;
  readonly prefixBytes: number;
}

/** Git's index, folder by folder. */
export class IndexPaths implements PathSet {
  readonly #tracked: TrackedPaths;
  /** For the subfolders that `entriesIn` has given, so that they need not be looked for. */
  readonly #ranges = new Map<string, Range>();

  constructor(tracked: TrackedPaths) {
    this.#tracked = tracked;
  }

  countBelow(folder: string): number {
    return this.#tracked.tables
      .map((table) => rangeOf(table, folder))
      .reduce((sum, { from, to }) => sum + to - from, 0);
  }

  namesIn(folder: string): ReadonlySet<string> {
    return new Set(this.#tracked.tables.flatMap((table) => entriesOf(table, rangeOf(table, folder))).map(keyOf));
  }

  entriesIn(folder: string): readonly Entry[] | undefined {
    const { tables } = this.#tracked;
    // In a split index, one table may change the types that the other gives.
    if (tables.length !== 1) return undefined;
    const range = this.#ranges.get(folder) ?? rangeOf(tables[0], folder);
    return entriesOf(tables[0], range, (name, inner) => this.#ranges.set(`${folder}${name}/`, inner));
  }
}

function rangeOf(table: PathTable, folder: string): Range {
  const key = bytesOf(folder).toString('latin1');
  // `0` is the character after the slash.
  const to = key === '' ? table.starts.length : lowerBound(table, `${key.slice(0, -1)}0`);
  return { from: lowerBound(table, key), to, prefixBytes: key.length };
}

/** In the byte order of their names. */
function entriesOf(table: PathTable, range: Range, onFolder?: (name: string, range: Range) => void): Entry[] {
  const { bytes, starts, ends, types } = table;
  const entries: Entry[] = [];
  let text = '';
  let textStart = 0;
  let last = '';
  let isSorted = true;
  for (let at = range.from; at < range.to;) {
    const start = starts[at] + range.prefixBytes;
    const end = endOfName(bytes, start, ends[at]);
    if (end > textStart + text.length) {
      textStart = start;
      text = bytes.toString('latin1', start, Math.max(end, Math.min(start + TEXT_BYTES, ends[range.to - 1])));
    }
    const name = isAscii(bytes, start, end)
      ? text.slice(start - textStart, end - textStart)
      : stringOf(bytes.subarray(start, end));
    // No true index has a name that leads out of its folder.
    const isValid = name !== '' && name !== '.' && name !== '..';
    if (end < ends[at]) {
      const inner = {
        from: at,
        to: (at = endOfFolder(table, at, range, end - start)),
        prefixBytes: range.prefixBytes + end + 1 - start,
      };
      if (!isValid) continue;
      onFolder?.(name, inner);
      // The index sorts a folder as if a slash ended its name.
      isSorted &&= !last.startsWith(name);
      entries.push(new ListedEntry(name, 'folder'));
    } else {
      // A file with a conflict has several entries.
      if (isValid && name !== last) entries.push(new ListedEntry(name, types[at] === REGULAR_FILE ? 'file' : 'link'));
      at++;
    }
    last = name;
  }
  return isSorted ? entries : entries.sort((a, b) => compareBytes(a.name, b.name));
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

/** The position after the paths that lie in the same subfolder as the one at `first`. */
function endOfFolder(
  { bytes, starts, ends }: PathTable,
  first: number,
  { to, prefixBytes }: Range,
  nameBytes: number,
): number {
  let low = first + 1;
  for (let high = to; low < high;) {
    const middle = (low + high) >>> 1;
    const other = starts[middle];
    let at = prefixBytes;
    while (
      at <= prefixBytes + nameBytes &&
      other + at < ends[middle] &&
      bytes[other + at] === bytes[starts[first] + at]
    )
      at++;
    if (at > prefixBytes + nameBytes) low = middle + 1;
    else high = middle;
  }
  return low;
}
