import { bytesOf } from '../base/os-string.js';
import type { Source } from '../input/receiver.js';
import type { Summary } from '../search/sink.js';

/**
 * Receives one thread's output. The scheduler forwards these calls, in file order, to the `Frame` in the main thread.
 * So a sink prints what depends on one source alone, and the frame prints what depends on earlier sources.
 */
export interface SourceOutput {
  /** Called before the first byte of each source that has any output. */
  open(source: Source): void;
  /** `bytes` is valid only during the call. */
  write(bytes: Uint8Array): void;
}

/** Where the output finally goes: a file descriptor, a pager, a screen or a library caller. */
export interface Destination {
  /** `bytes` is valid only during the call. */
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

/** Prints what stands between and around the sources: blank rows, group separators, the tree, JSON's brackets. */
export interface Frame extends SourceOutput {
  /** `open` does not look at the source's path. */
  readonly ignoresPaths?: boolean;
  start(): void;
  /** Follows each source, or each run of sources that were skipped. */
  endSource?(summary: Summary): void;
  finish(totals: Totals): void;
}

export function writeText(destination: Destination, text: string): void {
  if (text !== '') destination.write(bytesOf(text));
}
