import type { Source } from '../../input/receiver.js';
import type { Destination, Frame, Totals } from '../destination.js';
import type { Step } from './compile.js';
import { NO_SOURCE, type FormatInput } from './inputs.js';

export type FrameFormats = Readonly<Record<'begin' | 'open' | 'close' | 'end', Step<FormatInput>>>;

/** Fills in the formats that stand around each source and around the search. */
export class FormatFrame implements Frame {
  readonly #formats: FrameFormats;
  readonly #destination: Destination;
  /** The frame of the text output, used when --format itself is not given. */
  readonly #inner: Frame | undefined;
  #source = NO_SOURCE;
  #opened = 0;

  constructor(formats: FrameFormats, destination: Destination, inner?: Frame) {
    this.#formats = formats;
    this.#destination = destination;
    this.#inner = inner;
  }

  start(): void {
    this.#fill(this.#formats.begin);
    this.#inner?.start();
  }

  open(source: Source): void {
    if (this.#opened > 0) this.#fill(this.#formats.close);
    this.#source = source;
    this.#opened++;
    this.#fill(this.#formats.open);
    this.#inner?.open(source);
  }

  write(bytes: Uint8Array): void {
    this.#destination.write(bytes);
  }

  finish(totals: Totals): void {
    if (this.#opened > 0) this.#fill(this.#formats.close);
    this.#inner?.finish(totals);
    this.#fill(this.#formats.end);
  }

  #fill(step: Step<FormatInput>): void {
    const output: FormatInput['output'] = {
      bytes: (bytes) => this.write(bytes),
      number: (value, width = 0) => this.write(Buffer.from(String(value).padStart(width))),
    };
    step({ output, source: this.#source, ordinal: this.#opened });
  }
}
