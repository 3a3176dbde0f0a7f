// Parses the objects that lead from a revision to its files. A tag names its object, and a commit its tree, in their
// first lines. A tree is a list of entries: a mode in octal, a space, a name, a NUL, and an id in binary.
import { InputError } from '../base/errors.js';
import { stringOf } from '../base/os-string.js';
import { type ObjectFolders, objectStoreAt } from './object-store.js';
import { damaged, type GitObject } from './object.js';

export interface TreeEntry {
  readonly name: string;
  readonly type: 'file' | 'folder' | 'link' | 'submodule';
  readonly id: string;
}

export interface Snapshot {
  readonly treeId: string;
  /** When it was committed, in milliseconds; 0 for a tree that was named without a commit. */
  readonly time: number;
}

/** By the top four bits of a mode. */
const TYPES: Readonly<Record<number, TreeEntry['type'] | undefined>> = {
  4: 'folder',
  8: 'file',
  10: 'link',
  14: 'submodule',
};
const NON_ASCII = /[^\0-\x7f]/;
const MAX_NESTED_TAGS = 100;

/** Follows tags and a commit to a tree. Undefined if they lead to a file. */
export function snapshotOf(objectFolders: ObjectFolders, start: string): Snapshot | undefined {
  for (let id = start, time = 0, steps = 0; steps < MAX_NESTED_TAGS; steps++) {
    const object = objectStoreAt(objectFolders).read(id);
    if (!('type' in object) || object.type === 'blob') return undefined;
    if (object.type === 'tree') return { treeId: id, time };
    const text = object.bytes.toString('latin1');
    const next = /^(?:object|tree) ([\da-f]{40,64})\n/.exec(text)?.[1];
    if (next === undefined) break;
    if (object.type === 'commit') time = 1000 * Number(/^committer .*> (\d+) \S+$/m.exec(text)?.[1] ?? 0);
    id = next;
  }
  throw damaged();
}

/** The entries in the byte order of their names, which is not git's: that sorts a folder as if a slash ended its name. */
export function readTree(objectFolders: ObjectFolders, id: string): TreeEntry[] {
  const { bytes } = readWhole(objectFolders, id);
  const text = bytes.toString('latin1');
  const entries: TreeEntry[] = [];
  for (let at = 0; at < text.length;) {
    const space = text.indexOf(' ', at);
    const idStart = text.indexOf('\0', space) + 1;
    const type = TYPES[parseInt(text.slice(at, space), 8) >> 12];
    at = idStart + id.length / 2;
    if (type === undefined || space < 0 || idStart === 0 || at > text.length) throw damaged();
    entries.push({ name: text.slice(space + 1, idStart - 1), type, id: bytes.toString('hex', idStart, at) });
  }
  entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.map((entry) =>
    NON_ASCII.test(entry.name) ? { ...entry, name: stringOf(Buffer.from(entry.name, 'latin1')) } : entry,
  );
}

export function readWhole(objectFolders: ObjectFolders, id: string): GitObject {
  const object = objectStoreAt(objectFolders).read(id);
  if ('bytes' in object) return object;
  throw new InputError('it is too large');
}
