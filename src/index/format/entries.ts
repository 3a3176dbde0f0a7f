// A folder's entries as text, for the index and for a watcher's reply. Each is a letter for its type and then its name.
// They are joined by slashes, in the byte order of their names.
import { type Entry, ListedEntry } from '../../walk/listing.js';

export type EntryType = 'file' | 'folder' | 'link' | 'other';

const LETTERS: Readonly<Record<EntryType, string>> = { file: 'f', folder: 'd', link: 'l', other: 'o' };
const TYPES = new Map(Object.entries(LETTERS).map(([type, letter]) => [letter, type as EntryType]));
/** An unknown type, or a name that is not a single step down. */
const MALFORMED = /(^|\/)([^fdlo]|.\.{0,2}(\/|$))|\/$|\0/;

export function typeOf(entry: Omit<Entry, 'name'>): EntryType {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

export function encodeEntries(entries: readonly { type: EntryType; name: string }[]): string {
  return entries.map(({ type, name }) => LETTERS[type] + name).join('/');
}

/** Undefined if the text is malformed. */
export function decodeEntries(text: string): Entry[] | undefined {
  if (MALFORMED.test(text)) return undefined;
  return text === ''
    ? []
    : text.split('/').map((item) => new ListedEntry(item.slice(1), TYPES.get(item[0]) ?? 'other'));
}
