import { basename } from 'node:path';
import { foldCase } from '../base/location.js';
import type { Entry } from './listing.js';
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

/** Those of the names that a folder holds. Entries are sorted, so for names that start with a dot, few are looked at. */
export function namesAmong(entries: readonly Entry[], names: readonly string[]): string[] {
  const present: string[] = [];
  const end = names.every((name) => name.startsWith('.')) ? '/' : '\uffff';
  for (let at = 0; at < entries.length && entries[at].name < end; at++) {
    const name = names.find((wanted) => foldCase(wanted) === foldCase(entries[at].name));
    if (name !== undefined) present.push(name);
  }
  return present;
}
