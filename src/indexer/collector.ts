import type { Warning } from '../base/errors.js';
import { LARGEST_FILTER } from '../index-reader/format.js';
import { RECORD_BYTES } from '../index-reader/records.js';
import type { Source } from '../input/receiver.js';
import type { Collector, Note } from '../schedule/threads/task.js';
import type { Summary } from '../search/sink.js';
import type { IndexWriter } from './index-writer.js';

export interface Work {
  /** How many files were given a filter, and their size. */
  indexed: number;
  bytes: number;
  /** How many could not be given one. */
  leftOut: number;
}

export interface IndexerHooks {
  warn(warning: Warning): void;
  /** A remark that is no fault: the old index was of no use. */
  notify(notice: Warning): void;
  /** A file was indexed or, in a check, would be. */
  onFile(path: string): void;
  /** Comes many times a second. */
  progress(work: Work): void;
}

/** Puts what the threads have made into a draft. */
export class FilterCollector implements Collector {
  readonly work: Work = { indexed: 0, bytes: 0, leftOut: 0 };
  /** What stopped the job, such as a full disk. */
  failure: unknown;
  readonly #draft: IndexWriter;
  readonly #hooks: IndexerHooks;
  #path = '';
  /** The record and the filter of the file in hand. */
  readonly #entry = Buffer.allocUnsafe(RECORD_BYTES + LARGEST_FILTER);
  #length = 0;

  constructor(draft: IndexWriter, hooks: IndexerHooks) {
    this.#draft = draft;
    this.#hooks = hooks;
  }

  get isDone(): boolean {
    return this.failure !== undefined;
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
    if (note.kind === 'warning') this.#hooks.warn(note.warning);
  }

  endSource({ bytes }: Summary): void {
    if (this.#length === 0) {
      this.work.leftOut++;
      return;
    }
    this.work.indexed++;
    this.work.bytes += bytes;
    try {
      this.#draft.add(this.#entry.subarray(0, RECORD_BYTES), this.#entry.subarray(RECORD_BYTES, this.#length));
      this.#hooks.onFile(this.#path);
    } catch (error) {
      this.failure ??= error;
    }
  }

  checkpoint(): void {
    this.#hooks.progress(this.work);
  }

  beforeWait(): void {
    // Only regular files are read.
  }
}
