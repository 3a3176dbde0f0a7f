import { bytesOf } from '../../base/os-string.js';
import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import { type Destination, type Frame, type Totals, writeText } from '../destination.js';
import type { OutputSpec } from '../spec.js';
import { elapsedSince, TallySum } from '../statistics.js';
import { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';

/** Prints the separators between files, their headings, and the statistics at the end. */
export class RipgrepFrame implements Frame {
  readonly ignoresPaths: boolean;
  readonly #spec: OutputSpec;
  readonly #style: RipgrepStyle;
  readonly #destination: Destination;
  readonly #decorations: Decorations;
  readonly #sum = new TallySum();
  readonly #startTime = performance.now();
  #hasOutput = false;

  constructor(spec: OutputSpec, style: RipgrepStyle, destination: Destination) {
    this.#spec = spec;
    this.#style = style;
    this.#destination = destination;
    this.#decorations = new Decorations(spec, style);
    this.ignoresPaths = !spec.heading;
  }

  start(): void {
    // Nothing comes before the first source.
  }

  /** A source that is marked as binary has only a notice, and no lines. */
  open({ path, binary }: Source): void {
    const { heading, withFilename, nullAfterName } = this.#spec;
    const decorations = this.#decorations;
    if (this.#style.mode !== 'lines') return;
    if (this.#style.isParallel || !binary) this.#separate();
    if (!heading || !withFilename || binary) return;
    const end = nullAfterName ? '\0' : decorations.newline;
    this.write(bytesOf(decorations.decorated(path) + end));
    if (this.#style.stats) this.#sum.bytesPrinted += bytesOf(decorations.shown(path) + end).length;
  }

  write(bytes: Uint8Array): void {
    this.#hasOutput = true;
    this.#destination.write(bytes);
  }

  endSource(summary: Summary): void {
    this.#sum.add(summary);
  }

  finish(totals: Totals): void {
    if (this.#style.stats === undefined) return;
    if (this.#style.isParallel) this.#separate();
    writeText(this.#destination, this.#statistics(totals));
  }

  #separate(): void {
    const { fileSeparator, isParallel } = this.#style;
    if (!this.#hasOutput || fileSeparator === undefined) return;
    const row = bytesOf(fileSeparator + (isParallel ? '\n' : this.#decorations.newline));
    this.#destination.write(row);
    if (!isParallel) this.#sum.bytesPrinted += row.length;
  }

  #statistics({ sourcesSearched, bytes }: Totals): string {
    const { matches, matchedLines, bytesPrinted, sourcesMatched } = this.#sum;
    const { human, nanos, secs } = elapsedSince(this.#startTime);
    if (this.#style.stats === 'json') {
      // ripgrep sorts the keys of this event, unlike those of the others.
      const elapsed = { human, nanos, secs };
      const stats = {
        bytes_printed: bytesPrinted,
        bytes_searched: bytes,
        elapsed,
        matched_lines: matchedLines,
        matches,
        searches: sourcesSearched,
        searches_with_match: sourcesMatched,
      };
      return `${JSON.stringify({ data: { elapsed_total: elapsed, stats }, type: 'summary' })}\n`;
    }
    const seconds = human.slice(0, -1);
    return `
${matches} matches
${matchedLines} matched lines
${sourcesMatched} files contained matches
${sourcesSearched} files searched
${bytesPrinted} bytes printed
${bytes} bytes searched
${seconds} seconds spent searching
${seconds} seconds total
`;
  }
}
