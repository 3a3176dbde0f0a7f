// What passes between a caller and the thread that searches for it. Each search has a channel of its own.
import type { MessagePort } from 'node:worker_threads';
import { InputError, LimitError, OptionError, PatternError, SearchError, type Warning } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
import type { Totals } from '../../output/destination.js';
import type { SearchResult } from '../hooks.js';

export type HostEvent =
  /** Comes before the bytes of each source that has output. */
  | { readonly kind: 'source'; readonly source: Source }
  /** Framed output, cut anywhere. The receiver may keep it. */
  | { readonly kind: 'output'; readonly bytes: Buffer }
  | { readonly kind: 'warning' | 'notice'; readonly warning: Warning }
  | { readonly kind: 'progress'; readonly totals: Totals }
  | { readonly kind: 'done'; readonly result: SearchResult };

export interface Order<Request> {
  readonly request: Request;
  readonly hasInput: boolean;
  readonly port: MessagePort;
  /** Shared, so that a thread that is busy or asleep sees a change. */
  readonly cells: Int32Array;
}

/** How many more parcels may be sent. It is negative once the search is cancelled. */
export const CREDIT = 0;
export const PARCELS_IN_FLIGHT = 4;

/** Many events in one message. A number stands for an output event: so many of `bytes`. */
export interface Parcel {
  readonly kind: 'parcel';
  readonly events: readonly (HostEvent | number)[];
  readonly bytes: Uint8Array;
}

export interface Failure {
  readonly kind: 'failure';
  readonly error: unknown;
  /** Set for our own errors, whose class and fields a message would lose. */
  readonly own?: {
    readonly name: string;
    readonly message: string;
    readonly pattern: string;
    readonly position: number;
  };
}

export type ToCaller = Parcel | Failure | { readonly kind: 'wants-input' };

/** A chunk of input, or undefined at its end. */
export type ToHost = Uint8Array | undefined;

export function packFailure(error: unknown): Failure {
  if (!(error instanceof SearchError)) return { kind: 'failure', error };
  const { pattern, position } = error instanceof PatternError ? error : { pattern: '', position: 0 };
  return { kind: 'failure', error: undefined, own: { name: error.name, message: error.message, pattern, position } };
}

export function unpackFailure({ error, own }: Failure): unknown {
  if (own === undefined) return error;
  if (own.name === 'PatternError') return new PatternError(own.message, own.pattern, own.position);
  const classes: Partial<Record<string, typeof SearchError>> = { OptionError, InputError, LimitError };
  return new (classes[own.name] ?? SearchError)(own.message);
}
