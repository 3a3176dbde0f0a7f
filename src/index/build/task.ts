// The two ends of the indexer's job. A file's output is its record and then its filter, or nothing if it got none.
import { SearchError, type Warning } from '../../base/errors.js';
import type { Collector, Task, TaskContext } from '../../schedule/threads/task.js';
import { MAX_FILTER_SIZE } from '../format/layout.js';
import { RECORD_BYTES } from '../format/records.js';
import { createFileIndexer, type FileTime, type ReadingSpec } from './file-indexer.js';
import type { IndexWriter } from './index-writer.js';

/** What each thread of the indexer is given. Plain data. */
export interface TaskSpec extends ReadingSpec {
  /** How much of each path names the indexed folder. */
  readonly prefixLength: number;
  /** A time before any file was read. */
  readonly start: FileTime;
  /** These files get no filter, since they can change without a trace. */
  readonly mappedInodes: ReadonlySet<number>;
}

/** One thread's share of indexing. */
export async function createIndexTask(spec: TaskSpec, context: TaskContext): Promise<Task> {
  const index = await createFileIndexer(spec, {
    warn: (warning) => context.note({ kind: 'warning', warning }),
    checkpoint: () => context.checkpoint(),
    isCancelled: () => context.isCancelled(),
  });
  return {
    async process(file) {
      context.open({ path: file.path, members: [], binary: false });
      const entry = await index(file, file.path.slice(spec.prefixLength), spec.start);
      if (entry && !spec.mappedInodes.has(entry.stats.ino)) context.write(Buffer.concat([entry.record, entry.filter]));
      context.endSource({ count: 0, bestCost: 0, bytes: entry?.stats.size ?? 0 });
    },
  };
}

export interface Work {
  /** How many files were given a filter, and their size. */
  indexed: number;
  bytes: number;
  /** How many could not be given one. */
  leftOut: number;
}

export interface IndexerHooks {
  warn?(warning: Warning): void;
  /** A message that is not an error: the old index could not be used. */
  notify?(notice: Warning): void;
  /** A file was indexed or, in a check, would be. */
  onFile?(path: string): void;
  /** Is called many times a second. */
  progress?(work: Work): void;
  isCancelled?(): boolean;
  /** Is asked between batches of files. The work goes on when the promise, if there is one, has resolved. */
  pause?(): Promise<void> | undefined;
}

/** Passes the threads' records and filters to the writer. `finish` throws what has stopped the job, such as a full disk. */
export function createCollector(writer: IndexWriter, hooks: IndexerHooks): Collector & { finish(): Work } {
  const work: Work = { indexed: 0, bytes: 0, leftOut: 0 };
  const entry = Buffer.allocUnsafe(RECORD_BYTES + MAX_FILTER_SIZE);
  let [path, length] = ['', 0];
  let failure: unknown;
  return {
    get isDone() {
      return failure !== undefined;
    },
    pause: () => hooks.pause?.(),
    beforeWait: () => undefined,
    note: (note) => note.kind === 'warning' && hooks.warn?.(note.warning),
    open: (source) => ([path, length] = [source.path, 0]),
    write(bytes) {
      entry.set(bytes, length);
      length += bytes.length;
    },
    endSource({ bytes }) {
      if (length === 0) return void work.leftOut++;
      work.indexed++;
      work.bytes += bytes;
      try {
        writer.add(entry.subarray(0, RECORD_BYTES), entry.subarray(RECORD_BYTES, length));
        hooks.onFile?.(path);
      } catch (error) {
        failure ??= error;
      }
    },
    checkpoint() {
      if (hooks.isCancelled?.()) failure ??= new SearchError('indexing was cancelled');
      hooks.progress?.(work);
    },
    finish() {
      if (failure !== undefined) throw failure;
      return work;
    },
  };
}
