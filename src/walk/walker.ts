// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system or a commit, says what each folder holds. The `Selector` filters and sorts one folder's
// entries: by name with the `NameFilter`, by ignore files with `ignore/` or `ranked/`, and by type, depth and size.
// The `Walker` goes through the roots and their folders depth first, and returns the selected files one at a time.
import { DiskListing } from './disk-listing.js';
import type { Listing } from './listing.js';
import { ignoringSystemErrors, looksLikeGlob } from './location.js';
import { NameFilter } from './name-filter.js';
import type { ScopeLoader } from './scope.js';
import { Selector } from './selector.js';
import type { WalkHooks, WalkSpec } from './spec.js';
import { Walker, type WalkerOptions } from './traversal.js';

export { prefixOf } from './folder.js';
export type { WalkHooks } from './spec.js';
export type { Walker } from './traversal.js';

export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  disk: Listing = new DiskListing(spec.cwd),
): Promise<Walker> {
  const { listing, roots } = await openListing(spec, hooks, disk);
  const names = await createNameFilter(spec);
  const selector = new Selector(spec, hooks, listing, names, await createScopeLoader(spec, hooks, listing));
  // `src/**` yields a file both by itself and through its folder.
  const hasExpandedGlobs = roots.length !== spec.roots.length || roots.some((root, at) => root !== spec.roots[at]);
  return new Walker(roots, selector, { ...(await loadTotalOrder(spec, listing)), dropsDuplicates: hasExpandedGlobs });
}

/** The listing to walk, and the roots with their globs expanded. */
async function openListing(
  spec: WalkSpec,
  hooks: WalkHooks,
  disk: Listing,
): Promise<{ listing: Listing; roots: readonly string[] }> {
  const { git } = spec;
  if (git?.kind === 'revision')
    return (await import('./git-listings/open-revision.js')).openRevision(spec, disk, git.revision);
  const roots = await expandGlobsOnDisk(spec, hooks, disk);
  if (git === undefined) return { listing: disk, roots };
  const { openSubset } = await import('./git-listings/open-subset.js');
  return {
    listing: await openSubset({ ...spec, roots }, disk, hooks, git.kind === 'changed' ? git : undefined),
    roots,
  };
}

async function expandGlobsOnDisk(spec: WalkSpec, hooks: WalkHooks, disk: Listing): Promise<readonly string[]> {
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => disk.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return spec.roots;
  const { expandGlob } = await import('./glob-roots.js');
  return spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn) : root));
}

async function createNameFilter(spec: WalkSpec): Promise<NameFilter> {
  if (spec.nameRegexes) return (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes);
  // Ranked rules can let a hidden name in, so they decide on those themselves.
  return new NameFilter(spec.rankedRules ? { ...spec, hidden: true } : spec);
}

async function createScopeLoader(spec: WalkSpec, hooks: WalkHooks, listing: Listing): Promise<ScopeLoader | undefined> {
  if (spec.rankedRules)
    return new (await import('./ranked/loader.js')).RankedLoader(spec, spec.rankedRules, listing, hooks);
  if (spec.ignoreFiles.length === 0) return undefined;
  return new (await import('./ignore/loader.js')).IgnoreLoader(spec, listing, hooks.warn);
}

async function loadTotalOrder({ sort, behavior }: WalkSpec, listing: Listing): Promise<WalkerOptions> {
  if (sort === undefined || !behavior.sortsAcrossFolders) return {};
  const { interleave, sortAll } = await import('./total-order.js');
  return sort.key === 'name' && !sort.reversed ? { interleave } : { sortAll: (files) => sortAll(files, sort, listing) };
}
