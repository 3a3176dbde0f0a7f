import type { WatcherAccess } from '../index/query/watcher-client/ask.js';
import type { InputSpec } from '../input/spec.js';
import type { OutputSpec } from '../output/spec.js';
import type { PatternSpec } from '../pattern/spec.js';
import type { SelectSpec } from '../search/spec.js';
import type { WalkSpec } from '../walk/spec.js';

/** One whole search, with every option resolved. Plain data, so that it can be posted to a worker. */
export interface Plan {
  readonly pattern: PatternSpec;
  readonly walk: WalkSpec;
  readonly input: InputSpec;
  readonly select: SelectSpec;
  readonly output: OutputSpec;
  /** The most threads that search, the calling one included. */
  readonly threads: number;
  /** The user chose that number. */
  readonly asksForThreads: boolean;
  /** The search stops after this many sources have been reported. */
  readonly maxFiles: number;
  /** The search stops after this many selected lines in all (--max-total). */
  readonly maxTotal?: number;
  /** Each document that is skipped for lack of a program gets a warning, instead of one notice for all. */
  readonly warnsOfMissingPrograms?: boolean;
  /** Skip the files that an index rules out (--index). */
  readonly useIndex: boolean;
  readonly watchers?: WatcherAccess;
}
