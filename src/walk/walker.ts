// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system or a commit, says what each folder holds. The `Selector` filters and sorts one
// folder's entries: by name with the `NameFilter`, by ignore files with `rules/`, and by kind, depth, size and age. The
// `Walker` goes through the roots and their folders depth first, and returns the selected files one at a time.
import { DiskListing } from './listings/disk-listing.js';
import type { Listing } from './listing.js';
import { ignoringSystemErrors, looksLikeGlob } from '../base/location.js';
import type { Subset } from './listings/subset-listing.js';
import { NameFilter } from './name-filter.js';
import { OutputFile } from './output-file.js';
import type { ScopeLoader } from './rules/scope.js';
import { type LeftOutByWalk, Selector } from './selector.js';
import type { WalkHooks, WalkSpec } from './spec.js';
import { Walker, type WalkerOptions } from './traversal.js';

export { prefixOf } from './folder.js';
export type { WalkHooks } from './spec.js';
export type { Walker } from './traversal.js';

/** What a caller can allow, to make the walk faster. */
export interface Shortcuts {
  /** The caller opens each file, and passes over a tracked one that is missing. */
  readonly skipsMissingFiles?: boolean;
  /** The caller passes over an `OutputFile` that `isAskedLate`. */
  readonly skipsOutputFile?: boolean;
}

/** Without `given`, it walks the file system. */
export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  given?: Listing,
  { skipsMissingFiles = false, skipsOutputFile = false }: Shortcuts = {},
): Promise<Walker> {
  const disk = given ?? new DiskListing(spec.cwd);
  const leftOut = { subfolders: 0, ignored: 0, hidden: 0 };
  const { listing, roots } = await openListing(spec, hooks, disk, leftOut, skipsMissingFiles && given === undefined);
  const selector = new Selector(spec, hooks, {
    listing,
    names: await createNameFilter(spec),
    scopeLoader: await createScopeLoader(spec, hooks, listing),
    output: spec.outputFile && new OutputFile(spec, skipsOutputFile),
    leftOut,
  });
  return new Walker(roots, selector, {
    ...(await loadTotalOrder(spec, listing)),
    expectedFiles: spec.maxDepth === Infinity ? listing.countFiles?.() : undefined,
    // `src/**` yields a file both by itself and through its folder.
    dropsDuplicates: roots.length !== spec.roots.length || roots.some((root, at) => root !== spec.roots[at]),
  });
}

/** The listing to walk, and the roots with their globs expanded. */
async function openListing(
  spec: WalkSpec,
  hooks: WalkHooks,
  disk: Listing,
  leftOut: LeftOutByWalk,
  mayBeStale: boolean,
): Promise<{ listing: Listing; roots: readonly string[] }> {
  const { git } = spec;
  if (git?.kind === 'revision') {
    const listing = new (await import('./listings/revision-listing.js')).RevisionListing(
      spec,
      hooks,
      disk,
      git.revision,
    );
    return { listing, roots: await expandGlobs(spec, hooks, listing, leftOut) };
  }
  const roots = await expandGlobs(spec, hooks, disk, leftOut);
  if (git === undefined) return { listing: disk, roots };
  const { SubsetListing } = await import('./listings/subset-listing.js');
  return {
    listing: new SubsetListing({ ...spec, roots }, hooks, disk, await loadSubset(spec, hooks, mayBeStale)),
    roots,
  };
}

async function loadSubset({ git, follow }: WalkSpec, hooks: WalkHooks, mayBeStale: boolean): Promise<Subset> {
  if (git?.kind === 'changed') {
    const { changedPaths } = await import('./listings/changed-paths.js');
    return { pathsOf: (tree, places) => changedPaths(tree, places, git, hooks), mayBeStale: false };
  }
  const { IndexPaths } = await import('./listings/index-paths.js');
  // A stale listing's files are opened in a way that follows no link.
  const followsLinks = follow === 'files' || follow === 'all';
  return { pathsOf: (tree) => new IndexPaths(tree, hooks), mayBeStale: mayBeStale && !followsLinks };
}

async function expandGlobs(
  spec: WalkSpec,
  hooks: WalkHooks,
  listing: Listing,
  leftOut: LeftOutByWalk,
): Promise<readonly string[]> {
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => listing.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return spec.roots;
  const { expandGlob } = await import('./glob-roots.js');
  const { unignored } = await import('./rules/unignored.js');
  const seen = spec.avoidsVersionControl
    ? unignored(listing, await createScopeLoader(spec, hooks, listing), leftOut)
    : listing;
  return spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn, seen) : root));
}

async function loadTotalOrder({ sort, behavior }: WalkSpec, listing: Listing): Promise<WalkerOptions> {
  if (sort === undefined || !behavior.sortsAcrossFolders) return {};
  const { interleave, sortAll } = await import('./total-order.js');
  return sort.key === 'name' && !sort.reversed ? { interleave } : { sortAll: (files) => sortAll(files, sort, listing) };
}

async function createNameFilter(spec: WalkSpec): Promise<NameFilter> {
  if (spec.nameRegexes) return (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes);
  // ripgrep's rules can let a hidden name in, so they decide on those themselves.
  return new NameFilter(spec.ripgrepRules ? { ...spec, hidden: true } : spec);
}

async function createScopeLoader(spec: WalkSpec, hooks: WalkHooks, listing: Listing): Promise<ScopeLoader | undefined> {
  if (spec.ripgrepRules) {
    const { RipgrepLoader } = await import('./rules/ripgrep/loader.js');
    return new RipgrepLoader(spec, spec.ripgrepRules, listing, hooks);
  }
  if (spec.ignoreFiles.length === 0 && spec.ignoreRules === undefined) return undefined;
  return new (await import('./rules/git/loader.js')).IgnoreLoader(spec, listing, hooks.warn);
}
