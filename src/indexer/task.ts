import { closeSync, openSync, type Stats, statSync } from 'node:fs';
import { describeError, errorCode, type Warning } from '../base/errors.js';
import type { IndexOptions } from '../index-reader/format.js';
import { hashOfPath, makeRecord, Records } from '../index-reader/records.js';
import { readAt } from '../input/descriptor.js';
import { createReader, type Reader } from '../input/reader.js';
import type { InputFile, InputSpec } from '../input/spec.js';
import { Kernel } from '../kernel/kernel.js';
import type { Task, TaskContext } from '../schedule/threads/task.js';
import { type Locate, locateFrom } from '../walk/location.js';
import type { FileTime } from './index-writer.js';
import { FilterBuilder, HEAD_BYTES } from './filter-builder.js';

/** What each thread of the indexer is given. Plain data. */
export interface TaskSpec {
  readonly recipe: IndexOptions;
  readonly input: InputSpec;
  /** What the paths start with before the part that lies below the index's folder. */
  readonly prefixLength: number;
  /** Before any file was read. */
  readonly start: FileTime;
}

/** The coarsest clock of a file system, which is FAT's. */
const COARSEST_TICK_MS = 2000;

/**
 * Makes a record and a filter for each file, and writes them as that file's output. A file that cannot be read to its
 * end, or that may change without a trace, gets none, and so is always searched.
 */
export class IndexTask implements Task {
  readonly #spec: TaskSpec;
  readonly #context: TaskContext;
  readonly #locate: Locate;
  readonly #reader: Reader;
  readonly #maker: FilterBuilder;
  #isSpoiled = false;

  static async create(spec: TaskSpec, context: TaskContext): Promise<IndexTask> {
    const kernel = new Kernel();
    const reader = await createReader(spec.input, kernel, {
      warn: (warning) => task.#warn(warning),
      checkpoint: () => context.checkpoint(),
      isCancelled: () => (task.#isSpoiled ||= context.isCancelled()),
    });
    const task: IndexTask = new IndexTask(spec, context, reader, new FilterBuilder(kernel, spec.recipe));
    return task;
  }

  private constructor(spec: TaskSpec, context: TaskContext, reader: Reader, maker: FilterBuilder) {
    this.#spec = spec;
    this.#context = context;
    this.#locate = locateFrom(spec.input.cwd);
    this.#reader = reader;
    this.#maker = maker;
  }

  async process(file: InputFile): Promise<void> {
    let bytes = 0;
    this.#isSpoiled = false;
    this.#context.open({ path: file.path, members: [], binary: false });
    try {
      const stats = statSync(this.#locate(file.path));
      bytes = stats.size;
      if (this.#isSettled(stats)) await this.#index(file, stats);
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      this.#warn({ path: file.path, message: describeError(error) });
    }
    this.#context.endSource({ count: 0, bestCost: 0, bytes });
  }

  /** A second write within the same tick of the clock would leave the file's times as they are. */
  #isSettled({ dev, ctimeMs }: Stats): boolean {
    const { device, time } = this.#spec.start;
    return ctimeMs < (dev === device ? time : time - COARSEST_TICK_MS);
  }

  async #index(file: InputFile, stats: Stats): Promise<void> {
    const location = this.#locate(file.path);
    const head = headOf(location);
    this.#maker.start(stats.size);
    await this.#reader.read(file, this.#maker);
    if (this.#isSpoiled) return;
    const { filter, flags } = this.#maker.finish(stats.size, head);
    const record = makeRecord(file.path.slice(this.#spec.prefixLength), stats, flags);
    if (!new Records(record).describes(0, hashOfPath(file.path, 'name'), statSync(location))) return;
    this.#context.write(record);
    this.#context.write(filter);
  }

  #warn(warning: Warning): void {
    this.#isSpoiled = true;
    this.#context.note({ kind: 'warning', warning });
  }
}

function headOf(location: string | Buffer): Buffer {
  const descriptor = openSync(location, 'r');
  try {
    return readAt(descriptor, 0, HEAD_BYTES);
  } finally {
    closeSync(descriptor);
  }
}
