// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system, says what each folder holds. The `Selector` filters and sorts one folder's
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
  listing: Listing = new DiskListing(spec.cwd),
): Promise<Walker> {
  const selector = new Selector(
    spec,
    hooks,
    listing,
    await createNameFilter(spec),
    await createScopeLoader(spec, hooks, listing),
  );
  const order = await loadTotalOrder(spec, listing);
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => listing.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return new Walker(spec.roots, selector, order);
  const { expandGlob } = await import('./glob-roots.js');
  const roots = spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn) : root));
  // `src/**` yields a file both by itself and through its folder.
  return new Walker(roots, selector, { ...order, dropsDuplicates: true });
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
