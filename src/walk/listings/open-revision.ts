import { snapshotOf } from '../../git/tree.js';
import { prefixOf } from '../folder.js';
import type { WorkTree } from '../../git/work-tree.js';
import { expandBraces } from '../../glob/braces.js';
import { ShellGlob } from '../../glob/shell-glob.js';
import type { Listing } from '../listing.js';
import { looksLikeGlob } from '../../base/location.js';
import type { WalkSpec } from '../spec.js';
import { badRevision } from '../../git/git-program.js';
import { Repositories } from '../../git/repositories.js';
import { type Commit, RevisionListing } from './revision-listing.js';

/** The listing of a revision, and the roots with their globs expanded in it. */
export function openRevision(spec: WalkSpec, disk: Listing, revision: string): { listing: Listing; roots: string[] } {
  const repositories = new Repositories(spec.gitEnvironment, spec.cwd, true);
  const listing = new RevisionListing(revision, disk, (root) => prefixOf(root, spec));
  const commits = new Map<WorkTree, Commit>();
  const addRoot = (root: string): boolean => {
    const { tree, path } = repositories.locate(root);
    const commit = commits.get(tree) ?? findCommit(repositories, tree, revision);
    commits.set(tree, commit);
    return listing.addRoot(root, { commit, path });
  };
  const expand = (glob: string): string[] => {
    const start = glob.slice(0, glob.lastIndexOf('/', glob.search(/[*?[({]/)) + 1);
    if (!addRoot(start) || !listing.stat(start).isDirectory()) return [];
    const prefix = prefixOf(start, spec);
    return expandBraces(glob.slice(start.length)).flatMap((rest) => matchesBelow(listing, prefix, rest));
  };
  const roots = spec.roots.flatMap((root) => {
    if (root === '-' || addRoot(root) || !spec.expandGlobs || !looksLikeGlob(root)) return root;
    const paths = [...new Set(expand(root))].map((path) => (path === '-' ? './-' : path));
    return paths.length > 0 ? paths.filter(addRoot) : root;
  });
  return { listing, roots };
}

function findCommit(repositories: Repositories, tree: WorkTree, revision: string): Commit {
  const objectFolders = repositories.objectFoldersOf(tree);
  const id = repositories.programFor(tree).resolve(revision);
  const snapshot = id === undefined ? undefined : snapshotOf(objectFolders, id);
  if (snapshot === undefined) throw badRevision(revision, tree.top);
  return { ...snapshot, objectFolders };
}

/** A folder that matches stands for all that is in it, so it is not entered. */
function matchesBelow(listing: Listing, start: string, glob: string): string[] {
  const shellGlob = new ShellGlob(glob, true);
  const visit = (prefix: string, levels: number): string[] =>
    listing.list(prefix).flatMap((entry) => {
      const path = prefix + entry.name;
      if (shellGlob.matches(path.slice(start.length))) return path;
      return entry.isDirectory() && levels > 1 ? visit(`${path}/`, levels - 1) : [];
    });
  return visit(start, glob.includes('**') ? Infinity : glob.split('/').length);
}
