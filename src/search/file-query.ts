import type { Kernel } from '../kernel/kernel.js';
import { LineList } from '../match/line-list.js';
import type { FileQuery } from '../match/matcher.js';
import type { Scan } from './scan.js';
import type { LineBuffer } from './line-buffer.js';

interface Term {
  readonly scan: Scan;
  /** The offset before which the term is known not to match. */
  decidedTo: number;
}

/** Follows a Boolean query over a whole source (--files), as the source passes through the window. */
export class FileQueryEvaluator {
  /** Undefined while more of the source could change it. */
  verdict: boolean | undefined;
  readonly #query: FileQuery;
  readonly #window: LineBuffer;
  readonly #terms: readonly Term[];
  readonly #matched: boolean[];
  readonly #found: LineList;

  constructor(kernel: Kernel, query: FileQuery, scans: readonly Scan[], window: LineBuffer) {
    this.#query = query;
    this.#window = window;
    this.#terms = scans.map((scan) => ({ scan, decidedTo: 0 }));
    this.#matched = scans.map(() => false);
    this.#found = new LineList(kernel);
    this.#found.wanted = 1;
  }

  reset(): void {
    this.verdict = undefined;
    this.#matched.fill(false);
    for (const term of this.#terms) {
      term.scan.reset();
      term.decidedTo = 0;
    }
  }

  /** Reads the window's lines up to `to` that it has not seen, leaving out those before the offset `firstOffset`. */
  read(firstOffset: number, to: number, isSourceComplete: boolean): void {
    for (const [index, term] of this.#terms.entries()) {
      if (this.verdict !== undefined) return;
      term.decidedTo = Math.max(term.decidedTo, firstOffset);
      if (this.#matched[index] || !this.#matches(term, to, isSourceComplete)) continue;
      this.#matched[index] = true;
      this.verdict = this.#query.verdict(this.#matched, false);
    }
  }

  conclude(): void {
    this.verdict ??= this.#query.verdict(this.#matched, true);
  }

  /** The address from which it needs the window to be kept, if that is before `latest`. */
  keepFrom(latest: number): number {
    if (this.verdict !== undefined) return latest;
    const open = this.#terms.filter((_, index) => !this.#matched[index]);
    return open.reduce((from, term) => Math.min(from, term.scan.keepFrom(term.decidedTo - this.#window.shift)), latest);
  }

  #matches(term: Term, to: number, isSourceComplete: boolean): boolean {
    for (let from = term.decidedTo - this.#window.shift; from < to;) {
      const stop = term.scan.findLines(from, to, this.#found, isSourceComplete);
      if (this.#found.length > 0) return true;
      if (stop === from) break;
      term.decidedTo = stop + this.#window.shift;
      from = stop;
    }
    return false;
  }
}
