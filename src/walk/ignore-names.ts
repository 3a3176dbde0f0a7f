import { basename } from 'node:path';
import type { WalkSpec } from './spec.js';

/** The names that ignore rules look for among a folder's entries. A listing that leaves entries out must keep these. */
export function namesLookedFor({ ripgrepRules, ignoreFiles }: WalkSpec): string[] {
  if (ripgrepRules === undefined) {
    return ignoreFiles.length > 0 ? ['.git', '.jj', ...ignoreFiles.filter((file) => basename(file) === file)] : [];
  }
  const { dotIgnore, vcsIgnore, gitExclude, globalExcludes } = ripgrepRules;
  return [
    ...(dotIgnore ? ['.rgignore', '.ignore'] : []),
    ...(vcsIgnore ? ['.gitignore'] : []),
    ...(vcsIgnore || gitExclude || globalExcludes ? ['.git', '.jj'] : []),
  ];
}
