import { SearchError, type Warning } from '../../base/errors.js';
import { MAX_FILTER_SIZE } from '../format/layout.js';
import { RECORD_BYTES } from '../format/records.js';
import type { Source } from '../../input/receiver.js';
import type { Collector, Note } from '../../schedule/threads/task.js';
import type { Summary } from '../../search/sink.js';
import type { IndexWriter } from './index-writer.js';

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

/** Passes the threads' records and filters to the writer. */
export class FilterCollector implements Collector {
  readonly work: Work = { indexed: 0, bytes: 0, leftOut: 0 };
  /** What stopped the job, such as a full disk. */
  failure: unknown;
  readonly #writer: IndexWriter;
  readonly #hooks: IndexerHooks;
  #path = '';
  /** The record and the filter of the current file. */
  readonly #entry = Buffer.allocUnsafe(RECORD_BYTES + MAX_FILTER_SIZE);
  #length = 0;

  constructor(writer: IndexWriter, hooks: IndexerHooks) {
    this.#writer = writer;
    this.#hooks = hooks;
  }

  get isDone(): boolean {
    return this.failure !== undefined;
  }

  pause(): Promise<void> | undefined {
    return this.#hooks.pause?.();
  }

  open({ path }: Source): void {
    this.#path = path;
    this.#length = 0;
  }

  write(bytes: Uint8Array): void {
    this.#entry.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  note(note: Note): void {
    if (note.kind === 'warning') this.#hooks.warn?.(note.warning);
  }

  endSource({ bytes }: Summary): void {
    if (this.#length === 0) {
      this.work.leftOut++;
      return;
    }
    this.work.indexed++;
    this.work.bytes += bytes;
    try {
      this.#writer.add(this.#entry.subarray(0, RECORD_BYTES), this.#entry.subarray(RECORD_BYTES, this.#length));
      this.#hooks.onFile?.(this.#path);
    } catch (error) {
      this.failure ??= error;
    }
  }

  checkpoint(): void {
    if (this.#hooks.isCancelled?.()) this.failure ??= new SearchError('indexing was cancelled');
    this.#hooks.progress?.(this.work);
  }

  beforeWait(): void {
    // Only regular files are read.
  }
}
