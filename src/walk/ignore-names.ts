import { basename } from 'node:path';
import type { WalkSpec } from './spec.js';

/** The names that ignore rules look for among a folder's entries. A listing that leaves entries out must keep these. */
export function namesLookedFor({ rankedRules, ignoreFiles }: WalkSpec): string[] {
  if (rankedRules === undefined) {
    return ignoreFiles.length > 0 ? ['.git', ...ignoreFiles.filter((file) => basename(file) === file)] : [];
  }
  const { dotIgnore, vcsIgnore, gitExclude, globalExcludes } = rankedRules;
  return [
    ...(dotIgnore ? ['.rgignore', '.ignore'] : []),
    ...(vcsIgnore ? ['.gitignore'] : []),
    ...(vcsIgnore || gitExclude || globalExcludes ? ['.git', '.jj'] : []),
  ];
}
