// --jsonl: a stream of events in the schema of ripgrep's --json. `JsonLinesSink` writes the events of each source, and
// the frame here adds the final summary.
import { OptionError } from '../../base/errors.js';
import type { OutputFormat, PrintOptions } from '../context.js';
import type { Destination, Frame, Totals } from '../destination.js';
import { elapsedSince, eventRow, type Statistics } from './events.js';
import { JsonLinesSink } from './sink.js';

/** Enough of an `end` event to hold its last three numbers. */
const TAIL_LENGTH = 128;
const END_OF_SOURCE = /"bytes_printed":(\d+),"matched_lines":(\d+),"matches":(\d+)\}\}\}\n$/;

/** Adds the `summary` event. It reads the sums from the `end` events, since only output crosses from the threads. */
class JsonLinesFrame implements Frame {
  readonly #destination: Destination;
  readonly #startTime = performance.now();
  readonly #sums = { bytes_printed: 0, matched_lines: 0, matches: 0 };
  #tail = '';

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  start(): void {
    // The first event is a source's.
  }

  open(): void {
    this.#addLastSource();
  }

  write(bytes: Uint8Array): void {
    this.#tail = this.#tail.slice(-TAIL_LENGTH) + String.fromCharCode(...bytes.subarray(-TAIL_LENGTH));
    this.#destination.write(bytes);
  }

  finish(totals: Totals): void {
    this.#addLastSource();
    const elapsed = elapsedSince(this.#startTime);
    const statistics: Statistics = {
      searches: totals.sourcesSearched,
      searches_with_match: totals.sourcesSelected,
      bytes_searched: totals.bytes,
      ...this.#sums,
    };
    this.#destination.write(eventRow('summary', { elapsed_total: elapsed, stats: { elapsed, ...statistics } }));
  }

  #addLastSource(): void {
    const [printed = 0, lines = 0, matches = 0] = END_OF_SOURCE.exec(this.#tail)?.slice(1).map(Number) ?? [];
    this.#sums.bytes_printed += printed;
    this.#sums.matched_lines += lines;
    this.#sums.matches += matches;
    this.#tail = '';
  }
}

export function jsonLinesOutput({ spec }: PrintOptions): OutputFormat {
  if (spec.report !== 'lines') throw new OptionError('--jsonl has no events for -c, -l or -L; use --json with those');
  return {
    createSink: (context) => new JsonLinesSink(context),
    createFrame: (destination) => new JsonLinesFrame(destination),
    joinsParts: false,
  };
}
