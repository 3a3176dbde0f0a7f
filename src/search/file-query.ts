import type { Kernel } from '../kernel/kernel.js';
import { LineList } from '../match/line-list.js';
import type { FileQuery } from '../match/matcher.js';
import type { Scan } from './scan.js';
import type { LineBuffer } from './line-buffer.js';

interface Term {
  readonly scan: Scan;
  /** The term has no match before this offset. */
  decidedTo: number;
}

/** Evaluates a Boolean query over a whole source (--files), chunk by chunk. */
export class FileQueryEvaluator {
  /** Whether the source satisfies the query; undefined while unread text could still change that. */
  verdict: boolean | undefined;
  readonly #query: FileQuery;
  readonly #buffer: LineBuffer;
  readonly #terms: readonly Term[];
  /** For each term; undefined while it is not known. */
  readonly #matched: (boolean | undefined)[];
  readonly #found: LineList;

  constructor(kernel: Kernel, query: FileQuery, scans: readonly Scan[], buffer: LineBuffer) {
    this.#query = query;
    this.#buffer = buffer;
    this.#terms = scans.map((scan) => ({ scan, decidedTo: 0 }));
    this.#matched = scans.map(() => undefined);
    this.#found = new LineList(kernel);
    this.#found.wanted = 1;
  }

  reset(): void {
    this.verdict = undefined;
    this.#matched.fill(undefined);
    for (const term of this.#terms) {
      term.scan.reset();
      term.decidedTo = 0;
    }
  }

  /** Searches the new lines up to the address `to`. Lines before the offset `firstOffset` are ignored. */
  read(firstOffset: number, to: number, isSourceComplete: boolean): void {
    for (let index = 0; index < this.#terms.length && this.verdict === undefined; index++) {
      if (this.#matched[index] !== undefined) continue;
      const term = this.#terms[index];
      term.decidedTo = Math.max(term.decidedTo, firstOffset);
      const matches = this.#matches(term, to, isSourceComplete);
      if (!matches && !isSourceComplete) continue;
      this.#matched[index] = matches;
      this.verdict = this.#query.verdict(this.#matched);
    }
  }

  conclude(): void {
    this.verdict ??= this.#query.verdict(this.#matched.map(Boolean));
  }

  /** The address of the first byte that it still needs, or `latest` if that is earlier. */
  keepFrom(latest: number): number {
    if (this.verdict !== undefined) return latest;
    const open = this.#terms.filter((_, index) => this.#matched[index] === undefined);
    return open.reduce((from, term) => Math.min(from, term.scan.keepFrom(term.decidedTo - this.#buffer.shift)), latest);
  }

  #matches(term: Term, to: number, isSourceComplete: boolean): boolean {
    for (let from = term.decidedTo - this.#buffer.shift; from < to;) {
      const stop = term.scan.findLines(from, to, this.#found, isSourceComplete);
      if (this.#found.length > 0) return true;
      if (stop === from) break;
      term.decidedTo = stop + this.#buffer.shift;
      from = stop;
    }
    return false;
  }
}
