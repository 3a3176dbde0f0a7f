import type { Batch } from './batch.js';
import type { Batcher } from './batcher.js';
import type { SplitFile, Task } from './task.js';

/**
 * The work that no thread has begun: the batcher's batches, with each large file replaced by its parts. It keeps a split
 * file open until the last of its parts is finished.
 */
export class Backlog {
  readonly #batcher: Batcher;
  /** The file whose parts are being handed out, and the weight of those to come. */
  #current: { readonly split: SplitFile; weight: number; staysWhole: boolean } | undefined;
  /** Files whose parts are all handed out, each with the number of finished batches at which it can be closed. */
  readonly #toClose: { readonly split: SplitFile; readonly after: number }[] = [];
  #putBack: Batch[] = [];
  #handedOut = 0;
  #finished = 0;

  constructor(batcher: Batcher) {
    this.#batcher = batcher;
  }

  /** The weight of the work that is known to be left. */
  get weight(): number {
    return this.#batcher.weightAhead + (this.#current?.weight ?? 0);
  }

  /** How many split files stay open only because some of their parts are unfinished. */
  get filesToClose(): number {
    return this.#toClose.length;
  }

  next(task: Task): Batch | undefined {
    if (this.#putBack.length > 0) return this.#putBack.shift();
    const batch = this.#nextPart() ?? this.#batcher.next();
    if (batch === undefined) return undefined;
    const split = batch.isWorthSplitting ? task.split?.(batch.files[0]) : undefined;
    if (split === undefined) {
      this.#handedOut++;
      return batch;
    }
    this.#current = { split, weight: batch.weight, staysWhole: false };
    return this.next(task);
  }

  /** Takes back the batches that were handed out last, and are not finished. */
  putBack(batches: readonly Batch[]): void {
    this.#putBack = [...batches, ...this.#putBack];
  }

  /** Makes the rest of the current file one part, since with one thread parts cost more than reading straight through. */
  stopSplitting(): void {
    if (this.#current) this.#current.staysWhole = true;
  }

  /** Is called for each batch, in the order of `next`, once its thread has finished with it. */
  finishBatch(): void {
    this.#finished++;
    this.#closeFinished();
  }

  /** Closes the files that an early end has left open. No thread may be reading them. */
  close(): void {
    this.#current?.split.close();
    this.#current = undefined;
    for (const { split } of this.#toClose.splice(0)) split.close();
  }

  #nextPart(): Batch | undefined {
    const current = this.#current;
    if (current === undefined) return undefined;
    const { done, value } = current.split.parts.next(current.staysWhole);
    if (done) {
      this.#current = undefined;
      this.#toClose.push({ split: current.split, after: this.#handedOut });
      this.#closeFinished();
      return undefined;
    }
    const weight = Math.min(current.weight, value.size * this.#batcher.rules.effort);
    current.weight -= weight;
    return { warnings: [], files: [value.file], kind: 'part', weight };
  }

  #closeFinished(): void {
    while (this.#toClose.length > 0 && this.#toClose[0].after <= this.#finished) this.#toClose.shift()?.split.close();
  }
}
