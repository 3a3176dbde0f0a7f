import type { Matcher } from '../match/matcher.js';
import type { SpanList } from '../match/span-list.js';
import type { LineBuffer } from './line-buffer.js';
import { newTextVersion } from './match-cursor.js';
import type { Reporter } from './reporter.js';
import type { Scan } from './scan.js';
import type { Sink } from './sink.js';
import type { SelectSpec } from './spec.js';

/** Whether a search needs the place of every match, and has no rule that must be applied one line at a time. */
export function usesSpans(select: SelectSpec, sink: Sink, { spansLines }: Matcher): boolean {
  if (select.invert || select.bestOnly || select.stopsAtNonmatch || select.minCount > 1) return false;
  // Context is shown from a list only if no match reaches into it.
  if (spansLines && select.before + select.after > 0) return false;
  return sink.spans !== undefined || select.unit === 'matches' || spansLines;
}

/** The fast path for many matches: it passes the reporter lists of them, so no JavaScript runs for each. */
export class SpanSelector {
  readonly #scan: Scan;
  readonly #reporter: Reporter;
  readonly #buffer: LineBuffer;
  readonly #spans: SpanList;

  constructor(scan: Scan, reporter: Reporter, buffer: LineBuffer, spans: SpanList) {
    this.#buffer = buffer;
    this.#scan = scan;
    this.#reporter = reporter;
    this.#spans = spans;
  }

  /** Searches a range of whole lines. Returns the start of the first line that it leaves to the `Selector`. */
  select(from: number, to: number, isSourceComplete: boolean): number {
    if (!this.#reporter.takesSpans) return from;
    const scan = this.#scan;
    const spans = this.#spans;
    const range = { start: from, end: to, startsInput: false, endsInput: isSourceComplete, version: newTextVersion() };
    let at = from;
    for (spans.restart(0); at < to; spans.restart(spans.lastEnd)) {
      const stop = scan.findSpans(range, at, spans);
      let length = spans.length;
      // The matches of a line that is not yet decided must wait.
      while (scan.spansLines && length > 0 && spans.start(length - 1) >= stop) length--;
      const progress = this.#reporter.reportSpans(spans, length, at, stop);
      scan.keepSpans?.(spans, progress.taken);
      if (progress.stop < stop || progress.taken < length || (stop === at && length === 0))
        return this.#buffer.linesBack(progress.stop, 0, from);
      at = stop;
    }
    return at;
  }
}
