import type { Source } from '../../input/receiver.js';
import { type PrintOptions, newlineOf } from '../context.js';
import { nativePath, printable } from '../names.js';
import type { Destination, Frame } from '../destination.js';
import { join, NOTHING, highlighted } from '../palette.js';
import { groupSeparatorRow } from './sink.js';

/** Prints each source's heading, and the blank row or group separator between sources. */
export class TextFrame implements Frame {
  readonly #options: PrintOptions;
  readonly #destination: Destination;
  readonly #hasHeadings: boolean;
  readonly #afterSource: Uint8Array;
  readonly #betweenSources: Uint8Array;
  #hasOpened = false;

  constructor(options: PrintOptions, destination: Destination) {
    const { spec } = options;
    const showsLines = spec.report === 'lines';
    this.#options = options;
    this.#destination = destination;
    this.#hasHeadings = showsLines && spec.heading && spec.withFilename;
    this.#afterSource = showsLines && spec.breaks ? join(newlineOf(spec)) : NOTHING;
    this.#betweenSources = showsLines && spec.behavior.separatesFiles ? groupSeparatorRow(options) : NOTHING;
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
    if (this.#hasOpened) this.write(this.#afterSource);
    if (this.#hasOpened && !isOnlyNotice) this.write(this.#betweenSources);
    this.#hasOpened = true;
    if (this.#hasHeadings && !isOnlyNotice) this.write(this.#heading(source));
  }

  write(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#destination.write(bytes);
  }

  finish(): void {
    if (this.#hasOpened) this.write(this.#afterSource);
  }

  #heading({ path }: Source): Uint8Array {
    const { spec, palette, hyperlinks } = this.#options;
    const { fileName } = palette;
    const name = highlighted(fileName, printable(nativePath(path, spec.pathSeparator), spec));
    const restOfRow = join(fileName.on, palette.eraseLine, fileName.off, newlineOf(spec));
    return join(hyperlinks?.around(path, name) ?? name, spec.nullAfterName ? '\0' : '', restOfRow);
  }
}
