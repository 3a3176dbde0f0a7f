// A folder's entries as text, for the index and for a watcher's reply. Each is a letter for its type and then its name.
// They are joined by slashes, in the byte order of their names.
import { type Entry, ListedEntry } from '../../walk/listing.js';

export type EntryType = 'file' | 'folder' | 'link' | 'other';

const LETTERS: Readonly<Record<EntryType, string>> = { file: 'f', folder: 'd', link: 'l', other: 'o' };
const TYPES = new Map(Object.entries(LETTERS).map(([type, letter]) => [letter, type as EntryType]));
const NO_STEPS_DOWN = ['', '.', '..'];

export function typeOf(entry: Omit<Entry, 'name'>): EntryType {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

export function encodeEntries(entries: readonly { type: EntryType; name: string }[]): string {
  return entries.map(({ type, name }) => LETTERS[type] + name).join('/');
}

/** Undefined if a type is unknown, or a name is not a single step down. */
export function decodeEntries(text: string): Entry[] | undefined {
  if (text.endsWith('/') || text.includes('\0')) return undefined;
  const entries: Entry[] = [];
  for (let at = 0, next; at < text.length; at = next) {
    next = text.indexOf('/', at) + 1 || text.length + 1;
    const type = TYPES.get(text[at]);
    const name = text.slice(at + 1, next - 1);
    if (type === undefined || (name.length < 3 && NO_STEPS_DOWN.includes(name))) return undefined;
    entries.push(new ListedEntry(name, type));
  }
  return entries;
}
