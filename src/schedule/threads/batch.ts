import type { Warning } from '../../base/errors.js';
import type { InputFile } from '../../input/spec.js';
import type { Listener, Task } from './task.js';

/** Files that one thread takes together. */
export interface Batch {
  /** The walk's warnings from just before it found these files. */
  readonly warnings: readonly Warning[];
  readonly files: readonly InputFile[];
  /** `part`: one part of a split file. `stream`: one input that may block, and that only the main thread reads. */
  readonly kind: 'files' | 'part' | 'stream';
  /** How much work it is; see tuning.ts. */
  readonly weight: number;
  /** It is one file, and large enough to split. */
  readonly isWorthSplitting?: boolean;
}

export function reportWarnings(batch: Pick<Batch, 'warnings'>, listener: Listener): void {
  for (const warning of batch.warnings) listener.note({ kind: 'warning', warning });
}

/** Returns undefined if it has finished already, so that plain files cost no promise. */
export function processBatch(
  task: Task,
  files: readonly InputFile[],
  isCancelled: () => boolean,
  first = 0,
): Promise<void> | undefined {
  for (let index = first; index < files.length && !isCancelled(); index++) {
    index = task.skip?.(files, index) ?? index;
    if (index === files.length) break;
    const pending = task.process(files[index]);
    if (pending !== undefined) return pending.then(() => processBatch(task, files, isCancelled, index + 1));
  }
  task.endBatch?.();
  return undefined;
}
