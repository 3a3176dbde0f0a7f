// Recognises the folder in which git keeps a repository. Every search needs this, and few need the rest of `git`.
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ignoringSystemErrors } from '../base/location.js';
import { fsPath } from '../base/os-string.js';
import type { RepositoryFolders } from './config.js';
import { readLines } from './lines.js';

/** Whether git would take the folder for a repository. */
export function isGitFolder(folder: string): boolean {
  const head = readLines(join(folder, 'HEAD')).at(0) ?? '';
  if (!/^(?:ref:\s*refs\/|[\da-f]{40})/i.test(head)) return false;
  const { commonFolder } = foldersOf(folder);
  return ['objects', 'refs'].every((name) => existsSync(fsPath(join(commonFolder, name))));
}

/** The repository that a `.git` stands for. In a linked work tree or a submodule, that is a file which holds its path. */
export function followGitFile(path: string): string | undefined {
  const stats = ignoringSystemErrors(() => statSync(fsPath(path), { throwIfNoEntry: false }));
  if (stats === undefined) return undefined;
  const target = stats.isDirectory() ? path : /^gitdir: (.+)/.exec(readLines(path)[0] ?? '')?.[1];
  const folder = target === undefined ? undefined : resolve(dirname(path), target);
  return folder !== undefined && isGitFolder(folder) ? folder : undefined;
}

export function foldersOf(gitFolder: string): RepositoryFolders {
  return { gitFolder, commonFolder: resolve(gitFolder, readLines(join(gitFolder, 'commondir'))[0] ?? '') };
}
