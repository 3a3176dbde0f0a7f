import type { Source } from '../../input/receiver.js';
import type { Destination, Frame, Totals } from '../destination.js';
import type { Step } from './compile.js';
import { NO_SOURCE, type FormatInput } from './inputs.js';

export type Surround = Readonly<Record<'begin' | 'open' | 'close' | 'end', Step<FormatInput>>>;

/** Fills in the formats that stand around each source and around the search. */
export class FormatFrame implements Frame {
  readonly #surround: Surround;
  readonly #destination: Destination;
  /** The frame of ordinary lines, when those stand between the formats. */
  readonly #inner: Frame | undefined;
  #source = NO_SOURCE;
  #opened = 0;

  constructor(surround: Surround, destination: Destination, inner?: Frame) {
    this.#surround = surround;
    this.#destination = destination;
    this.#inner = inner;
  }

  start(): void {
    this.#fill(this.#surround.begin);
    this.#inner?.start();
  }

  open(source: Source): void {
    if (this.#opened > 0) this.#fill(this.#surround.close);
    this.#source = source;
    this.#opened++;
    this.#fill(this.#surround.open);
    this.#inner?.open(source);
  }

  write(bytes: Uint8Array): void {
    this.#destination.write(bytes);
  }

  finish(totals: Totals): void {
    if (this.#opened > 0) this.#fill(this.#surround.close);
    this.#inner?.finish(totals);
    this.#fill(this.#surround.end);
  }

  #fill(step: Step<FormatInput>): void {
    const output: FormatInput['output'] = {
      bytes: (bytes) => this.write(bytes),
      number: (value, width = 0) => this.write(Buffer.from(String(value).padStart(width))),
    };
    step({ output, source: this.#source, ordinal: this.#opened });
  }
}
