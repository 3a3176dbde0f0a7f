import { corrupt } from '../unpack/errors.js';

/** Reads the kinds of values that a 7z header is made of. */
export class ValueReader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  bytes(length: number): Buffer {
    this.require(length <= this.#bytes.length - this.#at);
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  byte(): number {
    this.require(this.#at < this.#bytes.length);
    return this.#bytes[this.#at++];
  }

  rest(): Buffer {
    return this.bytes(this.#bytes.length - this.#at);
  }

  /** The leading ones of the first byte count the low bytes that follow; its other bits are the highest. */
  number(): number {
    const first = this.byte();
    const length = Math.min(Math.clz32(~first << 24), 8);
    return this.bytes(length).reduceRight((value, byte) => value * 256 + byte, first & (0x7f >> length));
  }

  /** A number of items. It cannot exceed the header's length, which keeps a damaged count from filling the memory. */
  count(): number {
    const count = this.number();
    this.require(count <= this.#bytes.length);
    return count;
  }

  list<Item>(count: number, read: (index: number) => Item): Item[] {
    this.require(count <= 8 * this.#bytes.length);
    return Array.from({ length: count }, (_, index) => read(index));
  }

  bits(count: number): boolean[] {
    const bytes = this.bytes(Math.ceil(count / 8));
    return this.list(count, (index) => (bytes[index >> 3] & (0x80 >> (index & 7))) !== 0);
  }

  /** CRCs, of which any may be left out. */
  checksums(count: number): (number | undefined)[] {
    const present = this.byte() === 0 ? this.bits(count) : undefined;
    return this.list(count, (index) => (present?.[index] === false ? undefined : this.bytes(4).readUInt32LE()));
  }

  /** Moves past the next byte if it is `tag`. */
  accept(tag: number): boolean {
    const isThere = this.#bytes[this.#at] === tag;
    if (isThere) this.#at++;
    return isThere;
  }

  expect(tag: number): void {
    this.require(this.accept(tag));
  }

  require(condition: boolean): void {
    if (!condition) throw corrupt('7z', 'bad header');
  }
}
