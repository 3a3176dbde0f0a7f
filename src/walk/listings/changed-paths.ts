import { baseOf, baseOfSubmodule, findChanges } from '../../git/changes.js';
import { TrackedPaths } from '../../git/tracked-paths.js';
import type { WorkTree } from '../../git/work-tree.js';
import type { ChangedFiles, WalkHooks } from '../spec.js';
import type { PathSet } from './subset-listing.js';

const NO_NAMES: ReadonlySet<string> = new Set();

/** The files below `places` that git reports as changed. Throws an `OptionError` for a bad revision. */
export function changedPaths(
  tree: WorkTree,
  places: readonly string[],
  wanted: ChangedFiles,
  hooks: WalkHooks,
  base = baseOf(tree, wanted.revision),
): PathSet {
  const { submodules } = new TrackedPaths(tree, hooks.warn);
  const paths = [
    ...findChanges(tree, base, places, wanted.includesUntracked),
    ...[...submodules].map((path) => `${path}/`),
  ];
  const folders = new Map<string, Set<string>>();
  for (const path of paths) {
    let folder = '';
    for (const name of path.match(/[^/]+\/?/g) ?? []) {
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(name));
      folder += name;
    }
  }
  return {
    namesIn: (folder) => folders.get(folder) ?? NO_NAMES,
    submodules,
    inSubmodule: (submodule, path) =>
      changedPaths(submodule, [], wanted, hooks, baseOfSubmodule(tree, base, path, submodule)),
  };
}
