import type { WatcherAccess } from '../index/query/watcher-client/ask.js';
import type { Environment } from '../options/surroundings.js';
import type { IndexOptions } from './index-options.js';
import type { CountOptions, MemoryFile, SearchFilesOptions, SearchOptions } from './options.js';

/** The options that the host's thread checks and applies. */
export type Flags = Omit<
  SearchOptions & SearchFilesOptions & CountOptions & IndexOptions,
  'paths' | 'cwd' | 'signal' | 'onWarning' | 'onSummary' | 'onProgress' | 'input'
>;

/** A call of the library, as it is sent to the thread that runs it. `pattern`, `paths` and `flags` are not checked yet. */
export interface Request {
  readonly call: 'search' | 'searchFiles' | 'count' | 'listFiles' | 'replace' | 'buildIndex';
  readonly pattern: unknown;
  readonly paths: unknown;
  readonly flags: Readonly<Record<string, unknown>>;
  /** Absolute. */
  readonly cwd: string;
  readonly input: 'none' | 'text' | 'bytes';
  readonly files?: readonly MemoryFile[];
  /** For `replace`. Without `text`, the caller is asked for each file's replacements. */
  readonly replacement?: { readonly text?: string; readonly writes: boolean };
  /** The searcher's own watcher, once that is ready. */
  readonly watcher?: WatcherAccess['inProcess'];
}

export interface RipgrepRequest extends Pick<Request, 'cwd' | 'watcher'> {
  readonly call: 'spawnRg';
  readonly args: readonly string[];
  readonly environment: Environment;
}
