// This folder has the listings of --tracked, --changed and --rev. The first two are a `SubsetListing` of the disk, by
// the paths in git's index or by those that git reports as changed. The last is a `RevisionListing` of git's objects.
// `Repositories` finds the repository of each root, and `GitProgram` is the only place that runs git. Opening a listing
// throws an `OptionError` outside a repository, and for a bad revision.
import { prefixOf } from '../folder.js';
import { TrackedPaths } from '../../git/tracked-paths.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { Listing } from '../listing.js';
import type { ChangedFiles, WalkHooks, WalkSpec } from '../spec.js';
import { IndexPaths } from './index-paths.js';
import { Repositories } from '../../git/repositories.js';
import { type PathSet, type Place, SubsetListing } from './subset-listing.js';

export function openTracked(spec: WalkSpec, disk: Listing, hooks: WalkHooks, mayBeStale: boolean): Listing {
  const places = placeRoots(
    spec,
    new Repositories(spec.gitEnvironment, spec.cwd),
    (tree) => new IndexPaths(new TrackedPaths(tree, hooks.warn)),
  );
  // A stale listing's files are opened in a way that follows no link.
  const followsLinks = spec.follow === 'files' || spec.follow === 'all';
  return new SubsetListing(disk, places, (root) => prefixOf(root, spec), mayBeStale && !followsLinks);
}

export async function openChanged(spec: WalkSpec, disk: Listing, wanted: ChangedFiles): Promise<Listing> {
  const { findChangedPaths } = await import('../../git/changed-paths.js');
  const repositories = new Repositories(spec.gitEnvironment, spec.cwd);
  const places = placeRoots(spec, repositories, (tree, paths) =>
    pathSetOf(findChangedPaths(repositories.programFor(tree), tree.top, paths, wanted)),
  );
  return new SubsetListing(disk, places, (root) => prefixOf(root, spec));
}

/** `pathsOf` is called once for each work tree, with the paths of its roots. */
function placeRoots(
  spec: WalkSpec,
  repositories: Repositories,
  pathsOf: (tree: WorkTree, rootPaths: string[]) => PathSet,
): Map<string, Place> {
  const rootsByTree = new Map<WorkTree, Map<string, string>>();
  for (const root of spec.roots.filter((operand) => operand !== '-')) {
    const { tree, path } = repositories.locate(root);
    rootsByTree.set(tree, (rootsByTree.get(tree) ?? new Map<string, string>()).set(root, path));
  }
  const places = new Map<string, Place>();
  for (const [tree, roots] of rootsByTree) {
    const paths = pathsOf(tree, [...roots.values()]);
    for (const [root, path] of roots)
      places.set(root, { paths, path, hasLooseNames: tree.ignoresCase || tree.composesNames });
  }
  return places;
}

function pathSetOf(paths: readonly string[]): PathSet {
  const folders = new Map<string, Set<string>>();
  for (const path of paths) {
    let folder = '';
    for (const name of path.match(/[^/]+\/?/g) ?? []) {
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(name));
      folder += name;
    }
  }
  return { namesIn: (folder) => folders.get(folder) ?? new Set() };
}
