import type { Source } from '../../input/receiver.js';
import type { Destination, Frame, Totals } from '../destination.js';
import { elapsedSince } from '../json-lines/events.js';
import { join } from '../palette.js';
import type { OutputSpec } from '../spec.js';
import { Decorations } from './decorations.js';
import type { RipgrepStyle } from './spec.js';
import { TallyReader } from './tally.js';

/** Prints the separators between files, their headings, and the statistics at the end. */
export class RipgrepFrame implements Frame {
  readonly #spec: OutputSpec;
  readonly #style: RipgrepStyle;
  readonly #destination: Destination;
  readonly #decorations: Decorations;
  readonly #tallies: TallyReader | undefined;
  readonly #startTime = performance.now();
  #hasOutput = false;
  #bytesPrinted = 0;

  constructor(spec: OutputSpec, style: RipgrepStyle, destination: Destination) {
    this.#spec = spec;
    this.#style = style;
    this.#destination = destination;
    this.#decorations = new Decorations(spec, style);
    this.#tallies = style.stats && new TallyReader({ write: (bytes) => this.#writeOutput(bytes) });
  }

  start(): void {
    // Nothing comes before the first source.
  }

  open(source: Source): void {
    this.#tallies?.endSource();
    if (this.#style.mode === 'lines') this.#introduce(source);
  }

  write(bytes: Uint8Array): void {
    if (this.#tallies) this.#tallies.write(bytes);
    else this.#writeOutput(bytes);
  }

  finish(totals: Totals): void {
    if (this.#tallies === undefined) return;
    this.#tallies.endSource();
    if (this.#style.isParallel) this.#separate();
    this.#destination.write(Buffer.from(this.#statistics(this.#tallies, totals)));
  }

  #writeOutput(bytes: Uint8Array): void {
    this.#hasOutput = true;
    this.#destination.write(bytes);
  }

  /** A source that is marked as binary has only a notice, and no lines. */
  #introduce({ path, binary }: Source): void {
    const { heading, withFilename, nullAfterName } = this.#spec;
    const decorations = this.#decorations;
    if (this.#style.isParallel || !binary) this.#separate();
    if (!heading || !withFilename || binary) return;
    const end = nullAfterName ? '\0' : decorations.newline;
    this.#writeOutput(join(decorations.decorated(path), end));
    if (this.#tallies) this.#bytesPrinted += join(decorations.shown(path), end).length;
  }

  #separate(): void {
    const { fileSeparator, isParallel } = this.#style;
    if (!this.#hasOutput || fileSeparator === undefined) return;
    const row = join(fileSeparator, isParallel ? '\n' : this.#decorations.newline);
    this.#destination.write(row);
    if (!isParallel) this.#bytesPrinted += row.length;
  }

  #statistics({ sum, sourcesMatched }: TallyReader, { sourcesSearched, bytes }: Totals): string {
    const printed = sum.bytesPrinted + this.#bytesPrinted;
    const { human, nanos, secs } = elapsedSince(this.#startTime);
    if (this.#style.stats === 'json') {
      // ripgrep sorts the keys of this event, unlike those of the others.
      const elapsed = { human, nanos, secs };
      const stats = {
        bytes_printed: printed,
        bytes_searched: bytes,
        elapsed,
        matched_lines: sum.matchedLines,
        matches: sum.matches,
        searches: sourcesSearched,
        searches_with_match: sourcesMatched,
      };
      return `${JSON.stringify({ data: { elapsed_total: elapsed, stats }, type: 'summary' })}\n`;
    }
    const seconds = human.slice(0, -1);
    return `
${sum.matches} matches
${sum.matchedLines} matched lines
${sourcesMatched} files contained matches
${sourcesSearched} files searched
${printed} bytes printed
${bytes} bytes searched
${seconds} seconds spent searching
${seconds} seconds total
`;
  }
}
