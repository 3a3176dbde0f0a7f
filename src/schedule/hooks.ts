import type { Warning } from '../base/errors.js';
import type { Source } from '../input/receiver.js';
import type { Totals } from '../output/destination.js';
import type { Pool } from './threads/pool.js';

/** What a search tells, and asks of, its caller. The calls come in the order of the output. */
export interface SearchHooks {
  warn(warning: Warning): void;
  /** A remark that is no fault: on a guessed encoding, a missing program, or GNU grep's binary file that matches. */
  notify?(notice: Warning): void;
  /** Comes before the first byte of each source that has output. */
  opened?(source: Source): void;
  /** Comes many times a second. The event loop does not turn during a search, so a timer would not. */
  progress?(totals: Totals): void;
  /** The next read may block, and all output so far has been written. */
  beforeWait?(): void;
  isCancelled?(): boolean;
  /** Output leaves as soon as there is any. Without this it leaves within 50 ms, and before any read that may block. */
  readonly lineBuffered?: boolean;
  /** Stands in for standard input. */
  readonly input?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Workers to use and leave running. Without it, the search starts and stops its own. */
  readonly pool?: Pool;
  /** The pool is likely to serve more searches. */
  readonly isOneOfMany?: boolean;
}

export interface SearchResult {
  readonly totals: Totals;
  readonly warnings: number;
  /** How many threads were set to work. */
  readonly threads: number;
  readonly index?: { readonly skipped: number; readonly falseHits: number };
}
