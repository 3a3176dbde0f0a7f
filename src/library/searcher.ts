// The library's calls. Each runs in a searcher's host thread, so that the caller's event loop stays free. `results.ts` sends the
// call there as a `Request`; in that thread `settings.ts` turns it into settings, and `execute.ts` runs the search and
// writes each result as a record, which `results.ts` reads and yields.
import { resolve } from 'node:path';
import type { FileCount, Hit, Origin } from '../output/records/records.js';
import { SearchHost } from '../schedule/host.js';
import { indexFolders } from './build-index.js';
import type { IndexOptions as StrictIndexOptions, IndexResult } from './index-options.js';
import { check, checkDefaults, checkIsObject, existingFolder } from './make-request.js';
import type * as Options from './options.js';
import type { Pattern } from './options.js';
import type { FileReplacement, Replacement } from './replace-types.js';
import { replacements } from './replace.js';
import { results, type SearcherThreads } from './results.js';
import type { RgProcess, SpawnRgOptions } from './spawn-rg-types.js';
import { HostedRipgrep } from './spawn-rg.js';
import { TreeWatch } from './tree-watch.js';

/** An option that is `undefined` counts as not given, also under `exactOptionalPropertyTypes`. */
type OrUndefined<Strict> = { [Name in keyof Strict]: Strict[Name] | undefined };

export type FileOptions = OrUndefined<Options.FileOptions>;
export type SearchOptions = OrUndefined<Options.SearchOptions>;
export type SearchFilesOptions = OrUndefined<Options.SearchFilesOptions>;
export type CountOptions = OrUndefined<Options.CountOptions>;
export type ReplaceOptions = OrUndefined<Options.ReplaceOptions>;
export type IndexOptions = OrUndefined<StrictIndexOptions>;

/** The calls that search, on a fixed set of threads that they share. It does not keep the process alive. */
export interface Searcher extends Disposable, AsyncDisposable {
  search: typeof search;
  searchFiles: typeof searchFiles;
  count: typeof count;
  listFiles: typeof listFiles;
  replace: typeof replace;
  /** Of the searcher's defaults, it takes only `cwd`. */
  spawnRg: typeof spawnRg;
  /** Resolves when the watched folder is indexed, or no thread can start, and rejects on any other failure. */
  ready(): Promise<void>;
  /** Stops the threads. A search that still runs throws, and so does any later one. */
  close(): void;
}

/** Its own two options, and defaults for its calls and its watcher. A call passes over those that it does not have. */
export interface SearcherOptions extends Omit<
  SearchOptions & SearchFilesOptions & CountOptions,
  'paths' | 'input' | 'files' | 'signal'
> {
  /** A folder to index and watch, so that searches inside it read only the files that may match. */
  watch?: string | undefined;
  /** How many threads search. By default, as many as the command would use. */
  threads?: number | undefined;
}

const HOST_SCRIPT = 'dist/library-worker.cjs';

/** Throws an `OptionError` for an option that it does not know. */
export function createSearcher(options: SearcherOptions = {}): Searcher {
  checkIsObject(options);
  const { watch, threads, ...defaults } = options;
  checkDefaults(defaults);
  check(threads === undefined || (Number.isInteger(threads) && threads > 0), 'threads must be a whole number from 1');
  check(watch === undefined || typeof watch === 'string', 'watch must be a string');
  if (defaults.cwd !== undefined) defaults.cwd = existingFolder(defaults.cwd, 'cwd');
  const folder = watch === undefined ? undefined : existingFolder(resolve(defaults.cwd ?? '', watch), 'watch');
  return searcherOn({
    host: new SearchHost({ script: HOST_SCRIPT, threads }),
    watch: folder === undefined ? undefined : new TreeWatch(folder, defaults),
    defaults,
  });
}

function searcherOn(threads: SearcherThreads): Searcher {
  const { host, watch } = threads;
  const close = (): void => {
    watch?.close();
    host.close();
  };
  return {
    search: (pattern, options) => results(threads, { call: 'search', pattern, options }, { view: (hit: Hit) => hit }),
    searchFiles: (pattern, options) => results(threads, { call: 'searchFiles', pattern, options }, { view: nameOf }),
    count: (pattern, options) =>
      results(threads, { call: 'count', pattern, options }, { view: (row: FileCount) => row }),
    listFiles: (options) => results(threads, { call: 'listFiles', options }, { view: nameOf }),
    replace: (pattern, replacement, options) => replacements(threads, pattern, replacement, options),
    spawnRg: (args, options) => new HostedRipgrep(threads, args, options),
    ready: async () => watch?.ready(),
    close,
    [Symbol.dispose]: close,
    [Symbol.asyncDispose]: async () => close(),
  };
}

/** It starts no thread until it is used. */
const shared = searcherOn({ host: new SearchHost({ script: HOST_SCRIPT, endsWhenIdle: true }) });

/** Yields each selected line. */
export function search(pattern: Pattern, options?: SearchOptions): AsyncGenerator<Hit, void> {
  return shared.search(pattern, options);
}

/** Yields the path of each file that matches; for a member of an archive, `path{member}`. */
export function searchFiles(pattern: Pattern, options?: SearchFilesOptions): AsyncGenerator<string, void> {
  return shared.searchFiles(pattern, options);
}

/** Yields the number of selected lines in each file. With `minCount: 1`, files that have none are left out. */
export function count(pattern: Pattern, options?: CountOptions): AsyncGenerator<FileCount, void> {
  return shared.count(pattern, options);
}

/** Yields the path of each file that a search would read. */
export function listFiles(options?: FileOptions): AsyncGenerator<string, void> {
  return shared.listFiles(options);
}

/** Yields the change to each file. Under `write`, a file is changed just before it is yielded. */
export function replace(
  pattern: Pattern,
  replacement: Replacement,
  options?: ReplaceOptions,
): AsyncGenerator<FileReplacement, void> {
  return shared.replace(pattern, replacement, options);
}

/** Takes ripgrep's arguments and gives its output, as `spawn(rgPath, args, options)` does, but starts no process. */
export function spawnRg(args: readonly string[], options?: SpawnRgOptions): RgProcess {
  return shared.spawnRg(args, options);
}

/** Makes or updates the index of a folder, as `ugrep-indexer` does. Searches use it under `index: true`. */
export function buildIndex(options?: IndexOptions): Promise<IndexResult>;
export function buildIndex(folder: string, options?: Omit<IndexOptions, 'paths'>): Promise<IndexResult>;
export async function buildIndex(first: string | IndexOptions = {}, second: IndexOptions = {}): Promise<IndexResult> {
  checkIsObject(typeof first === 'string' ? second : first);
  // Indexing does not take turns well, so it has a host to itself.
  const host: SearcherThreads['host'] = new SearchHost({ script: HOST_SCRIPT });
  return indexFolders(host, typeof first === 'string' ? { ...second, paths: first } : first);
}

function nameOf({ path, member }: Origin): string {
  return member === undefined ? path : `${path}{${member}}`;
}
