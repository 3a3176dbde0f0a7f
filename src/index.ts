// The package's public interface. Every later release must keep what is exported here.
import { packageFile } from './package-files.js';

export { LimitError, OptionError, PatternError, SearchError } from './base/errors.js';
export type { LeftOut } from './base/left-out.js';
export type { IndexProgress, IndexResult } from './library/index-options.js';
export type { FileReplacement, Replacement } from './library/replace-types.js';
export type { MemoryFile, Pattern, SearchSummary, SearchWarning } from './library/options.js';
export {
  buildIndex,
  count,
  createSearcher,
  listFiles,
  replace,
  search,
  searchFiles,
  spawnRg,
} from './library/searcher.js';
export type {
  CountOptions,
  FileOptions,
  IndexOptions,
  ReplaceOptions,
  Searcher,
  SearcherOptions,
  SearchFilesOptions,
  SearchOptions,
} from './library/searcher.js';
export type { RgProcess, SpawnRgOptions } from './library/spawn-rg-types.js';
export type { ContextLine, FileCount, Hit, HitMatch, Span } from './output/records/records.js';

/** The absolute path of a program that takes ripgrep's arguments and gives its output. It cannot be bundled. */
export const rgPath: string = packageFile('dist/rg.cjs');
