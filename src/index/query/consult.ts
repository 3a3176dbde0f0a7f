// This folder is the index as a search uses it (--index); docs/index.md describes it for users.
//
// The pattern becomes a query: the grams that a matching file must hold (pattern-query.ts). If a watcher covers the
// searched folders, it gets the query and answers with the files that may match, and the walk sees only those
// (watcher-client/, listing.ts). Otherwise the query is tested against the stored index (stored-indexes.ts), the walk
// takes unchanged folders from there too, and each thread skips the files that are ruled out and that `stat` shows to be
// unchanged (file-skipper.ts).
import { statSync } from 'node:fs';
import type { Warning } from '../../base/errors.js';
import { ignoringSystemErrors, locateFrom, looksLikeGlob, realPathOf, withSlashes } from '../../base/location.js';
import { parsePattern } from '../../pattern/parse.js';
import type { Listing } from '../../walk/listing.js';
import type { WalkSpec } from '../../walk/spec.js';
import { prefixOf } from '../../walk/walker.js';
import { canUseIndex, type IndexedSearch, readModeOf } from './applicability.js';
import type { IndexVerdicts } from './file-skipper.js';
import { ALWAYS, countGrams, type GramQuery } from './gram-query.js';
import { IndexedListing } from './listing.js';
import { queryOf } from './pattern-query.js';
import { askWatchers, type RootFolder, type WatcherAccess } from './watcher-client/ask.js';

/** Testing a larger query would take longer than searching every file. */
const MAX_GRAMS = 12_000;

/** What the index did for a search. Plain data. */
export interface IndexStats {
  readonly skipped: number;
  /** Files that the index let through, and that held no match. */
  readonly falseHits: number;
  /** Why no watcher answered, or not for every folder; undefined if one did. */
  readonly watcherFailure?: string;
}

/** How the index narrows one search. */
export interface IndexUse {
  /** What the walk reads in place of the file system. */
  readonly listing: Listing;
  /** Reads the stored filters, unless they have nothing to add. It takes a while, so workers can start meanwhile. */
  readonly readVerdicts: () => Promise<IndexVerdicts | undefined>;
  /** For when the search is over. It takes the number of sources that were searched without a match. */
  readonly stats: (unmatchedSources: number) => IndexStats;
}

export async function consultIndex(
  search: IndexedSearch & { readonly watchers?: WatcherAccess },
  notify: (notice: Warning) => void,
): Promise<IndexUse> {
  const { walk, watchers = {} } = search;
  const folders = rootFoldersOf(walk);
  const query = folders.length > 0 ? await usefulQueryOf(search) : undefined;
  const narrowing = query === undefined ? undefined : { query, mode: readModeOf(search) };
  // A file that cannot match must stay in the walk if it has to be listed, or if a glob among the roots may name it.
  const hasGlobs = walk.expandGlobs && folders.length < walk.roots.length && walk.roots.some(looksLikeGlob);
  const leavesFilesOut = narrowing?.mode.listsUnmatched === false && !hasGlobs;
  const answers = await askWatchers(folders, walk, leavesFilesOut ? narrowing : undefined, watchers);
  const listing = new IndexedListing(walk.cwd, answers.listings);
  const remaining = narrowing && !leavesFilesOut ? folders : answers.unchecked;
  const stored =
    remaining.length > 0
      ? new (await import('./stored-indexes.js')).StoredIndexes(remaining, watchers, listing)
      : undefined;
  listing.stored = stored;
  return {
    listing,
    readVerdicts: async () => narrowing && stored?.readVerdicts(narrowing, notify),
    stats(unmatchedSources) {
      const { skipped, falseHits } = stored?.totals() ?? {
        skipped: 0,
        falseHits: leavesFilesOut ? unmatchedSources : 0,
      };
      return { skipped: answers.skipped + skipped, falseHits, watcherFailure: answers.failure };
    },
  };
}

/** Undefined if no file can be ruled out. */
async function usefulQueryOf(search: IndexedSearch): Promise<GramQuery | undefined> {
  if (!canUseIndex(search)) return undefined;
  const query = queryOf(await parsePattern(search.pattern));
  return query === ALWAYS || countGrams(query) > MAX_GRAMS ? undefined : query;
}

function rootFoldersOf(walk: WalkSpec): RootFolder[] {
  const locate = locateFrom(walk.cwd);
  return walk.roots.flatMap((root) => {
    const stats = root === '-' ? undefined : ignoringSystemErrors(() => statSync(locate(root)));
    const realPath = stats?.isDirectory() ? realPathOf(locate(root)) : undefined;
    if (stats === undefined || realPath === undefined) return [];
    return { prefix: prefixOf(root, walk), realPath: withSlashes(realPath), device: stats.dev, inode: stats.ino };
  });
}
