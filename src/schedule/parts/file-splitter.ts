// This folder lets several threads search one large file, with the same output as one thread gives.
//
// In the main thread, the `FileSplitter` opens the file once and describes its parts: ranges of bytes for text, runs of
// members for a zip file. Any thread's `PartSearcher` takes a range, widens it to whole lines, and gets the number of
// lines before it through the `PartHandoff`. Back in the main thread, the `PartJoiner` makes the results one source again.
import { shareInput } from '../../input/open.js';
import type { InputFile } from '../../input/spec.js';
import { SAMPLE_BYTES, type TextStage } from '../../input/text/head.js';
import { canSplitLines } from '../fast-paths.js';
import type { Pipeline } from '../pipeline.js';
import type { Plan } from '../plan.js';
import type { Parts, SplitFile } from '../threads/task.js';
import { BYTES_PER_RARE_NEEDLE, PART_BYTES, QUICK_BYTES_TIMES_THREADS } from '../tuning.js';
import type { LinesPart } from './lines-part.js';
import type { PartJoiner } from './part-joiner.js';

interface Conditions {
  /** The lines that are printed for parts can be joined. */
  readonly joinsParts: boolean;
  /** The time that workers take to start does not count. */
  readonly isEager?: boolean;
}

/** Splits a large file into parts, if that is faster and leaves the output as it is. */
export class FileSplitter {
  readonly #cwd: string | undefined;
  readonly #pipeline: Pipeline;
  readonly #joiner: PartJoiner;
  readonly #splitsLines: boolean;
  /** Unpacking in the background takes longer than such a search, so a second searcher would only take its core. */
  readonly #isQuickOnTwoCores: boolean;
  /** Up to this size, a file whose search looks quick is left whole. */
  readonly #largestQuick: number;
  /** The kernel address at which a file's head is scanned. */
  readonly #headAddress: number;
  #nextSplitId = 0;
  #nextPartId = 0;

  constructor(plan: Plan, pipeline: Pipeline, joiner: PartJoiner, { joinsParts, isEager }: Conditions) {
    const { kernel, pattern } = pipeline;
    this.#cwd = plan.input.cwd;
    this.#pipeline = pipeline;
    this.#joiner = joiner;
    const isQuick = !isEager && pattern.matcher.literals?.areFastToFind === true && !pattern.mayHitBacktrackLimit;
    this.#isQuickOnTwoCores = isQuick && plan.threads === 2;
    this.#largestQuick = isQuick ? QUICK_BYTES_TIMES_THREADS / plan.threads : 0;
    this.#headAddress = kernel.allocateUninitialized(SAMPLE_BYTES);
    this.#splitsLines = canSplitLines(plan, pattern, joinsParts);
  }

  split(file: InputFile): SplitFile | undefined {
    const shared = this.#pipeline.skipper?.rulesOut(file) ? undefined : shareInput(file, this.#cwd);
    if (shared === undefined) return undefined;
    const parts = this.#partsOf(shared.file, shared.size);
    if (parts === undefined) shared.close();
    return parts && { parts, close: () => shared.close() };
  }

  #partsOf(file: InputFile, size: number): Parts | undefined {
    const { reader, pattern } = this.#pipeline;
    const members = reader.split(file, PART_BYTES);
    if (members !== undefined) {
      const keepsCoresBusy = this.#isQuickOnTwoCores && members.every(({ part }) => part?.unpacksInBackground);
      return keepsCoresBusy ? undefined : members.map((run) => ({ file: run, size: size / members.length })).values();
    }
    const head = this.#splitsLines && size > 2 * PART_BYTES ? reader.plainHead(file, pattern.terminator) : undefined;
    if (head === undefined || (size <= this.#largestQuick && this.#areNeedlesRare(head.bytes))) return undefined;
    return this.#linesParts(file, size, head.stage);
  }

  #areNeedlesRare(head: Buffer): boolean {
    const { kernel, pattern } = this.#pipeline;
    const end = this.#headAddress + head.copy(kernel.bytes, this.#headAddress);
    let at = this.#headAddress;
    for (let allowed = head.length / BYTES_PER_RARE_NEEDLE; allowed > 0 && at < end; allowed--) {
      at = (pattern.matcher.literals?.findNeedle(at, end) ?? end) + 1;
    }
    return at >= end;
  }

  *#linesParts(file: InputFile, size: number, stage: TextStage): Parts {
    const splitId = this.#nextSplitId++;
    let takesRest = false;
    for (let start = 0; start < size && this.#joiner.finishedSplitId !== splitId; start += PART_BYTES) {
      const range = { start, end: start + PART_BYTES, isLast: start + PART_BYTES >= size };
      const part: LinesPart = { ...file, range, splitId, partId: this.#nextPartId++, stage, takesRest };
      if (takesRest) return void (yield { file: part, size: size - start });
      takesRest = yield { file: part, size: PART_BYTES };
    }
  }
}
