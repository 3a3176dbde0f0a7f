import type { Destination } from '../output/destination.js';

/** As much as a pipe holds. */
const CAPACITY = 64 << 10;
/** From memory that threads share, `set` copies byte by byte. `fill` does not, but takes longer to start. */
const SHORT_COPY = 256;

/** Joins small writes, and lets large ones through without a copy. After a fault it drops everything. */
export class OutputBuffer implements Destination {
  /** What the destination threw. It is kept, because no reader or sink on the way could make sense of it. */
  fault: { readonly error: unknown } | undefined;
  readonly #destination: Destination;
  readonly #bytes = Buffer.allocUnsafeSlow(CAPACITY);
  #length = 0;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(bytes: Uint8Array): void {
    const isLarge = bytes.length > CAPACITY / 2;
    if (isLarge || this.#length + bytes.length > CAPACITY) this.flush();
    if (isLarge) return this.#deliver(bytes);
    if (bytes.length <= SHORT_COPY) this.#bytes.set(bytes, this.#length);
    else this.#bytes.fill(bytes, this.#length, this.#length + bytes.length);
    this.#length += bytes.length;
  }

  flush(): void {
    if (this.#length > 0) this.#deliver(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
  }

  #deliver(bytes: Uint8Array): void {
    if (this.fault) return;
    try {
      this.#destination.write(bytes);
    } catch (error) {
      this.fault = { error };
    }
  }
}
