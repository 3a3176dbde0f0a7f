// This folder is the index as a search uses it (--index); docs/index.md describes it for users.
//
// The pattern becomes a query: the grams that a matching file must hold (pattern-query.ts). If a watcher covers the
// searched folders, it gets the query and answers with the files that may match, and the walk sees only those
// (watcher-client/). Otherwise the query is tested against the index file (verdicts.ts), the walk lists every file, and
// each thread skips those that are ruled out and that `stat` shows to be unchanged (file-skipper.ts).
import { statSync } from 'node:fs';
import type { Warning } from '../../base/errors.js';
import { ignoringSystemErrors, locateFrom, realPathOf } from '../../base/location.js';
import { parsePattern } from '../../pattern/parse.js';
import type { Listing } from '../../walk/listing.js';
import type { WalkSpec } from '../../walk/spec.js';
import { canUseIndex, type IndexedSearch, readModeOf } from './applicability.js';
import type { IndexVerdicts } from './file-skipper.js';
import { ALWAYS, countGrams, type GramQuery } from './gram-query.js';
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
  /** What the walk reads in place of the file system, if a watcher has answered. */
  readonly listing?: Listing;
  /** Reads the index files, unless they have nothing to add. It takes a while, so workers can start meanwhile. */
  readonly readVerdicts: () => Promise<IndexVerdicts | undefined>;
  /** For when the search is over. It takes the number of sources that were searched without a match. */
  readonly stats: (unmatchedSources: number) => IndexStats;
}

export async function consultIndex(
  search: IndexedSearch & { readonly watchers?: WatcherAccess },
  notify: (notice: Warning) => void,
): Promise<IndexUse> {
  const folders = rootFoldersOf(search.walk);
  const query = folders.length > 0 ? await usefulQueryOf(search) : undefined;
  const mode = readModeOf(search);
  // A file that has to be listed although it cannot match must stay in the walk.
  const narrowing = query !== undefined && !mode.listsUnmatched ? { query, mode } : undefined;
  const { listing, skipped, unanswered, failure } = await askWatchers(folders, search.walk, narrowing, search.watchers);
  const remaining = (narrowing ? unanswered : folders).map(({ realPath }) => realPath);
  let countVerdicts: (() => IndexStats) | undefined;
  return {
    listing,
    async readVerdicts() {
      if (query === undefined || remaining.length === 0) return undefined;
      const { readVerdicts, totalsOf } = await import('./verdicts.js');
      const verdicts = readVerdicts(remaining, query, mode, notify);
      if (verdicts) countVerdicts = () => totalsOf(verdicts);
      return verdicts;
    },
    stats(unmatchedSources) {
      const counted = countVerdicts?.() ?? { skipped: 0, falseHits: listing && narrowing ? unmatchedSources : 0 };
      return { skipped: skipped + counted.skipped, falseHits: counted.falseHits, watcherFailure: failure };
    },
  };
}

/** Undefined if no file can be ruled out. */
async function usefulQueryOf(search: IndexedSearch): Promise<GramQuery | undefined> {
  if (!canUseIndex(search)) return undefined;
  const query = queryOf(await parsePattern(search.pattern));
  return query === ALWAYS || countGrams(query) > MAX_GRAMS ? undefined : query;
}

function rootFoldersOf({ roots, cwd }: WalkSpec): RootFolder[] {
  const locate = locateFrom(cwd);
  return roots.flatMap((root) => {
    const stats = root === '-' ? undefined : ignoringSystemErrors(() => statSync(locate(root)));
    const realPath = stats?.isDirectory() ? realPathOf(locate(root)) : undefined;
    return stats && realPath ? { root, realPath, device: stats.dev, inode: stats.ino } : [];
  });
}
