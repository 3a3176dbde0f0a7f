import type { PrintContext } from '../context.js';

/** Writes text and escape sequences, and counts the text alone, as ripgrep's statistics do. */
export class StyledWriter {
  readonly #context: PrintContext;
  #escapeBytes = 0;

  constructor(context: PrintContext) {
    this.#context = context;
  }

  /** How many bytes of text have been written for the current source. */
  get length(): number {
    return this.#context.writer.length - this.#escapeBytes;
  }

  begin(): void {
    this.#escapeBytes = 0;
  }

  escape(sequence: Uint8Array): void {
    if (sequence.length === 0) return;
    this.#escapeBytes += sequence.length;
    this.#context.writer.bytes(sequence);
  }

  /** Writes `text` with whatever escape sequences `decorated` puts around it. */
  decorated(decorated: Uint8Array, text: Uint8Array): void {
    this.#escapeBytes += decorated.length - text.length;
    this.#context.writer.bytes(decorated);
  }

  range(bytes: Buffer, from: number, to: number): void {
    const { kernel, writer } = this.#context;
    if (bytes === kernel.bytes) writer.range(from, to);
    else writer.bytes(bytes.subarray(from, to));
  }
}
