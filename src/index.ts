// The package's public interface. Every later release must keep what is exported here.
export { LimitError, OptionError, PatternError, SearchError } from './base/errors.js';
export type { CountOptions, FileOptions, SearchFilesOptions, SearchOptions, SearchWarning } from './library/options.js';
export {
  count,
  createSearcher,
  listFiles,
  search,
  searchFiles,
  type Searcher,
  type SearcherOptions,
} from './library/searcher.js';
export type { ContextLine, FileCount, Hit, HitMatch, Span } from './output/records/records.js';
