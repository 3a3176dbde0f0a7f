// This folder lets a host thread run whole searches for a caller. hosted-search.ts is the caller's end, serve.ts the
// host's, and this file has what passes between them. Where no thread can start, both ends run on the caller's.
//
// 1. The caller sends a `HostAssignment`, with a message port and a shared count of credit for this search alone.
// 2. The host sends `EventBatch`es. Each costs one credit, which the caller returns when it takes the batch. With no
//    credit left the search pauses (turn-taker.ts), so it goes no faster than its results are used.
// 3. If the caller has input, the host asks for each chunk with `wants-input`. Without input, it may send a `question`.
// 4. The search ends with a `done` event or a `Failure`. The caller cancels it by setting `IS_CANCELLED`.
import type { MessagePort } from 'node:worker_threads';
import { InputError, LimitError, OptionError, PatternError, SearchError, type Warning } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
import type { Totals } from '../../output/destination.js';
import type { SearchResult } from '../hooks.js';

/** Plain data. */
type Report<Result> =
  /** Comes before the bytes of each source that has output. */
  | { readonly kind: 'source'; readonly source: Source }
  /** Framed output, cut anywhere. The receiver may keep it. */
  | { readonly kind: 'output'; readonly bytes: Buffer }
  | { readonly kind: 'warning' | 'notice'; readonly warning: Warning }
  /** What a command writes to its standard error. */
  | { readonly kind: 'errors'; readonly bytes: Uint8Array }
  | { readonly kind: 'progress'; readonly totals: Totals }
  | { readonly kind: 'done'; readonly result: Result };

/** The host waits for the answer. Both are plain data. */
interface Question {
  readonly kind: 'question';
  readonly question: unknown;
}

export type HostEvent<Result = SearchResult> = Report<Result> | (Question & { answer(value: unknown): void });

/** What a host's script exports. */
export interface HostScript<Request> {
  /** Runs a search on the calling thread. It does not reject. */
  serveHere(assignment: HostAssignment<Request>): Promise<void>;
}

export interface HostAssignment<Request> {
  readonly request: Request;
  readonly maxThreads: number | undefined;
  readonly hasInput: boolean;
  readonly port: MessagePort;
  /** Shared, so that the host sees a change while it is busy. */
  readonly cells: Int32Array;
  /** One count for all of a host's searches, which goes up whenever one of them begins or gives way. */
  readonly turnsTaken: Int32Array;
}

/** The indexes in `cells`. The credit is the number of event batches that may still be sent. */
export const [CREDIT, IS_CANCELLED, HAS_BEGUN] = [0, 1, 2];

/** Many events in one message. A number stands for an output event, whose content is the next so many of `bytes`. */
export interface EventBatch {
  readonly kind: 'events';
  readonly events: readonly (Report<unknown> | Question | number)[];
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

export type ToCaller = EventBatch | Failure | { readonly kind: 'wants-input' };

export interface ToHost {
  /** An answer, a chunk of input, or undefined at the input's end. */
  readonly value: unknown;
}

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
