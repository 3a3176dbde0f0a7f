import type { Listing } from './listing.js';
import { NameFilter } from './name-filter.js';
import type { ScopeLoader } from './scope.js';
import { Selector } from './selector.js';
import type { WalkHooks, WalkSpec } from './spec.js';

/** Loads only the filters that the spec uses. */
export async function createSelector(spec: WalkSpec, hooks: WalkHooks, listing: Listing): Promise<Selector> {
  return new Selector(
    spec,
    hooks,
    listing,
    await createNameFilter(spec),
    await createScopeLoader(spec, hooks, listing),
  );
}

async function createNameFilter(spec: WalkSpec): Promise<NameFilter> {
  if (spec.nameRegexes) return (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes);
  // Ranked rules can let a hidden name in, so they decide on those themselves.
  return new NameFilter(spec.rankedRules ? { ...spec, hidden: true } : spec);
}

async function createScopeLoader(spec: WalkSpec, hooks: WalkHooks, listing: Listing): Promise<ScopeLoader | undefined> {
  if (spec.rankedRules)
    return new (await import('./rules/ripgrep/loader.js')).RankedLoader(spec, spec.rankedRules, listing, hooks);
  if (spec.ignoreFiles.length === 0) return undefined;
  return new (await import('./rules/git/loader.js')).IgnoreLoader(spec, listing, hooks.warn);
}
