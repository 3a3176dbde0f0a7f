import { type Dirent, readdirSync } from 'node:fs';
import { errorCode } from '../base/errors.js';
import { bytesOf, stringOf } from '../base/os-string.js';

const WITH_TYPES = { withFileTypes: true } as const;
/** What Node makes of the bytes in a name that are not UTF-8. */
const REPLACEMENT = '\ufffd';
/** With these, strings do not compare as their bytes do. */
const NOT_IN_BYTE_ORDER = /[\ud800-\udfff\ufffd]/;

/** A folder's entries with their types, in the byte order of their names. Throws the system's errors. */
export function readFolder(location: string | Buffer): Dirent[] {
  const entries = listAsText(location);
  if (entries !== undefined && isSortedText(entries)) return entries;
  return sortByBytes(
    entries === undefined || entries.some(({ name }) => name.includes(REPLACEMENT)) ? listAsBytes(location) : entries,
  );
}

export function compareBytes(a: string, b: string): number {
  return Buffer.compare(bytesOf(a), bytesOf(b));
}

function listAsText(location: string | Buffer): Dirent[] | undefined {
  if (typeof location !== 'string') return undefined;
  try {
    return readdirSync(location, WITH_TYPES);
  } catch (error) {
    // If the file system gives no types, Node calls `lstat` on each name, which fails for one that is not UTF-8.
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function listAsBytes(location: string | Buffer): Dirent[] {
  const entries = readdirSync(Buffer.from(location), { withFileTypes: true, encoding: 'buffer' });
  return entries.map((entry) => Object.assign(entry, { name: stringOf(entry.name) }) as unknown as Dirent);
}

/** Outside Windows, libuv has sorted the names already. Node does not promise that, but checking is cheap. */
function isSortedText(entries: readonly Dirent[]): boolean {
  for (let at = 0, last = ''; at < entries.length; at++) {
    const { name } = entries[at];
    if (last > name || NOT_IN_BYTE_ORDER.test(name)) return false;
    last = name;
  }
  return true;
}

function sortByBytes(entries: readonly Dirent[]): Dirent[] {
  const keyed = entries.map((entry) => ({ entry, key: bytesOf(entry.name) }));
  return keyed.sort((a, b) => Buffer.compare(a.key, b.key)).map(({ entry }) => entry);
}
