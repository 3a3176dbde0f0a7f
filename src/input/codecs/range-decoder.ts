import type { ByteStream } from '../unpack/byte-stream.js';

const PROBABILITY_BITS = 11;
const CERTAIN = 1 << PROBABILITY_BITS;
const ADAPTATION_SHIFT = 5;

/** How likely the next bit is 0 in each context, out of `CERTAIN`. */
export function evenOdds(contexts: number): Uint16Array {
  return new Uint16Array(contexts).fill(CERTAIN / 2);
}

/** LZMA's arithmetic decoder. Its unsigned range and code are kept as signed integers, which V8 does not box. */
export class RangeDecoder {
  input: Buffer = Buffer.alloc(0);
  at = 0;
  #range = -1;
  #code = 0;
  readonly #source: ByteStream;

  /** The caller sets `input` to the bytes of `source` that are in hand. */
  constructor(source: ByteStream) {
    this.#source = source;
  }

  /** Takes the first five bytes of a stream, of which the first is always 0. */
  start(head: Buffer): void {
    this.#range = -1;
    this.#code = head.readInt32BE(1);
  }

  bit(odds: Uint16Array, context: number): number {
    if (this.#range >>> 24 === 0) this.refill();
    const probability = odds[context];
    const bound = Math.imul(this.#range >>> PROBABILITY_BITS, probability);
    if (this.#code >>> 0 < bound >>> 0) {
      this.#range = bound;
      odds[context] = probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT);
      return 0;
    }
    this.#range = (this.#range - bound) | 0;
    this.#code = (this.#code - bound) | 0;
    odds[context] = probability - (probability >> ADAPTATION_SHIFT);
    return 1;
  }

  /** A number of `count` bits, the highest first, each in the context of those before it. */
  tree(odds: Uint16Array, base: number, count: number): number {
    let node = 1;
    for (let left = count; left > 0; left--) node = (node << 1) | this.bit(odds, base + node);
    return node - (1 << count);
  }

  /** The same with the lowest bit first. */
  reverseTree(odds: Uint16Array, base: number, count: number): number {
    let value = 0;
    for (let done = 0, node = 1; done < count; done++) {
      const bit = this.bit(odds, base + node);
      node = (node << 1) | bit;
      value |= bit << done;
    }
    return value;
  }

  /** Bits that are as likely 0 as 1. */
  evenBits(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      this.refill();
      this.#range >>>= 1;
      const bit = this.#code >>> 0 >= this.#range ? 1 : 0;
      this.#code = (this.#code - (this.#range & -bit)) | 0;
      value = (value << 1) | bit;
    }
    return value;
  }

  /** Takes another byte if the range has become narrow. */
  refill(): void {
    if (this.#range >>> 24 !== 0) return;
    if (this.at === this.input.length) throw this.#source.shortage();
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.input[this.at++];
  }
}
