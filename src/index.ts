// The package's whole surface. Whatever is exported here is promised for good.
export { LimitError, OptionError, PatternError, SearchError } from './base/errors.js';
export type { CountOptions, FileOptions, SearchFilesOptions, SearchOptions, SearchWarning } from './library/options.js';
export { count, createSearcher, listFiles, search, searchFiles, type Searcher } from './library/searcher.js';
export type { ContextLine, FileCount, Hit, HitMatch, Span } from './output/records/records.js';
