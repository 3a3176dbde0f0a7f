import type { CompiledPattern } from '../match/matcher.js';
import { listsUnmatched } from '../output/summary-sink.js';
import type { Plan } from './plan.js';
import type { TaskContext } from './threads/task.js';

/** Whether a file in which the pattern has no match leaves no trace in the output. */
export function isSilentWithoutMatch({ select, output }: Plan, { fileQuery }: CompiledPattern): boolean {
  if (select.invert || select.before === Infinity || output.rows || fileQuery) return false;
  if (output.report === 'lines') return output.binaryFiles !== 'hex' && output.binaryFiles !== 'with-hex';
  return !listsUnmatched(output, select);
}

/** Sums up the files that were passed over, so that a run of them costs one report. */
export class Unmatched {
  readonly #context: TaskContext;
  #files = 0;
  #bytes = 0;

  constructor(context: TaskContext) {
    this.#context = context;
  }

  add(bytes: number): void {
    this.#files++;
    this.#bytes += bytes;
  }

  /** Must come before anything is reported of the next file. */
  report(): void {
    if (this.#files === 0) return;
    this.#context.endSource({ count: 0, bestCost: Infinity, bytes: this.#bytes }, this.#files);
    this.#files = this.#bytes = 0;
  }
}
