// What a user of `runJob` provides: a task that runs in every thread, and a collector that gets their results in order.
import type { Warning } from '../../base/errors.js';
import type { LeftOutReason } from '../../base/left-out.js';
import type { InputFile } from '../../input/spec.js';
import type { SourceOutput } from '../../output/destination.js';
import type { Summary } from '../../search/sink.js';

/** A rare event that keeps its place in the order of the output. Plain data. */
export type Note =
  /**
   * A `warning` is an error with one input, and a `notice` is not. Of equal `notice-once`s only the first is shown. An
   * `encoding-guess` is shown only for the first source that has one and matches.
   */
  | { readonly kind: 'warning' | 'notice' | 'notice-once' | 'encoding-guess'; readonly warning: Warning }
  | { readonly kind: 'left-out'; readonly reason: LeftOutReason }
  /** What follows, up to the next `endSource`, is one part of a split file. */
  | { readonly kind: 'part'; readonly path: string; readonly splitId: number; readonly isLast: boolean }
  /** Lines were left out before this part's first line. */
  | { readonly kind: 'gap' };

/** Takes a task's results. */
export interface Listener extends SourceOutput {
  note(note: Note): void;
  /** Ends each source, whether or not it had output. One call may stand for several `sources` without a match. */
  endSource(summary: Summary, sources?: number): void;
}

/** A task's connection to the rest of its job. */
export interface TaskContext extends Listener {
  /** The collector's `countLeft`, if the current file's results go straight to it. */
  readonly countLeft?: number;
  /** Call between chunks. A worker publishes its output; the main thread merges results and posts more batches. */
  checkpoint(): void;
  /** If true, drop the current file. It is processed again later if it is still wanted. */
  isCancelled(): boolean;
  /** The next read may block, so buffered output should be written now. */
  beforeWait(): void;
  /** Call, in place of `checkpoint`, each time that a wait for another thread has timed out. */
  afterTimeout(): void;
}

/** A piece of a file, and about how many of its bytes that covers. */
export interface Part {
  readonly file: InputFile;
  readonly size: number;
}

/** `next(true)` says that no other thread will help, so all that is left may come as one part. */
export type Parts = Iterator<Part, void, boolean>;

/** A large file that is open, so that all its parts are read from the same file. */
export interface SplitFile {
  readonly parts: Parts;
  /** Is called once no thread can be reading a part. */
  close(): void;
}

/** What one thread does with each file that it is given. */
export interface Task {
  /** Deals with the files from `first` on that need little work. Returns the index of the next, which `process` must get. */
  skip?(files: readonly InputFile[], first: number): number;
  /** Returns undefined if it has finished already. */
  process(file: InputFile): Promise<void> | undefined;
  /** Reports any results that it has held back. */
  endBatch?(): void;
  /** Comes last, unless the job has thrown. */
  end?(): void;
  /** Splits a large file into parts that any thread can process, or declines. Only the main thread's task is asked. */
  split?(file: InputFile): SplitFile | undefined;
}

export type TaskFactory<Spec> = (spec: Spec, context: TaskContext) => Promise<Task>;

/** Takes the results of all threads, in file order, in the main thread. None of its methods may throw. */
export interface Collector extends Listener {
  /** Once true, the job stops. */
  readonly isDone: boolean;
  /** `open` may be given an empty path, which spares the threads encoding and decoding it. */
  readonly ignoresPaths?: boolean;
  /** How much the counts of all later sources may add up to; undefined if there is no limit. */
  readonly countLeft?: number;
  /** Is called often, for periodic work. Timers do not fire during a job, since the event loop does not turn. */
  checkpoint(): void;
  beforeWait(): void;
  /** Is awaited between batches, if the job shares its main thread with other work. */
  pause?(): Promise<void> | undefined;
}

/** How a job that may be paused for good gets along with others on the same thread. */
export interface Turns {
  /** Its results are not being taken, so it should make no more before its next pause. */
  readonly isBackedUp: boolean;
  /** There is no other job. */
  readonly isAlone: boolean;
  /** The job sets these, to give up what it holds. They are called during a pause, and it takes the things back after. */
  closeFile?: () => void;
  dismissWorkers?: () => void;
}

export interface FileIterator {
  /** A rough guess at how far it has come, from 0 to 1. */
  readonly progress?: number;
  /** About how many files it has, if that is known in advance. */
  readonly expectedFiles?: number;
  next(): InputFile | undefined;
}
