import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { ignoringSystemErrors, locateFrom, realPathOf } from '../../base/location.js';
import type { WalkSpec } from '../../walk/spec.js';

/** A root of a search that is a folder. */
export interface RootFolder {
  /** As the user wrote it. */
  readonly root: string;
  readonly realPath: string;
  readonly device: number;
  readonly inode: number;
}

export function rootFoldersOf({ roots, cwd }: WalkSpec): RootFolder[] {
  const locate = locateFrom(cwd);
  return roots.flatMap((root) => {
    const stats = root === '-' ? undefined : ignoringSystemErrors(() => statSync(locate(root)));
    const realPath = stats?.isDirectory() ? realPathOf(locate(root)) : undefined;
    return stats && realPath ? { root, realPath, device: stats.dev, inode: stats.ino } : [];
  });
}

/** An absolute path, then its parent, and so on up to the root of the file system. */
export function folderAndAncestors(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...folderAndAncestors(dirname(folder))];
}
