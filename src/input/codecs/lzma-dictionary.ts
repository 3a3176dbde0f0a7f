import { corrupt, tooLarge } from '../unpack/errors.js';

const MAX_DICTIONARY_BYTES = 1 << 30;
const FIRST_BYTES = 64 << 10;
/** Output is handed on in pieces that stay in the processor's cache. */
const STEP_BYTES = 256 << 10;

/** LZMA's dictionary: a ring of the latest output. It grows with the output, since small files often declare a large size. */
export class LzmaDictionary {
  bytes: Buffer = Buffer.alloc(FIRST_BYTES);
  /** Where the next byte goes. Its low bits are those of the count of bytes so far, which the coding depends on. */
  at = 0;
  readonly #size: number;
  #taken = 0;
  #hasWrapped = false;

  /** `outputSize` may be Infinity. */
  constructor(dictionarySize: number, outputSize: number) {
    const needed = Math.min(dictionarySize, outputSize);
    if (needed > MAX_DICTIONARY_BYTES) throw tooLarge('the LZMA dictionary', MAX_DICTIONARY_BYTES);
    this.#size = Math.ceil(needed / FIRST_BYTES) * FIRST_BYTES;
  }

  /** Makes room for some of the next `wanted` bytes, and returns where that room ends. */
  reserve(wanted: number): number {
    if (this.at === this.bytes.length && this.at < this.#size) {
      const larger = Buffer.allocUnsafe(Math.min(16 * this.at, this.#size));
      this.bytes.copy(larger);
      this.bytes = larger;
    } else if (this.at === this.bytes.length) {
      this.at = this.#taken = 0;
      this.#hasWrapped = true;
    }
    return Math.min(this.at + Math.min(wanted, STEP_BYTES), this.bytes.length);
  }

  /** The bytes written since the last call. */
  take(): Buffer {
    const fresh = this.bytes.subarray(this.#taken, this.at);
    this.#taken = this.at;
    return fresh;
  }

  reset(): void {
    this.at = this.#taken = 0;
    this.#hasWrapped = false;
  }

  lastByte(): number {
    return this.at > 0 || this.#hasWrapped ? this.bytes[this.indexAt(1)] : 0;
  }

  /** Where the byte lies that was written `distance` bytes ago. */
  indexAt(distance: number): number {
    const index = this.at - distance;
    if (index >= 0) return index;
    if (!this.#hasWrapped || distance > this.bytes.length) throw corrupt('LZMA', 'it refers to data before its start');
    return index + this.bytes.length;
  }

  /** Writes `length` bytes again. They must fit in the reserved room. */
  repeat(distance: number, length: number): void {
    const { bytes } = this;
    let from = this.indexAt(distance);
    let to = this.at;
    for (const end = to + length; to < end;) {
      bytes[to++] = bytes[from++];
      if (from === bytes.length) from = 0;
    }
    this.at = to;
  }
}
