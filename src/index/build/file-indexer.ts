import { type Stats, statSync } from 'node:fs';
import { describeError, errorCode } from '../../base/errors.js';
import { locateFrom } from '../../base/location.js';
import type { ReaderHooks } from '../../input/hooks.js';
import { createReader } from '../../input/reader.js';
import type { InputFile, InputSpec } from '../../input/spec.js';
import { Kernel } from '../../kernel/kernel.js';
import type { IndexOptions } from '../format/layout.js';
import { hashOfPath, makeRecord, Records } from '../format/records.js';
import { FilterBuilder } from './filter-builder.js';

/** The coarsest clock of a file system, which is FAT's. */
const COARSEST_TICK_MS = 2000;

/** A time by the clock of a file system, which may differ from ours. Without a device, it is by our own clock. */
export interface FileTime {
  readonly device?: number;
  readonly time: number;
  /** A new name changes its folder's times there. On FAT and on some network file systems it does not. */
  readonly timesShowNewNames?: boolean;
}

export interface IndexEntry {
  readonly stats: Stats;
  readonly record: Buffer;
  /** Valid until the next file is indexed. */
  readonly filter: Uint8Array;
}

export interface ReadingSpec {
  readonly indexOptions: IndexOptions;
  readonly input: InputSpec;
}

type Hooks = Pick<ReaderHooks, 'warn' | 'checkpoint' | 'isCancelled'>;

/**
 * Undefined for a file that cannot be read to its end, or that could change without `stat` showing it. `start` is a
 * time before this call, and `recordedPath` is the file's path below the index's folder.
 */
export type FileIndexer = (file: InputFile, recordedPath: string, start: FileTime) => Promise<IndexEntry | undefined>;

/** It reads one file after another, and makes the record and the filter of each. */
export async function createFileIndexer({ input, indexOptions }: ReadingSpec, hooks: Hooks): Promise<FileIndexer> {
  /** Some of the current file has not been read. */
  let isIncomplete = false;
  const kernel = new Kernel();
  const reader = await createReader(input, kernel, {
    warn(warning) {
      isIncomplete = true;
      hooks.warn(warning);
    },
    checkpoint: hooks.checkpoint,
    isCancelled: () => (isIncomplete ||= hooks.isCancelled?.() ?? false),
  });
  const builder = new FilterBuilder(kernel, indexOptions);
  const locate = locateFrom(input.cwd);

  return async (file, recordedPath, start) => {
    const location = locate(file.path);
    isIncomplete = false;
    try {
      const stats = statSync(location);
      if (!stats.isFile() || !isOlderThan(stats, start)) return undefined;
      builder.start(stats.size);
      await reader.read(file, builder);
      if (isIncomplete) return undefined;
      const { filter, flags } = builder.finish(stats.size, reader.changedText);
      const record = makeRecord(recordedPath, stats, flags);
      const isUnchanged = new Records(record).describes(0, hashOfPath(recordedPath, 'name'), statSync(location));
      return isUnchanged ? { stats, record, filter } : undefined;
    } catch (error) {
      if (errorCode(error) === undefined) throw error;
      hooks.warn({ path: file.path, message: describeError(error) });
      return undefined;
    }
  };
}

/** A second write within the same tick of the clock would leave the file's times as they are. */
function isOlderThan({ dev, ctimeMs }: Stats, { device, time }: FileTime): boolean {
  return ctimeMs < (dev === device ? time : time - COARSEST_TICK_MS);
}
