import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Warning } from '../../base/errors.js';
import { fsPath } from '../../base/os-string.js';
import { type InputFile, isStored } from '../../input/spec.js';
import type { FileIterator, Listener, Parts, Task } from './task.js';

/** Files that one thread takes together. */
export interface Batch {
  /** What the walk had to say before it came to these files. */
  readonly warnings: readonly Warning[];
  readonly files: readonly InputFile[];
  /** `part`: one part of a file. `stream`: one file that may block, and cannot be read twice. */
  readonly kind: 'files' | 'part' | 'stream';
  /** The work that it holds, as the number of bytes that a quick search would cover in the same time. */
  readonly weight: number;
  /** Set when it is one file that is large enough to split. */
  readonly size?: number;
}

export interface BatchRules {
  readonly cwd?: string;
  /** How many times the work of a plain read a file is, such as for unpacking it. */
  readonly effort: number;
  /** False with one thread, which has no use for sizes. */
  readonly weighs: boolean;
}

/** How many batches may be begun and not yet merged. */
export const WINDOW = 256;

/** Opening and reading a small file. */
const FILE_WEIGHT = 64 << 10;
const BATCH_WEIGHT = 64 * FILE_WEIGHT;
/** After this many the job is known to be long, and larger batches save more than they upset the balance. */
const SMALL_BATCHES = 32;
const LATER_BATCH_WEIGHT = 4 * BATCH_WEIGHT;
/** Keeps a batch within a slot of the board. */
const BATCH_CHARACTERS = 12 << 10;
/** A short list of files may be all the work there is, so this many are weighed one by one. */
const FILES_ALWAYS_WEIGHED = 24;
const RAREST_WEIGHING = 1024;
/** In a long list, the other files keep the threads busy while one reads a file that weighs less. */
const WEIGHT_ALWAYS_CUT = 64 << 20;

/**
 * Groups files into batches of about equal work. Asking for each file's size would add a quarter to the system calls,
 * so it asks ever more seldom, and again for as long as the files are large.
 */
export class Batcher {
  readonly #files: FileIterator;
  readonly #warnings: Warning[];
  readonly #rules: BatchRules;
  readonly #ahead: Batch[] = [];
  /** The weight of the work that is known and not yet taken. */
  #weightAhead = 0;
  readonly #leastWeight: number;
  #batchesMade = 0;
  #filesWeighed = 0;
  #untilWeighing = 0;
  /** A file that came with warnings, which have to start a batch. */
  #putBack: InputFile | undefined;
  #isExhausted = false;
  /** The file that is being handed out in parts. */
  #parts: { readonly rest: Parts; weight: number; staysWhole: boolean } | undefined;

  /** `warnings` is where `files` puts what it has to say during `next`. */
  constructor(files: FileIterator, warnings: Warning[], rules: BatchRules) {
    this.#files = files;
    this.#warnings = warnings;
    this.#rules = rules;
    this.#leastWeight = rules.effort * FILE_WEIGHT;
  }

  /** Walks ahead while `goesOn` agrees. Returns true if it has then seen all the work, and that is under `weight`. */
  findsLessThan(weight: number, goesOn: (progress: number) => boolean): boolean {
    while (!this.#isExhausted && !this.hasAhead(weight) && goesOn(this.#files.progress ?? 1)) this.#gather();
    return this.#isExhausted && !this.hasAhead(weight);
  }

  get hasOneFileLeft(): boolean {
    if (this.#ahead.length === 1 && !this.#isExhausted) this.#gather();
    return this.#ahead.length === 1 && this.#ahead[0].files.length === 1;
  }

  /** Whether at least this much work is known to be left. */
  hasAhead(weight: number): boolean {
    return this.#weightAhead >= weight;
  }

  next(task: Task): Batch | undefined {
    const part = this.#nextPart();
    if (part !== undefined) return part;
    while (this.#ahead.length === 0 && !this.#isExhausted) this.#gather();
    const batch = this.#ahead.shift();
    if (batch === undefined) return undefined;
    const rest = batch.size === undefined ? undefined : task.split?.(batch.files[0], batch.size);
    if (rest === undefined) {
      this.#weightAhead -= batch.weight;
      return batch;
    }
    this.#parts = { rest, weight: batch.weight, staysWhole: false };
    return this.#nextPart() ?? this.next(task);
  }

  /** Parts cost more than reading straight through. This leaves the rest of the file in hand in one piece. */
  stopCutting(): void {
    if (this.#parts) this.#parts.staysWhole = true;
  }

  #nextPart(): Batch | undefined {
    if (this.#parts === undefined) return undefined;
    const { done, value } = this.#parts.rest.next(this.#parts.staysWhole);
    const weight = done ? this.#parts.weight : Math.min(this.#parts.weight, value.size * this.#rules.effort);
    this.#parts.weight -= weight;
    this.#weightAhead -= weight;
    if (!done) return { warnings: [], files: [value.file], kind: 'part', weight };
    this.#parts = undefined;
    return undefined;
  }

  /** Makes a batch, and after it another if it meets a file that must be alone. */
  #gather(): void {
    const files: InputFile[] = [];
    const warnings = this.#warnings.splice(0);
    const limit = this.#batchesMade++ < SMALL_BATCHES ? BATCH_WEIGHT : LATER_BATCH_WEIGHT;
    let weight = 0;
    let alone: Batch | undefined;
    for (let characters = 0; weight < limit && characters < BATCH_CHARACTERS;) {
      const file = this.#putBack ?? this.#files.next();
      this.#putBack = this.#warnings.length > 0 ? file : undefined;
      this.#isExhausted = file === undefined && this.#warnings.length === 0;
      if (file === undefined || this.#putBack) break;
      const isPlain = this.#untilWeighing-- > 0 && isStored(file);
      const fileWeight = isPlain ? this.#leastWeight : this.#weigh(file);
      if (typeof fileWeight !== 'number') {
        alone = fileWeight;
        break;
      }
      files.push(file);
      weight += fileWeight;
      characters += file.path.length;
    }
    if (files.length + warnings.length > 0) this.#add({ warnings, files, kind: 'files', weight: weight + 1 });
    if (alone) this.#add(alone);
  }

  /** The file's weight, or a batch of its own. */
  #weigh(file: InputFile): number | Batch {
    const { effort, weighs } = this.#rules;
    if (!isStored(file)) return { warnings: [], files: [file], kind: 'stream', weight: this.#leastWeight };
    const size = weighs ? this.#sizeOf(file) : 0;
    const weight = effort * Math.max(FILE_WEIGHT, size);
    // The longer the list, the less one batch that is too heavy matters.
    const isListLong = ++this.#filesWeighed > FILES_ALWAYS_WEIGHED;
    this.#untilWeighing = isListLong && size < 4 * FILE_WEIGHT ? Math.min(2 * this.#filesWeighed, RAREST_WEIGHING) : 0;
    if (size === 0 || weight <= BATCH_WEIGHT) return weight;
    const isWorthCutting = !isListLong || weight > WEIGHT_ALWAYS_CUT;
    return { warnings: [], files: [file], kind: 'files', weight, size: isWorthCutting ? size : undefined };
  }

  #add(batch: Batch): void {
    this.#ahead.push(batch);
    this.#weightAhead += batch.weight;
  }

  #sizeOf({ path }: InputFile): number {
    const { cwd } = this.#rules;
    try {
      return statSync(fsPath(cwd === undefined ? path : resolve(cwd, path))).size;
    } catch {
      // Whoever opens the file will report it.
      return 0;
    }
  }
}

export function announce(batch: Pick<Batch, 'warnings'>, listener: Listener): void {
  for (const warning of batch.warnings) listener.note({ kind: 'warning', warning });
}

/** Returns undefined if it has finished already, so that plain files cost no promise. */
export function processBatch(
  task: Task,
  files: readonly InputFile[],
  isOver: () => boolean,
  first = 0,
): Promise<void> | undefined {
  for (let index = first; index < files.length && !isOver(); index++) {
    const pending = task.process(files[index]);
    if (pending !== undefined) return pending.then(() => processBatch(task, files, isOver, index + 1));
  }
  task.endBatch?.();
  return undefined;
}
