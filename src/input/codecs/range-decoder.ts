import type { ByteStream } from '../unpack/byte-stream.js';

const PROBABILITY_BITS = 11;
const PROBABILITY_ONE = 1 << PROBABILITY_BITS;
const ADAPTATION_SHIFT = 5;

/** How likely the next bit is 0 in each context, out of `PROBABILITY_ONE`. */
export function newProbabilities(contexts: number): Uint16Array {
  return new Uint16Array(contexts).fill(PROBABILITY_ONE / 2);
}

/** LZMA's arithmetic decoder. Its unsigned range and code are kept as signed integers, which V8 does not box. */
export class RangeDecoder {
  input: Buffer = Buffer.alloc(0);
  at = 0;
  #range = -1;
  #code = 0;
  readonly #source: ByteStream;

  /** The caller sets `input` to the bytes of `source` that are buffered. */
  constructor(source: ByteStream) {
    this.#source = source;
  }

  /** Takes the first five bytes of a stream, of which the first is always 0. */
  start(head: Buffer): void {
    this.#range = -1;
    this.#code = head.readInt32BE(1);
  }

  bit(probabilities: Uint16Array, context: number): number {
    if (this.#range >>> 24 === 0) this.refill();
    const probability = probabilities[context];
    const bound = Math.imul(this.#range >>> PROBABILITY_BITS, probability);
    if (this.#code >>> 0 < bound >>> 0) {
      this.#range = bound;
      probabilities[context] = probability + ((PROBABILITY_ONE - probability) >> ADAPTATION_SHIFT);
      return 0;
    }
    this.#range = (this.#range - bound) | 0;
    this.#code = (this.#code - bound) | 0;
    probabilities[context] = probability - (probability >> ADAPTATION_SHIFT);
    return 1;
  }

  /** A number of `count` bits, the highest first, each in the context of those before it. */
  tree(probabilities: Uint16Array, base: number, count: number): number {
    let node = 1;
    for (let left = count; left > 0; left--) node = (node << 1) | this.bit(probabilities, base + node);
    return node - (1 << count);
  }

  /** The same with the lowest bit first. */
  reverseTree(probabilities: Uint16Array, base: number, count: number): number {
    let value = 0;
    for (let done = 0, node = 1; done < count; done++) {
      const bit = this.bit(probabilities, base + node);
      node = (node << 1) | bit;
      value |= bit << done;
    }
    return value;
  }

  /** Bits that are as likely 0 as 1. */
  directBits(count: number): number {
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
    if (this.at === this.input.length) throw this.#source.truncationError();
    this.#range <<= 8;
    this.#code = (this.#code << 8) | this.input[this.at++];
  }
}
