// This folder lets a host thread run whole searches for a caller. hosted-search.ts is the caller's end, serve.ts the
// host's, and this file has what passes between them. Where no thread can start, both ends run on the caller's.
//
// 1. The caller sends a `HostAssignment`, with a message port and a shared count of credit for this search alone.
// 2. The host sends `EventBatch`es. Each costs one credit, which the caller returns when it takes the batch. With no
//    credit left the search pauses (turn-taker.ts), so it goes no faster than its results are used.
// 3. If the caller has input, the host asks for each chunk with `wants-input`. Without input, it may send a `question`.
//    The caller's reply is the chunk, undefined at the input's end, or the answer.
// 4. The search ends with a `done` or `failure` event. The caller cancels it by setting `IS_CANCELLED` and closing the port.
import type { MessagePort } from 'node:worker_threads';
import { InputError, LimitError, OptionError, PatternError, SearchError, type Warning } from '../../base/errors.js';
import type { Source } from '../../input/receiver.js';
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
  /** Shows that the search has begun, or goes on, while it has no output. */
  | { readonly kind: 'progress' }
  | { readonly kind: 'done'; readonly result: Result };

/** The host waits for the answer. Both are plain data. */
interface Question {
  readonly kind: 'question';
  readonly question: unknown;
}

export type HostEvent<Result = SearchResult> = Report<Result> | (Question & { answer(value: unknown): void });

/** What a host's script exports as `serveHere`. It runs a search on the calling thread, and does not reject. */
export type ServeHere<Request> = (assignment: HostAssignment<Request>) => Promise<void>;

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
  readonly events: readonly (Report<unknown> | Question | Failure | number)[];
  readonly bytes: Uint8Array;
}

interface Failure {
  readonly kind: 'failure';
  readonly error: unknown;
  /** Set for our own errors, whose class and fields a message would lose. */
  readonly own?: Pick<PatternError, 'name' | 'message' | 'pattern' | 'position'>;
}

export type ToCaller = EventBatch | 'wants-input';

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
