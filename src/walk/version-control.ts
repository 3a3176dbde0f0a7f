// Recognises the folders in which git, Mercurial, Jujutsu and Subversion keep their data.
import { basename, dirname } from 'node:path';
import { isGitFolder } from '../git/git-folder.js';

/** Many file systems ignore case. In a submodule or a linked work tree, `.git` is a file. */
const NAME = /^\.(?:git|hg|jj|svn)$/i;

export function isVersionControlName(name: string): boolean {
  return NAME.test(name);
}

/** Whether a real path is such a folder, or lies in one. Git's may have any name, as in a bare repository. */
export function isInVersionControl(path: string): boolean {
  if (isVersionControlName(basename(path)) || isGitFolder(path)) return true;
  return dirname(path) !== path && isInVersionControl(dirname(path));
}
