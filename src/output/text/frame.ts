import type { Source } from '../../input/receiver.js';
import { type PrintOptions, newlineOf } from '../context.js';
import { nativePath, printable } from '../names.js';
import { type Destination, type Frame, writeText } from '../destination.js';
import { highlighted } from '../palette.js';
import { groupSeparatorRow } from './sink.js';

/** Prints each source's heading, and the blank row or group separator between sources. */
export class TextFrame implements Frame {
  readonly #options: PrintOptions;
  readonly #destination: Destination;
  readonly #hasHeadings: boolean;
  readonly #afterSource: string;
  readonly #betweenSources: string;
  #hasOpened = false;

  constructor(options: PrintOptions, destination: Destination) {
    const { spec } = options;
    const showsLines = spec.report === 'lines';
    this.#options = options;
    this.#destination = destination;
    this.#hasHeadings = showsLines && spec.heading && spec.withFilename;
    this.#afterSource = showsLines && spec.breaks ? newlineOf(spec) : '';
    this.#betweenSources = showsLines && spec.behavior.separatesFiles ? groupSeparatorRow(options) : '';
  }

  get ignoresPaths(): boolean {
    return !this.#hasHeadings;
  }

  start(): void {
    // Nothing comes before the first source.
  }

  open(source: Source): void {
    const { binaryFiles, onlyLineNumber } = this.#options.spec;
    const isOnlyNotice = source.binary && binaryFiles === 'binary' && !onlyLineNumber;
    const between = this.#hasOpened ? this.#afterSource + (isOnlyNotice ? '' : this.#betweenSources) : '';
    this.#hasOpened = true;
    writeText(this.#destination, this.#hasHeadings && !isOnlyNotice ? between + this.#heading(source) : between);
  }

  write(bytes: Uint8Array): void {
    this.#destination.write(bytes);
  }

  finish(): void {
    if (this.#hasOpened) writeText(this.#destination, this.#afterSource);
  }

  #heading({ path }: Source): string {
    const { spec, palette, hyperlinks } = this.#options;
    const { fileName } = palette;
    const name = highlighted(fileName, printable(nativePath(path, spec.pathSeparator), spec));
    const restOfRow = highlighted(fileName, palette.eraseLine) + newlineOf(spec);
    return (hyperlinks?.around(path, name) ?? name) + (spec.nullAfterName ? '\0' : '') + restOfRow;
  }
}
