import type { Source } from '../../input/receiver.js';
import { NO_SOURCE } from '../context.js';
import { type Destination, type Frame, type Totals, writeText } from '../destination.js';
import type { Piece } from '../template/template.js';
import { fillIn } from './compile.js';

type FrameFormats = Readonly<Record<'begin' | 'open' | 'close' | 'end', Piece>>;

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
    writeText(this.#destination, this.#filled('begin'));
    this.#inner?.start();
  }

  open(source: Source): void {
    const close = this.#opened > 0 ? this.#filled('close') : '';
    this.#source = source;
    this.#opened++;
    writeText(this.#destination, close + this.#filled('open'));
    this.#inner?.open(source);
  }

  write(bytes: Uint8Array): void {
    this.#destination.write(bytes);
  }

  finish(totals: Totals): void {
    if (this.#opened > 0) writeText(this.#destination, this.#filled('close'));
    this.#inner?.finish(totals);
    writeText(this.#destination, this.#filled('end'));
  }

  #filled(place: keyof FrameFormats): string {
    return fillIn(this.#formats[place], this.#source, this.#opened);
  }
}
