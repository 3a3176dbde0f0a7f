// This folder has the listings of --tracked, --changed and --rev. The first two are a `SubsetListing` of the disk, by
// the paths in git's index or by those that git reports as changed. The last is a `RevisionListing` of git's objects.
// `Repositories` finds the repository of each root, and `GitProgram` is the only place that runs git.
import { prefixOf } from '../folder.js';
import { TrackedPaths } from '../git/tracked-paths.js';
import type { WorkTree } from '../git/work-tree.js';
import type { Listing } from '../listing.js';
import type { ChangedFiles, WalkHooks, WalkSpec } from '../spec.js';
import { Repositories } from './repositories.js';
import { type Place, SubsetListing } from './subset-listing.js';

/** Throws an `OptionError` outside a repository, and for a bad revision. Without `changed`, it lists the tracked files. */
export async function openSubset(
  spec: WalkSpec,
  disk: Listing,
  hooks: WalkHooks,
  changed?: ChangedFiles,
): Promise<Listing> {
  const repositories = new Repositories(spec, disk);
  const rootsByTree = new Map<WorkTree, Map<string, string>>();
  for (const root of spec.roots.filter((operand) => operand !== '-')) {
    const { tree, path } = repositories.locate(root);
    rootsByTree.set(tree, (rootsByTree.get(tree) ?? new Map<string, string>()).set(root, path));
  }
  const places = new Map<string, Place>();
  for (const [tree, roots] of rootsByTree) {
    const paths = changed
      ? (await import('./changed-paths.js')).findChangedPaths(
          repositories.programFor(tree),
          tree.top,
          [...roots.values()],
          changed,
        )
      : new TrackedPaths(tree, hooks.warn);
    for (const [root, path] of roots)
      places.set(root, { paths, path, hasLooseNames: tree.ignoresCase || tree.composesNames });
  }
  return new SubsetListing(disk, places, (root) => prefixOf(root, spec));
}
