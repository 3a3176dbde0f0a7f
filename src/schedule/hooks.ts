import type { Warning } from '../base/errors.js';
import type { LeftOut } from '../base/left-out.js';
import type { IndexStats } from '../index/query/consult.js';
import type { Source } from '../input/receiver.js';
import type { Totals } from '../output/destination.js';
import type { createWalker } from '../walk/walker.js';
import type { FileIterator, Turns } from './threads/task.js';
import type { WorkerPool } from './threads/worker-pool.js';

export interface FileWalk extends FileIterator {
  /** How many folders have been read. */
  readonly directories: number;
  readonly leftOut?: Partial<LeftOut>;
}

/** How a search talks to its caller. The calls come in the order of the output. */
export interface SearchHooks {
  warn(warning: Warning): void;
  /** A message that is not an error: about a guessed encoding, a missing program, or GNU grep's binary file that matches. */
  notify?(notice: Warning): void;
  /** Comes before the first byte of each source that has output. */
  opened?(source: Source): void;
  /** Is called many times a second. A timer would not fire, since the event loop does not turn during a search. */
  progress?(totals: Totals): void;
  /** The next read may block, and all output so far has been written. */
  beforeWait?(): void;
  /** Is asked between chunks and between batches of files. */
  isCancelled?(): boolean;
  /** Set if the search shares its thread with other work. It then awaits this often. */
  pause?(): Promise<void> | undefined;
  /** Is set with `pause`. */
  readonly turns?: Turns;
  /** Write output as soon as there is any. Otherwise it is written within 50 ms, and before any read that may block. */
  readonly lineBuffered?: boolean;
  /** Is read in place of standard input. */
  readonly input?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Finds the files, in place of the ordinary walk. */
  readonly createWalker?: (...parameters: Parameters<typeof createWalker>) => Promise<FileWalk>;
  /** Workers to use and leave running. Without it, the search starts and stops its own. */
  readonly pool?: WorkerPool;
  /** The most threads that the search may have, and the number that it has by default. */
  readonly maxThreads?: number;
  /** The pool is likely to serve more searches. */
  readonly expectsMoreSearches?: boolean;
}

export interface SearchResult {
  readonly totals: Totals;
  readonly warnings: number;
  /** How many sources had output, which under -L is how many were listed. Missing if files were only listed. */
  readonly sourcesPrinted?: number;
  readonly leftOut: LeftOut;
  /** It has reached `maxTotal` or `maxFiles`, so there may be more. */
  readonly stoppedEarly: boolean;
  /** How many threads were used. */
  readonly threads: number;
  readonly index?: IndexStats;
}
