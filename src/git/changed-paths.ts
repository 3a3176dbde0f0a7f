// Asks git which files differ from a revision. `git diff` would rewrite the index, so this does its work in two steps
// that only read: `diff-index` finds the files that may differ, and `hash-object` settles those that it has not read.
import { lstatSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { bytesOf, fsPath } from '../base/os-string.js';
import { ignoringSystemErrors } from '../base/location.js';
import { badRevision, type GitProgram } from './git-program.js';

/** With more, the command line might grow too long. */
const MAX_PATHSPECS = 50;
const DIFFERENCE = /:(\d+) (\d+) (\w+) (\w+) (\w+)\0([^\0]*)\0/g;

/** `places` are the paths of the roots from `top`, the top of the work tree. Changes elsewhere may be left out. */
export function findChangedPaths(
  git: GitProgram,
  top: string,
  places: readonly string[],
  wanted: { readonly revision?: string; readonly includesUntracked: boolean },
): string[] {
  const tree = treeOf(git, top, wanted.revision);
  const canNarrow = places.length <= MAX_PATHSPECS && places.every((place) => place !== '' && place.isWellFormed());
  const pathspecs = ['--', ...(canNarrow ? places : [])];
  git.disableFilters();
  const added = wanted.includesUntracked
    ? git.run(['ls-files', '-z', '--others', '--exclude-standard', ...pathspecs])
    : '';
  return [...differingPaths(git, top, [tree, ...pathspecs]), ...added.split('\0')];
}

function treeOf(git: GitProgram, top: string, revision: string | undefined): string {
  const id = git.resolve(revision ?? 'HEAD');
  // Before the first commit, every file is new.
  if (id === undefined && revision === undefined) return git.run(['hash-object', '-t', 'tree', '--stdin']).trim();
  const tree = id && git.resolve(`${id}^{tree}`);
  if (!tree) throw badRevision(revision ?? 'HEAD', top);
  return tree;
}

function differingPaths(git: GitProgram, top: string, operands: readonly string[]): string[] {
  const report = git.run([
    'diff-index',
    '--raw',
    '-z',
    '--no-abbrev',
    '--no-renames',
    '--ignore-submodules=all',
    ...operands,
  ]);
  const isFile = (path: string): boolean =>
    ignoringSystemErrors(() => lstatSync(fsPath(`${top}/${path}`)).isFile()) ?? false;
  const differing: string[] = [];
  const unread: { path: string; oldId: string }[] = [];
  for (const [, oldMode, newMode, oldId, newId, status, path] of report.matchAll(DIFFERENCE)) {
    if (status === 'M' && oldMode === newMode && /^0+$/.test(newId) && isFile(path)) unread.push({ path, oldId });
    else if (status !== 'D') differing.push(path);
  }
  if (unread.length === 0) return differing;
  const ids = hashFiles(
    git,
    unread.map(({ path }) => path),
  );
  return [...differing, ...unread.filter(({ oldId }, at) => ids[at] !== oldId).map(({ path }) => path)];
}

/** If a file cannot be read, there are no ids. All then count as changed, and the search reports that one. */
function hashFiles(git: GitProgram, paths: readonly string[]): string[] {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  const lines = paths.map(
    (path) =>
      `"${bytesOf(path)
        .toString('latin1')
        .replace(/[^\w/.]/g, octal)}"\n`,
  );
  try {
    return git.run(['hash-object', '--stdin-paths'], lines.join('')).split('\n');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [];
  }
}
