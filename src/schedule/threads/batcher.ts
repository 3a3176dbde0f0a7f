import type { Warning } from '../../base/errors.js';
import { estimateSize, isRepeatable } from '../../input/open.js';
import type { InputFile } from '../../input/spec.js';
import * as tuning from '../tuning.js';
import type { Batch } from './batch.js';
import type { FileIterator } from './task.js';

export interface BatchRules {
  readonly cwd?: string;
  /** How many times the work of a plain search a file is, such as for unpacking it. */
  readonly effort: number;
  /** False with one thread, which has no work to balance. */
  readonly needsSizes: boolean;
}

/** `characters` is the length of its paths. */
type OpenBatch = Batch & { files: InputFile[]; weight: number; characters: number };

/**
 * Groups files into batches of about equal work, and can read ahead to learn how much work is left. It looks up the
 * sizes of ever fewer files, but of each one for as long as they are large.
 */
export class Batcher {
  readonly files: FileIterator;
  readonly rules: BatchRules;
  /** The weight of the batches that are made and not yet taken. */
  weightAhead = 0;
  /** Whether every file is in a batch already. */
  isExhausted = false;
  readonly #warnings: Warning[];
  readonly #leastWeight: number;
  readonly #ahead: Batch[] = [];
  /** `BATCH_SHARE` of the weight so far, up to its limit. */
  #share = 0;
  #filesMeasured = 0;
  #untilMeasuring = 0;
  /** A file that came with warnings, which have to start a batch. */
  #putBack: InputFile | undefined;

  /** `files` adds its warnings to `warnings` during `next`. */
  constructor(files: FileIterator, warnings: Warning[], rules: BatchRules) {
    this.files = files;
    this.#warnings = warnings;
    this.rules = rules;
    this.#leastWeight = rules.effort * tuning.FILE_WEIGHT;
  }

  /** The least weight of all files, if the walk knows their number in advance; else 0. */
  get expectedWeight(): number {
    return (this.files.expectedFiles ?? 0) * this.#leastWeight;
  }

  /** Reads ahead as far as it takes to tell. */
  findsOnlyOneFile(): boolean {
    if (this.#ahead.length === 1 && !this.isExhausted) this.readAhead();
    return this.#ahead.length === 1 && this.#ahead[0].files.length === 1;
  }

  next(): Batch | undefined {
    while (this.#ahead.length === 0 && !this.isExhausted) this.readAhead();
    const batch = this.#ahead.shift();
    this.weightAhead -= batch?.weight ?? 0;
    return batch;
  }

  /** Makes a batch, and after it another if it meets a file that needs one to itself. */
  readAhead(): void {
    const most = Math.max(tuning.BATCH_WEIGHT, this.#share);
    const batch: OpenBatch = { warnings: this.#warnings.splice(0), files: [], kind: 'files', weight: 1, characters: 0 };
    let alone: Batch | undefined;
    for (let file; alone === undefined && (file = this.#fill(batch, most));) {
      const measured = this.#measure(file);
      if (typeof measured === 'number') addFile(batch, file, measured);
      else alone = measured;
    }
    if (batch.files.length + batch.warnings.length > 0) this.#add(batch);
    if (alone) this.#add(alone);
  }

  /** Adds the files that are assumed to be small. Returns the next one to measure, unless the batch has ended. */
  #fill(batch: OpenBatch, most: number): InputFile | undefined {
    while (batch.weight <= most && batch.characters < tuning.BATCH_CHARACTERS) {
      const file = this.#putBack ?? this.files.next();
      this.#putBack = this.#warnings.length > 0 ? file : undefined;
      this.isExhausted = file === undefined && this.#warnings.length === 0;
      if (file === undefined || this.#putBack) break;
      if (this.#untilMeasuring-- <= 0 || !isRepeatable(file)) return file;
      addFile(batch, file, this.#leastWeight);
    }
    return undefined;
  }

  /** The file's weight, or a batch of its own. */
  #measure(file: InputFile): number | Batch {
    const { cwd, effort, needsSizes } = this.rules;
    if (!isRepeatable(file)) return { warnings: [], files: [file], kind: 'stream', weight: this.#leastWeight };
    const size = needsSizes ? estimateSize(file, cwd) : 0;
    const weight = effort * Math.max(tuning.FILE_WEIGHT, size);
    // The longer the list, the less one batch that is too heavy matters.
    const isListLong = ++this.#filesMeasured > tuning.FILES_ALWAYS_MEASURED;
    const skipsSome = isListLong && size < tuning.LARGE_FILE_BYTES;
    this.#untilMeasuring = skipsSome ? Math.min(2 * this.#filesMeasured, tuning.RAREST_MEASURING) : 0;
    if (size === 0 || weight <= tuning.BATCH_WEIGHT) return weight;
    const isWorthSplitting = !isListLong || weight > tuning.WEIGHT_ALWAYS_SPLIT;
    return { warnings: [], files: [file], kind: 'files', weight, isWorthSplitting };
  }

  #add(batch: Batch): void {
    this.#ahead.push(batch);
    this.weightAhead += batch.weight;
    this.#share = Math.min(this.#share + Math.ceil(tuning.BATCH_SHARE * batch.weight), tuning.MAX_BATCH_WEIGHT);
  }
}

function addFile(batch: OpenBatch, file: InputFile, weight: number): void {
  batch.files.push(file);
  batch.weight += weight;
  batch.characters += file.path.length;
}
