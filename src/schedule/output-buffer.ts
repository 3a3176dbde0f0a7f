import type { Destination } from '../output/destination.js';
import { copyShared } from './copy-shared.js';
import { OUTPUT_BUFFER_BYTES } from './tuning.js';

/** Joins small writes, and lets large ones through without a copy. After a failure it drops everything. */
export class OutputBuffer implements Destination {
  /** What the destination threw. It is not thrown on, because a reader would take it for an error in its file. */
  failure: { readonly error: unknown } | undefined;
  readonly #destination: Destination;
  readonly #bytes = Buffer.allocUnsafeSlow(OUTPUT_BUFFER_BYTES);
  #length = 0;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  write(bytes: Uint8Array): void {
    const isLarge = bytes.length > OUTPUT_BUFFER_BYTES / 2;
    if (isLarge || this.#length + bytes.length > OUTPUT_BUFFER_BYTES) this.flush();
    if (isLarge) return this.#deliver(bytes);
    copyShared(bytes, this.#bytes, this.#length);
    this.#length += bytes.length;
  }

  flush(): void {
    if (this.#length > 0) this.#deliver(this.#bytes.subarray(0, this.#length));
    this.#length = 0;
  }

  #deliver(bytes: Uint8Array): void {
    if (this.failure) return;
    try {
      this.#destination.write(bytes);
    } catch (error) {
      this.failure = { error };
    }
  }
}
