import { MAX_FILTER_SIZE, type IndexOptions, MIN_FILTER_SIZE } from '../format/layout.js';
import { LONG_GRAM } from '../format/grams.js';
import { BINARY, HAS_LONG_GRAMS, HAS_WORD_GRAMS, OMITS_BINARY, VERBATIM } from '../format/records.js';
import type { Receiver, Source } from '../../input/receiver.js';
import type { Kernel } from '../../kernel/kernel.js';

/** The fewest bits that a filter has for each distinct gram, by accuracy. */
const BITS_PER_GRAM = [0.4, 0.6, 0.85, 1.2, 1.6, 2.1, 2.8, 3.8, 5, 7];
/** Text goes to the kernel in slices that stay in the processor's cache. */
const SLICE_BYTES = 16 << 10;
/** Each slice starts with the end of the one before, for the grams that span both. */
const OVERLAP = LONG_GRAM - 1;

/** Receives the sources of one file after another, and makes a Bloom filter of each file's grams. */
export class FilterBuilder implements Receiver {
  readonly #kernel: Kernel;
  readonly #indexOptions: IndexOptions;
  // Addresses in the kernel.
  readonly #filter: number;
  readonly #slice: number;
  readonly #scratch: number;
  #buffer: number;
  #bufferSize = 0;

  #filterBytes = 0;
  /** How many bytes of the last slice the next one starts with. */
  #carried = 0;
  #bytes = 0;
  #flags = 0;

  constructor(kernel: Kernel, indexOptions: IndexOptions) {
    this.#kernel = kernel;
    this.#indexOptions = indexOptions;
    this.#filter = kernel.allocateUninitialized(MAX_FILTER_SIZE);
    this.#slice = kernel.allocate(OVERLAP + SLICE_BYTES);
    this.#scratch = kernel.allocate(OVERLAP + SLICE_BYTES);
    this.#buffer = kernel.allocate(0);
  }

  /** Starts on a file. Its stored size bounds the number of its grams well enough, even if it is compressed. */
  start(size: number): void {
    this.#filterBytes = 4 * wordsFor(size * Math.max(4, 2 * BITS_PER_GRAM[this.#indexOptions.accuracy]));
    this.#kernel.bytes.fill(0, this.#filter, this.#filter + this.#filterBytes);
    this.#bytes = 0;
    this.#flags = VERBATIM | HAS_LONG_GRAMS | HAS_WORD_GRAMS;
  }

  /** The file's filter, which is valid until the next `start`, and the flags for its record. */
  finish(size: number, wasDecoded: boolean): { filter: Uint8Array; flags: number } {
    const isVerbatim = this.#bytes === size && !wasDecoded;
    const filter = new Int32Array(this.#kernel.bytes.buffer, this.#filter, this.#filterBytes / 4);
    const words = Math.min(filter.length, wordsFor(estimateGrams(filter) * BITS_PER_GRAM[this.#indexOptions.accuracy]));
    for (let at = words; at < filter.length; at++) filter[at & (words - 1)] |= filter[at];
    return {
      filter: this.#kernel.view(this.#filter, this.#filter + 4 * words),
      flags: isVerbatim ? this.#flags : this.#flags & ~VERBATIM,
    };
  }

  begin({ members, binary, converted }: Source): boolean {
    const isOmitted = binary && this.#indexOptions.omitsBinary;
    if (members.length > 0 || converted) this.#flags &= ~VERBATIM;
    if (!converted) this.#flags &= ~HAS_LONG_GRAMS;
    if (binary) this.#flags |= isOmitted ? BINARY | OMITS_BINARY : BINARY;
    return !isOmitted;
  }

  reserve(size: number): number {
    if (size > this.#bufferSize) {
      this.#buffer = this.#kernel.enlarge(this.#buffer, this.#bufferSize, size);
      this.#bufferSize = size;
    }
    return this.#buffer;
  }

  commit(length: number): boolean {
    return this.push(this.#kernel.bytes.subarray(this.#buffer, this.#buffer + length));
  }

  push(bytes: Uint8Array): boolean {
    this.#bytes += bytes.length;
    const { bytes: memory, loops } = this.#kernel;
    const hasLongGrams = (this.#flags & HAS_LONG_GRAMS) !== 0;
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
      const fresh = bytes.subarray(at, at + SLICE_BYTES);
      const end = this.#slice + this.#carried + fresh.length;
      memory.set(fresh, end - fresh.length);
      loops.markGrams(this.#filter, this.#filterBytes, this.#slice, end, this.#scratch, hasLongGrams);
      this.#carried = Math.min(OVERLAP, end - this.#slice);
      memory.copyWithin(this.#slice, end - this.#carried, end);
    }
    return true;
  }

  end(): void {
    this.#carried = 0;
  }
}

/** The length of the smallest filter with this many bits, or of the largest that there is. */
function wordsFor(bits: number): number {
  return Math.min(Math.max(2 ** Math.ceil(Math.log2(bits / 8)), MIN_FILTER_SIZE), MAX_FILTER_SIZE) / 4;
}

/** The number of distinct grams, from the number of set bits. Some grams share a bit. */
function estimateGrams(filter: Int32Array): number {
  let ones = 0;
  for (let at = 0, end = filter.length; at < end; at++) {
    const pairs = filter[at] - ((filter[at] >>> 1) & 0x55555555);
    const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    ones += Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  const bits = 32 * filter.length;
  return bits * Math.log(bits / (bits - ones));
}
