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

/**
 * What a style prints between and around the sources: blank rows, group separators, the tree, JSON's brackets.
 * `hasOutput` says whether anything has been printed so far.
 */
export interface Framing {
  /** `open` does not look at the source's path. */
  readonly ignoresPaths?: boolean;
  start?(): string;
  open?(source: Source, hasOutput: boolean): string;
  /** Follows each source, or each run of sources that were skipped. */
  endSource?(summary: Summary): void;
  finish?(totals: Totals, hasOutput: boolean): string;
}

/** Writes the output of all sources, in order, within a style's framing. */
export class Frame implements SourceOutput {
  readonly ignoresPaths: boolean;
  readonly #framing: Framing;
  readonly #destination: Destination;
  #hasOutput = false;

  constructor(framing: Framing, destination: Destination) {
    this.ignoresPaths = framing.ignoresPaths === true;
    this.#framing = framing;
    this.#destination = destination;
  }

  start(): void {
    this.#writeText(this.#framing.start?.());
  }

  open(source: Source): void {
    this.#writeText(this.#framing.open?.(source, this.#hasOutput));
  }

  write(bytes: Uint8Array): void {
    this.#hasOutput = true;
    this.#destination.write(bytes);
  }

  endSource(summary: Summary): void {
    this.#framing.endSource?.(summary);
  }

  finish(totals: Totals): void {
    this.#writeText(this.#framing.finish?.(totals, this.#hasOutput));
  }

  #writeText(text: string | undefined): void {
    if (text) this.write(bytesOf(text));
  }
}
