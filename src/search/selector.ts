import type { Kernel } from '../kernel/kernel.js';
import type { LineEnds } from '../match/line-ends.js';
import { LINE_LIST_CAPACITY, LineList } from '../match/line-list.js';
import type { Reporter } from './reporter.js';
import type { Scan } from './scan.js';

/** Passes a reporter the lines that match or, under -v, those that do not. */
export class Selector {
  readonly #scan: Scan;
  readonly #reporter: Reporter;
  readonly #ends: LineEnds;
  readonly #matching: LineList;
  readonly #others: LineList | undefined;

  constructor(kernel: Kernel, scan: Scan, reporter: Reporter, ends: LineEnds, invert: boolean) {
    this.#scan = scan;
    this.#reporter = reporter;
    this.#ends = ends;
    this.#matching = new LineList(kernel);
    this.#others = invert ? new LineList(kernel) : undefined;
  }

  /** Searches a range of whole lines. Returns the start of the first line that needs more input to be decided. */
  select(from: number, to: number, isSourceComplete: boolean): number {
    const matching = this.#matching;
    const reporter = this.#reporter;
    let at = from;
    while (at < to && reporter.wantsLines) {
      if (this.#others === undefined) matching.wanted = Math.max(1, Math.min(reporter.wanted, LINE_LIST_CAPACITY));
      const stop = this.#scan.findLines(at, to, matching, isSourceComplete);
      if (stop === at) return at;
      if (this.#others !== undefined) this.#reportOthers(at, stop, this.#others);
      else if (matching.length > 0) reporter.report(matching);
      at = stop;
    }
    return to;
  }

  #reportOthers(from: number, to: number, others: LineList): void {
    const matching = this.#matching;
    let at = from;
    for (let index = 0; index <= matching.length; index++) {
      const gapEnd = index < matching.length ? matching.start(index) : to;
      while (at < gapEnd) {
        this.#ends.list(at, gapEnd, others);
        at = others.end(others.length - 1) + 1;
        if (others.isFull) this.#flush(others);
      }
      at = matching.end(index) + 1;
    }
    this.#flush(others);
  }

  #flush(lines: LineList): void {
    this.#reporter.report(lines);
    lines.length = 0;
  }
}
