// The seams of `distribute`: a task runs in every thread, and a collector hears from them all, in file order.
import type { Warning } from '../../base/errors.js';
import type { InputFile } from '../../input/spec.js';
import type { SourceOutput } from '../../output/destination.js';
import type { Summary } from '../../search/sink.js';

/** Something rare that has its place in the order of the output. Plain data. */
export type Note =
  /** A warning is a fault and a notice is not. Advice is a notice given once, however many files call for it. */
  | { readonly kind: 'warning' | 'notice' | 'advice'; readonly warning: Warning }
  /** What follows, up to the next tally, is one part of the file that was cut as number `cut`. */
  | { readonly kind: 'part'; readonly path: string; readonly cut: number; readonly isLast: boolean }
  /** Lines were left out before this part's first line. */
  | { readonly kind: 'gap' };

export interface Listener extends SourceOutput {
  note(note: Note): void;
  /** Ends each source, whether or not it was opened. One call may stand for several `sources` with nothing in them. */
  endSource(summary: Summary, sources?: number): void;
}

/** What a task reports to. */
export interface TaskContext extends Listener {
  /** Ask between chunks: in the main thread, this is also when the other threads are fed and heard. */
  isCancelled(): boolean;
  /** The next read may block, so output that is waiting should leave now. */
  beforeWait(): void;
  /** Ask when another thread is slow to give what the task needs. If false, drop the file: it comes again if wanted. */
  mayWaitLonger(): boolean;
}

/** A piece of a file, and about how many of its bytes that covers. */
export interface Part {
  readonly file: InputFile;
  readonly size: number;
}

/** `next(true)` says that no other thread will help, so all that is left may come as one part. */
export type Parts = Iterator<Part, void, boolean>;

/** One thread's share of a job. */
export interface Task {
  /** Returns undefined if it has finished already. */
  process(file: InputFile): Promise<void> | undefined;
  /** Reports what it has saved up. */
  endBatch?(): void;
  /** Comes last, unless the job has thrown. */
  end?(): void;
  /** Cuts a large file into parts that any thread can process, or declines. Asked in the main thread only. */
  split?(file: InputFile, size: number): Parts | undefined;
}

export type TaskFactory<Spec> = (spec: Spec, context: TaskContext) => Promise<Task>;

/** Hears the whole job in the main thread. None of its methods may throw. */
export interface Collector extends Listener {
  /** Once true, the job stops, and nothing more is heard. */
  readonly isDone: boolean;
  /** Comes often while the job runs, since the event loop does not turn. */
  checkpoint(): void;
  beforeWait(): void;
}

export interface FileIterator {
  /** A rough guess at how far it has come, from 0 to 1. */
  readonly progress?: number;
  next(): InputFile | undefined;
}
