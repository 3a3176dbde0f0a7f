import { bytesOf, stringOf } from '../../base/os-string.js';
import { type PathTable, REGULAR_FILE } from '../git/index-file.js';
import { lowerBound, type TrackedPaths } from '../git/tracked-paths.js';
import { type Entry, ListedEntry } from '../listing.js';
import { compareBytes } from '../read-folder.js';
import { keyOf, type PathSet } from './subset-listing.js';

const SLASH = 0x2f;
const DOT = 0x2e;

/** Git's index, folder by folder. */
export class IndexPaths implements PathSet {
  readonly #tracked: TrackedPaths;
  /** Each table's bytes, with one character for each. A slice of that is quicker to make than a new string. */
  readonly #texts = new Map<PathTable, string>();

  constructor(tracked: TrackedPaths) {
    this.#tracked = tracked;
  }

  namesIn(folder: string): ReadonlySet<string> {
    return new Set(this.#tracked.tables.flatMap((table) => this.#entriesOf(table, folder)).map(keyOf));
  }

  entriesIn(folder: string): readonly Entry[] | undefined {
    const { tables } = this.#tracked;
    // In a split index, one table may change the types that the other gives.
    if (tables.length !== 1) return undefined;
    const entries = this.#entriesOf(tables[0], folder);
    // The index sorts a folder as if a slash ended its name.
    const isMisplaced = (entry: Entry, at: number): boolean =>
      entry.isDirectory() && at > 0 && entries[at - 1].name.startsWith(entry.name);
    return entries.some(isMisplaced) ? entries.sort((a, b) => compareBytes(a.name, b.name)) : entries;
  }

  #entriesOf(table: PathTable, folder: string): Entry[] {
    const { bytes, starts, ends, types } = table;
    const text = this.#texts.get(table) ?? bytes.toString('latin1', 0, ends.at(-1) ?? 0);
    this.#texts.set(table, text);
    const key = bytesOf(folder).toString('latin1');
    const entries: Entry[] = [];
    const end = key === '' ? starts.length : positionAfter(table, key);
    for (let at = lowerBound(table, key), last = ''; at < end;) {
      const from = starts[at] + key.length;
      let [to, allBits] = [from, 0];
      while (to < ends[at] && bytes[to] !== SLASH) allBits |= bytes[to++];
      const name = allBits < 0x80 ? text.slice(from, to) : stringOf(bytes.subarray(from, to));
      const isFolder = to < ends[at];
      // A file with a conflict has several entries. No true index has a name that leads out of its folder.
      if ((isFolder || name !== last) && to > from && !(bytes[from] === DOT && (name === '.' || name === '..'))) {
        entries.push(new ListedEntry(name, isFolder ? 'folder' : types[at] === REGULAR_FILE ? 'file' : 'link'));
      }
      last = name;
      at = isFolder ? Math.max(at + 1, positionAfter(table, text.slice(starts[at], to + 1))) : at + 1;
    }
    return entries;
  }
}

/** The position after all the paths in a folder. `0` is the character after the slash that ends `folder`. */
function positionAfter(table: PathTable, folder: string): number {
  return lowerBound(table, `${folder.slice(0, -1)}0`);
}
