import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { objectFoldersOf } from './alternates.js';
import { type RepositoryFolders, settingsOf } from './config.js';
import { badRevision, GitProgram } from './git-program.js';
import { splitLines } from './lines.js';
import type { ObjectFolders } from './object-store.js';
import { readTree, readWhole, type Snapshot, snapshotOf } from './tree.js';
import { foldersOf, followGitFile, type WorkTree } from './work-tree.js';

/** A revision as one repository has it. */
export interface Commit extends Snapshot, RepositoryFolders {
  /** Where it would be checked out. */
  readonly top: string;
  readonly objectFolders: ObjectFolders;
}

/** Throws an `OptionError` for a bad revision. */
export function findCommit(tree: WorkTree, revision: string): Commit {
  const objectFolders = objectFoldersOf(tree);
  const id = new GitProgram(tree.top, tree.environment).resolve(revision);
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
    const snapshot = unlessLacking(() => snapshotOf(objectFolders, id));
    if (snapshot) return { ...repository, ...snapshot, time: outer.time, objectFolders };
  }
  return undefined;
}

function nameOfSubmodule({ objectFolders, treeId }: Commit, path: string): string {
  const file = readTree(objectFolders, treeId).find(({ name, type }) => name === '.gitmodules' && type === 'file');
  const lines = (file && unlessLacking(() => splitLines(readWhole(objectFolders, file.id).bytes))) ?? [];
  return (
    [...settingsOf(lines)].find(({ key, value }) => key === 'submodule.path' && value === path)?.subsection ?? path
  );
}

function unlessLacking<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}
