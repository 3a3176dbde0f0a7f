import type { Warning } from '../base/errors.js';
import type { LeftOutReason } from '../base/left-out.js';
import type { WantedLines } from './text/line-prefilter.js';

const CANCEL_POLL_MS = 25;

/** What a member's name says: search it, skip it, or let its first bytes decide (-M). */
export type MemberChoice = 'yes' | 'no' | 'if-magic';

/** How a reader talks to the code that runs the search. */
export interface ReaderHooks {
  /** An input could not be read, or not to its end. */
  warn(warning: Warning): void;
  /** The current source is read in a legacy encoding that no option has named. */
  guessedEncoding?(notice: Warning): void;
  /** The current source is not read as text, or only by a guess. */
  leaveOut?(reason: LeftOutReason): void;
  /** A program that `documents` needs for this file is not installed. */
  missingProgram?(notice: Warning): void;
  /** The next read may block, so buffered output should be written now. */
  beforeWait?(): void;
  /** Called between chunks and between members, so that the thread can do its periodic work during a long read. */
  checkpoint?(): void;
  /** Whether to stop reading. It is asked after each checkpoint. */
  isCancelled?(): boolean;
  /** Set if the search shares its thread with other work. It is awaited between chunks, and no read may block. */
  pause?(): Promise<void> | undefined;
  /** Applies the name filters to a path inside an archive. `archives` are the names of those around it, outermost first. */
  selectMember?(name: string, archives: readonly string[]): MemberChoice;
  /** Applies the globs of `InputSpec.preprocessor` to a path. */
  isPreprocessed?(path: string): boolean;
  /** Set under -m: how much of the current source's text the search has used, or Infinity if -m did not stop it. */
  consumedBytes?(): number;
  /** The pattern names CR, so a CR must stay as it is even in text that has no LF. */
  readonly keepsCr?: boolean;
  /** Set if only these lines need their text. */
  readonly wantedLines?: WantedLines;
  /** Is read in place of standard input. */
  readonly callerInput?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Lets the thread do its periodic work, and says whether the search is still wanted. */
export function mayGoOn(hooks: ReaderHooks): boolean {
  hooks.checkpoint?.();
  return !hooks.isCancelled?.();
}

/** As `mayGoOn`, for code that can also wait while the thread serves others. */
export async function mayGoOnAfterPause(hooks: ReaderHooks): Promise<boolean> {
  hooks.checkpoint?.();
  await hooks.pause?.();
  return !hooks.isCancelled?.();
}

/** For a wait that only `stop` can end: has that called if the search is cancelled. Returns a function that ends the watch. */
export function onCancel(hooks: ReaderHooks, stop: () => void): () => void {
  const timer = setInterval(() => mayGoOn(hooks) || stop(), CANCEL_POLL_MS).unref();
  return () => clearInterval(timer);
}
