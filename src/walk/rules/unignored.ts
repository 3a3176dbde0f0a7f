import type { GlobListing } from '../glob-roots.js';
import type { Listing } from '../listing.js';
import { isInVersionControl, isVersionControlName } from '../version-control.js';
import type { Scope, ScopeLoader } from './scope.js';

/**
 * The listing as an edit's glob operands see it. What a wildcard finds was not named, so it keeps out of version control
 * folders and obeys the ignore rules.
 */
export function unignored(
  listing: Listing,
  loader: ScopeLoader | undefined,
  leftOut: { ignored: number },
): GlobListing {
  const scopes = new Map<string, Scope>();
  return {
    stat: (path) => listing.stat(path),
    lstat: (path) => listing.lstat(path),
    list(prefix) {
      const realPath = listing.realPath(prefix);
      if (realPath !== undefined && isInVersionControl(realPath)) return [];
      const entries = listing.list(prefix);
      const scope = loader?.scopeInside(scopes.get(prefix) ?? loader.scopeAbove(prefix), prefix, entries);
      return entries.filter((entry) => {
        const path = prefix + entry.name;
        if (isVersionControlName(entry.name)) return false;
        const inner = entry.isDirectory() ? scope?.enterFolder(path, entry.name) : undefined;
        const isIgnored = entry.isDirectory() ? inner === 'ignored' : scope?.ignoresFile(path, entry.name);
        if (isIgnored) leftOut.ignored++;
        else if (typeof inner === 'object') scopes.set(`${path}/`, inner);
        return !isIgnored;
      });
    },
  };
}
