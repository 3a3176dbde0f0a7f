/** The bytes just before the current line, kept for the rows before a match, since the searcher has dropped them. */
export class History {
  readonly #size: number;
  readonly #bytes: Buffer;
  #length = 0;

  constructor(size: number) {
    this.#size = size;
    this.#bytes = Buffer.alloc(2 * size);
  }

  clear(): void {
    this.#length = 0;
  }

  add(bytes: Uint8Array): void {
    const kept = bytes.subarray(Math.max(0, bytes.length - this.#size));
    if (this.#length + kept.length > this.#bytes.length) {
      this.#bytes.copyWithin(0, this.#length - this.#size, this.#length);
      this.#length = this.#size;
    }
    this.#bytes.set(kept, this.#length);
    this.#length += kept.length;
  }

  last(count: number): Uint8Array {
    return this.#bytes.subarray(Math.max(0, this.#length - count), this.#length);
  }
}
