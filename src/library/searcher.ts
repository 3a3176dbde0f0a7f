// The library's calls. Each runs in a host thread, so that the caller's event loop stays free. `results.ts` sends the
// call there as a `Request`; in that thread `settings.ts` turns it into settings, and `execute.ts` runs the search and
// writes each result as a line of JSON, which `results.ts` parses and yields.
import { environmentVariable } from '../base/system.js';
import type { FileCount, Hit, Origin } from '../output/records/records.js';
import { SearchHost } from '../schedule/host.js';
import { indexFolders } from './build-index.js';
import type { IndexOptions, IndexResult } from './index-options.js';
import { checkIsObject } from './make-request.js';
import type {
  CountOptions,
  FileOptions,
  Pattern,
  ReplaceOptions,
  SearchFilesOptions,
  SearchOptions,
} from './options.js';
import type { FileReplacement, Replacement } from './replace-types.js';
import { replacements } from './replace.js';
import type { Request } from './request.js';
import { results } from './results.js';
import { TreeWatch } from './tree-watch.js';

/** The calls that search, on threads that are reused between them. It does not keep the process alive. */
export interface Searcher extends Disposable, AsyncDisposable {
  search: typeof search;
  searchFiles: typeof searchFiles;
  count: typeof count;
  listFiles: typeof listFiles;
  replace: typeof replace;
  /** Resolves when the watched folder is indexed, or no thread can start, and rejects on any other failure. */
  ready(): Promise<void>;
  /** Stops the threads. A search that still runs throws, and so does any later one. */
  close(): void;
}

export interface SearcherOptions {
  /** A folder to index and watch, so that searches inside it read only the files that may match. */
  watch?: string;
}

const HOST_SCRIPT = 'dist/library-worker.cjs';

export function createSearcher(options: SearcherOptions = {}): Searcher {
  const privateFolder = environmentVariable('UGREP_WATCH_DIR') || undefined;
  const watch = options.watch === undefined ? undefined : new TreeWatch(options.watch, privateFolder);
  const host = new SearchHost<Request>(HOST_SCRIPT);
  const threads = { host, watch };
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
    ready: async () => watch?.ready(),
    close,
    [Symbol.dispose]: close,
    [Symbol.asyncDispose]: async () => close(),
  };
}

/** Yields each selected line. */
export function search(pattern: Pattern, options?: SearchOptions): AsyncGenerator<Hit, void> {
  return withNewSearcher((searcher) => searcher.search(pattern, options));
}

/** Yields the path of each file that matches; for a member of an archive, `path{member}`. */
export function searchFiles(pattern: Pattern, options?: SearchFilesOptions): AsyncGenerator<string, void> {
  return withNewSearcher((searcher) => searcher.searchFiles(pattern, options));
}

/** Yields the number of selected lines in each file. With `minCount: 1`, files that have none are left out. */
export function count(pattern: Pattern, options?: CountOptions): AsyncGenerator<FileCount, void> {
  return withNewSearcher((searcher) => searcher.count(pattern, options));
}

/** Yields the path of each file that a search would read. */
export function listFiles(options?: FileOptions): AsyncGenerator<string, void> {
  return withNewSearcher((searcher) => searcher.listFiles(options));
}

/** Yields the change to each file. Under `write`, a file is changed just before it is yielded. */
export function replace(
  pattern: Pattern,
  replacement: Replacement,
  options?: ReplaceOptions,
): AsyncGenerator<FileReplacement, void> {
  return withNewSearcher((searcher) => searcher.replace(pattern, replacement, options));
}

/** Makes or updates the index of a folder, as `ugrep-indexer` does. Searches use it under `index: true`. */
export function buildIndex(options?: IndexOptions): Promise<IndexResult>;
export function buildIndex(folder: string, options?: Omit<IndexOptions, 'paths'>): Promise<IndexResult>;
export async function buildIndex(first: string | IndexOptions = {}, second: IndexOptions = {}): Promise<IndexResult> {
  checkIsObject(typeof first === 'string' ? second : first);
  const host = new SearchHost<Request>(HOST_SCRIPT);
  try {
    return await indexFolders({ host }, typeof first === 'string' ? { ...second, paths: first } : first);
  } finally {
    host.close();
  }
}

async function* withNewSearcher<Result>(
  call: (searcher: Searcher) => AsyncGenerator<Result, void>,
): AsyncGenerator<Result, void> {
  const searcher = createSearcher();
  try {
    yield* call(searcher);
  } finally {
    searcher.close();
  }
}

function nameOf({ path, member }: Origin): string {
  return member === undefined ? path : `${path}{${member}}`;
}
