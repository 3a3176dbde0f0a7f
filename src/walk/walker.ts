// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system or a commit, says what each folder holds. The `Selector` filters and sorts one
// folder's entries: by name with the `NameFilter`, by ignore files with `ignore/` or `ranked/`, and by type, depth, size
// and age. The `Walker` goes through the roots and their folders depth first, and returns the selected files one at a
// time. In a long walk on many cores, `parallel/` has other threads read the folders ahead of it.
import { basename } from 'node:path';
import { createSelector } from './create-selector.js';
import { DiskListing } from './listings/disk-listing.js';
import type { Listing } from './listing.js';
import { ignoringSystemErrors, looksLikeGlob } from '../base/location.js';
import type { WalkHooks, WalkSpec } from './spec.js';
import { Walker, type WalkerOptions } from './traversal.js';

export { prefixOf } from './folder.js';
export type { WalkHooks } from './spec.js';
export type { Walker } from './traversal.js';

/** What a caller can allow, to make the walk faster. */
export interface Shortcuts {
  /** Threads that read folders ahead of a walk that has taken this long. The caller must then close the walker. */
  readonly listingThreads?: { readonly count: number; readonly afterMs: number };
  /** The caller opens each file, and passes over a tracked one that is missing. */
  readonly skipsMissingFiles?: boolean;
}

/** Without `given`, it walks the file system. */
export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  given?: Listing,
  { listingThreads, skipsMissingFiles = false }: Shortcuts = {},
): Promise<Walker> {
  const disk = given ?? new DiskListing(spec.cwd);
  const { listing, roots } = await openListing(spec, hooks, disk, skipsMissingFiles && given === undefined);
  return new Walker(roots, await createSelector(spec, hooks, listing), {
    ...(await loadTotalOrder(spec, listing)),
    expectedFiles: spec.maxDepth === Infinity ? listing.countFiles?.() : undefined,
    // `src/**` yields a file both by itself and through its folder.
    dropsDuplicates: roots.length !== spec.roots.length || roots.some((root, at) => root !== spec.roots[at]),
    readAhead: listingThreads && given === undefined ? readAheadOf(spec, hooks, listingThreads) : undefined,
  });
}

/** The listing to walk, and the roots with their globs expanded. */
async function openListing(
  spec: WalkSpec,
  hooks: WalkHooks,
  disk: Listing,
  mayBeStale: boolean,
): Promise<{ listing: Listing; roots: readonly string[] }> {
  const { git } = spec;
  if (git?.kind === 'revision') {
    return (await import('./listings/git/open-revision.js')).openRevision(spec, disk, git.revision);
  }
  const roots = await expandGlobsOnDisk(spec, hooks, disk);
  if (git === undefined) return { listing: disk, roots };
  const { openChanged, openTracked } = await import('./listings/git/open-subset.js');
  const expanded = { ...spec, roots };
  return {
    listing:
      git.kind === 'changed' ? await openChanged(expanded, disk, git) : openTracked(expanded, disk, hooks, mayBeStale),
    roots,
  };
}

async function expandGlobsOnDisk(spec: WalkSpec, hooks: WalkHooks, disk: Listing): Promise<readonly string[]> {
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => disk.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return spec.roots;
  const { expandGlob } = await import('./glob-roots.js');
  return spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn) : root));
}

async function loadTotalOrder({ sort, behavior }: WalkSpec, listing: Listing): Promise<WalkerOptions> {
  if (sort === undefined || !behavior.sortsAcrossFolders) return {};
  const { interleave, sortAll } = await import('./total-order.js');
  return sort.key === 'name' && !sort.reversed ? { interleave } : { sortAll: (files) => sortAll(files, sort, listing) };
}

function readAheadOf(
  spec: WalkSpec,
  hooks: WalkHooks,
  { count, afterMs }: NonNullable<Shortcuts['listingThreads']>,
): WalkerOptions['readAhead'] {
  // Each thread reads the ignore files for itself, and one that is named by its path may be a pipe.
  const namesIgnoreFile =
    spec.rankedRules?.extraFiles.length || spec.ignoreFiles.some((file) => basename(file) !== file);
  if (count === 0 || spec.git || namesIgnoreFile) return undefined;
  return { afterMs, start: async () => (await import('./parallel/read-ahead.js')).ReadAhead.start(spec, hooks, count) };
}
