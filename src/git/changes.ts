// Asks git which files differ from a revision. `git diff` would rewrite the index, so this uses `diff-index`, which
// only reads.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError, OptionError } from '../base/errors.js';
import { objectFoldersOf, quotePath } from './alternates.js';
import { badRevision, GitProgram } from './git-program.js';
import type { WorkTree } from './work-tree.js';

/** With more, the command line might grow too long for Windows. */
const MAX_PATHSPEC_CHARACTERS = 16_000;
const DIFF = ['diff-index', '--raw', '-z', '--no-abbrev', '--no-renames', '--ignore-submodules=all'];
/** Has git compare the contents, by looking for any line that differs. */
const BY_CONTENT = ['--diff-filter=M', '--text', '--no-textconv', '-G^'];
const DIFFERENCE = /:(\d+) (\d+) \w+ (\w+) (\w+)\0([^\0]*)\0/g;
const SINCE_BRANCHING = /^(.+)\.\.\.(?:HEAD)?$/s;

/** The id of the tree to compare with. Without a revision it is HEAD's, which need not exist yet. */
export function baseOf({ top, environment }: WorkTree, revision: string | undefined): string {
  const git = new GitProgram({ top, environment });
  if (revision === undefined) return git.resolve('HEAD^{tree}') ?? emptyTree(git);
  const branch = SINCE_BRANCHING.exec(revision)?.[1];
  const named = git.resolve(branch ?? revision);
  if (named === undefined) throw badRevision(branch ?? revision, top);
  const id = branch === undefined ? named : git.ask(['merge-base', named, 'HEAD'])?.trim();
  if (id === undefined)
    throw new OptionError(`'${branch}' and HEAD have no commit in common in the git repository ${top}`);
  const tree = git.resolve(`${id}^{tree}`);
  if (tree === undefined) throw badRevision(revision, top);
  return tree;
}

/** The base of the submodule at `path`, as the outer base records it. If that is not at hand, every file is new. */
export function baseOfSubmodule(outer: WorkTree, outerBase: string, path: string, submodule: WorkTree): string {
  const id = new GitProgram(outer).resolve(`${outerBase}:${path}`);
  const git = new GitProgram(submodule);
  return (id && git.resolve(`${id}^{tree}`)) ?? emptyTree(git);
}

/** `places` are paths from the top. Changes elsewhere may be left out, and those in submodules are. */
export function findChanges(
  tree: WorkTree,
  base: string,
  places: readonly string[],
  includesUntracked: boolean,
): string[] {
  return withoutWriting(tree, (git) => {
    git.disableFilters();
    const added = includesUntracked
      ? git.run(['ls-files', '-z', '--others', '--exclude-standard', ...pathspecsOf(places)])
      : '';
    return [...differingPaths(git, base, places), ...added.split('\0')];
  });
}

function emptyTree(git: GitProgram): string {
  return git.run(['hash-object', '-t', 'tree', '--stdin']).trim();
}

/** Git writes objects even as it reads the index of a sparse checkout, so there it gets a scratch folder for them. */
function withoutWriting(tree: WorkTree, use: (git: GitProgram) => string[]): string[] {
  if (!tree.isSparse) return use(new GitProgram(tree));
  const GIT_ALTERNATE_OBJECT_DIRECTORIES = objectFoldersOf(tree).map(quotePath).join(delimiter);
  const GIT_OBJECT_DIRECTORY = mkdtempSync(join(tmpdir(), 'ugrep-objects-'));
  try {
    const environment = { ...tree.environment, GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES };
    return use(new GitProgram({ ...tree, environment }));
  } finally {
    rmSync(GIT_OBJECT_DIRECTORY, { recursive: true, force: true });
  }
}

/** None, which stands for all paths, if these do not fit a command line. */
function pathspecsOf(paths: readonly string[]): string[] {
  const fit =
    paths.join(' ').length <= MAX_PATHSPEC_CHARACTERS && paths.every((path) => path !== '' && path.isWellFormed());
  return ['--', ...(fit ? paths : [])];
}

function differingPaths(git: GitProgram, base: string, places: readonly string[]): string[] {
  const differing: string[] = [];
  const touched: string[] = [];
  const report = git.run([...DIFF, base, ...pathspecsOf(places)]);
  for (const [, oldMode, newMode, newId, status, path] of report.matchAll(DIFFERENCE)) {
    // An id of zeros means that git has not read the file.
    if (status === 'M' && oldMode === newMode && /^0+$/.test(newId)) touched.push(path);
    else if (status !== 'D') differing.push(path);
  }
  return touched.length === 0 ? differing : [...differing, ...withOtherContent(git, base, touched)];
}

/** If git cannot read one of the files, all count as changed, and the search reports that one. */
function withOtherContent(git: GitProgram, base: string, paths: readonly string[]): readonly string[] {
  try {
    const report = git.run([...DIFF, ...BY_CONTENT, base, ...pathspecsOf(paths)]);
    return Array.from(report.matchAll(DIFFERENCE), ([, , , , , path]) => path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return paths;
  }
}
