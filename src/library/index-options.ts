// The options and results of `buildIndex`. docs/index.md has the details of the flags.
import type { MatchOptions } from './options.js';

type SharedOptions = Pick<
  MatchOptions,
  | 'cwd'
  | 'signal'
  | 'onWarning'
  | 'hidden'
  | 'ignoreFiles'
  | 'dereferenceFiles'
  | 'ignoreBinary'
  | 'decompress'
  | 'zmax'
  | 'jobs'
>;

export interface IndexOptions extends SharedOptions {
  /** Folders, each of which gets an index. The default is the working directory. */
  paths?: string | readonly string[];
  /** From 0 to 9; the default is 5. A higher one makes a larger index with fewer false hits. */
  accuracy?: number;
  /** Read every file, changed or not. */
  force?: boolean;
  /** Only compare the files with the index, and write nothing. */
  check?: boolean;
  /** Is called several times a second, and once at the end. */
  onProgress?: (progress: IndexProgress) => void;
}

export interface IndexProgress {
  /** How many files have been indexed, and their size. */
  indexed: number;
  bytes: number;
  /** How many could not be indexed. Every search reads those. */
  leftOut: number;
}

export interface IndexResult extends IndexProgress {
  /** How the files differed from the old index. */
  added: number;
  changed: number;
  removed: number;
  unchanged: number;
  /** The size of the index in bytes; 0 if a check finds none. */
  size: number;
}
