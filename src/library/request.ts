import type { WatcherAccess } from '../index-reader/watcher-client/ask.js';
import type { CountOptions, SearchFilesOptions, SearchOptions } from './options.js';

/** The options that are flags of the command. The others are the library's own. */
export type Flags = Omit<
  SearchOptions & SearchFilesOptions & CountOptions,
  'paths' | 'cwd' | 'signal' | 'onWarning' | 'input'
>;

/** A call of the library, as it is sent to the thread that runs it. Nothing but `call` and `cwd` is checked yet. */
export interface Request {
  readonly call: 'search' | 'searchFiles' | 'count' | 'listFiles';
  readonly pattern: unknown;
  readonly paths: unknown;
  readonly flags: Readonly<Record<string, unknown>>;
  /** Absolute. */
  readonly cwd: string;
  readonly input: 'none' | 'text' | 'bytes';
  /** The searcher's own watcher, once that is ready. */
  readonly watcher?: WatcherAccess['inProcess'];
}
