import type { Summary, Tally } from '../search/sink.js';

/** Adds up the tallies of the sources, in a frame. */
export class TallySum implements Tally {
  matches = 0;
  matchedLines = 0;
  bytesPrinted = 0;
  /** How many sources had a selected line. */
  sourcesMatched = 0;

  add({ tally }: Summary): void {
    if (tally === undefined) return;
    this.matches += tally.matches;
    this.matchedLines += tally.matchedLines;
    this.bytesPrinted += tally.bytesPrinted;
    if (tally.matchedLines > 0) this.sourcesMatched++;
  }
}

/** A duration as ripgrep gives it. */
export function elapsedSince(startMilliseconds: number): { secs: number; nanos: number; human: string } {
  const seconds = (performance.now() - startMilliseconds) / 1000;
  return { secs: Math.floor(seconds), nanos: Math.floor((seconds % 1) * 1e9), human: `${seconds.toFixed(6)}s` };
}
