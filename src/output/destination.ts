import type { Source } from '../input/receiver.js';

/**
 * Where one thread's rendered output goes. The schedule carries these calls, in file order, to the `Frame` in the main
 * thread. So a sink renders what depends on one source alone, and the frame what depends on the sources before it.
 */
export interface SourceOutput {
  /** Comes before the first byte of each source that has any output. */
  open(source: Source): void;
  /** `bytes` is lent for the call only. */
  write(bytes: Uint8Array): void;
}

/** The end of the line for output: a file descriptor, a pager, a screen or a library caller. */
export interface Destination {
  /** `bytes` is lent for the call only. */
  write(bytes: Uint8Array): void;
}

export interface Totals {
  readonly sourcesSearched: number;
  readonly sourcesSelected: number;
  readonly directories: number;
  /** The sum of the sources' counts. */
  readonly count: number;
  readonly bytes: number;
}

/** Puts what stands between and around the sources: breaks, group separators, the tree, JSON's brackets and commas. */
export interface Frame extends SourceOutput {
  start(): void;
  finish(totals: Totals): void;
}
