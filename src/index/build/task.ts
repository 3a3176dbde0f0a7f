import type { InputFile } from '../../input/spec.js';
import type { Task, TaskContext } from '../../schedule/threads/task.js';
import { FileIndexer, type FileTime, type ReadingSpec } from './file-indexer.js';

/** What each thread of the indexer is given. Plain data. */
export interface TaskSpec extends ReadingSpec {
  /** How much of each path names the indexed folder. */
  readonly prefixLength: number;
  /** A time before any file was read. */
  readonly start: FileTime;
  /** These files get no filter, since they can change without a trace. */
  readonly mappedInodes: ReadonlySet<number>;
}

/** One thread's share of indexing. A file's output is its record and then its filter, or nothing if it got none. */
export class IndexTask implements Task {
  readonly #spec: TaskSpec;
  readonly #context: TaskContext;
  readonly #indexer: FileIndexer;

  static async create(spec: TaskSpec, context: TaskContext): Promise<IndexTask> {
    const indexer = await FileIndexer.create(spec, {
      warn: (warning) => context.note({ kind: 'warning', warning }),
      checkpoint: () => context.checkpoint(),
      isCancelled: () => context.isCancelled(),
    });
    return new IndexTask(spec, context, indexer);
  }

  private constructor(spec: TaskSpec, context: TaskContext, indexer: FileIndexer) {
    this.#spec = spec;
    this.#context = context;
    this.#indexer = indexer;
  }

  async process(file: InputFile): Promise<void> {
    this.#context.open({ path: file.path, members: [], binary: false });
    const entry = await this.#indexer.index(file, file.path.slice(this.#spec.prefixLength), this.#spec.start);
    if (entry && !this.#spec.mappedInodes.has(entry.stats.ino)) {
      this.#context.write(entry.record);
      this.#context.write(entry.filter);
    }
    this.#context.endSource({ count: 0, bestCost: 0, bytes: entry?.stats.size ?? 0 });
  }
}
