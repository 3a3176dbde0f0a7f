// Parses the objects that lead from a revision to its files. A tag names its object, and a commit its tree, in their
// first lines. A tree is a list of entries: a mode in octal, a space, a name, a NUL, and an id in binary.
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { stringOf } from '../base/os-string.js';
import { objectFoldersOf } from './alternates.js';
import { type RepositoryFolders, settingsOf } from './config.js';
import { badRevision, GitProgram } from './git-program.js';
import { splitLines } from './lines.js';
import { type ObjectFolders, objectStoreAt } from './object-store.js';
import { damaged, type GitObject, unlessDamaged } from './object.js';
import { foldersOf, followGitFile } from './git-folder.js';
import { type WorkTree } from './work-tree.js';

/** A revision as one repository has it. */
export interface Commit extends RepositoryFolders {
  /** Where it would be checked out. */
  readonly top: string;
  readonly objectFolders: ObjectFolders;
  readonly treeId: string;
  /** When it was committed, in milliseconds; 0 for a tree that was named without a commit. */
  readonly time: number;
}

export interface TreeEntry {
  readonly name: string;
  readonly type: 'file' | 'folder' | 'link' | 'submodule';
  readonly id: string;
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

/** Throws an `OptionError` for a bad revision. */
export function findCommit(tree: WorkTree, revision: string): Commit {
  const objectFolders = objectFoldersOf(tree);
  const id = new GitProgram(tree).resolve(revision);
  const snapshot = id === undefined ? undefined : snapshotOf(objectFolders, id);
  if (snapshot === undefined) throw badRevision(revision, tree.top);
  return { ...tree, ...snapshot, objectFolders };
}

/** The commit `id` of the submodule at `path`, with the outer commit's time. Undefined if it is not at hand. */
export function findSubmoduleCommit(outer: Commit, path: string, id: string): Commit | undefined {
  const top = join(outer.top, path);
  const kept = join('modules', nameOfSubmodule(outer, path));
  // Git keeps the repository of a submodule that has been moved or removed since.
  for (const place of [join(top, '.git'), join(outer.gitFolder, kept), join(outer.commonFolder, kept)]) {
    const gitFolder = followGitFile(place);
    if (gitFolder === undefined) continue;
    const repository = { top, ...foldersOf(gitFolder), environment: {} };
    const objectFolders = objectFoldersOf(repository);
    const snapshot = unlessDamaged(() => snapshotOf(objectFolders, id));
    if (snapshot) return { ...repository, ...snapshot, time: outer.time, objectFolders };
  }
  return undefined;
}

function nameOfSubmodule({ objectFolders, treeId }: Commit, path: string): string {
  const file = readTree(objectFolders, treeId).find(({ name, type }) => name === '.gitmodules' && type === 'file');
  const lines = (file && unlessDamaged(() => splitLines(readWhole(objectFolders, file.id).bytes))) ?? [];
  const setting = [...settingsOf(lines)].find(({ key, value }) => key === 'submodule.path' && value === path);
  return setting?.subsection ?? path;
}

/** Follows tags and a commit to a tree. Undefined if they lead to a file. */
function snapshotOf(objectFolders: ObjectFolders, start: string): Pick<Commit, 'treeId' | 'time'> | undefined {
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
