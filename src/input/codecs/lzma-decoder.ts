import { LZMA_BAD_DISTANCE, LZMA_END_MARK, LZMA_OVERRUN } from '../../kernel/assembly/codec-layout.js';
import { corrupt, tooLarge } from '../unpack/errors.js';
import { Workspace } from './workspace.js';

/** The most that LZMA2 packs into one chunk. */
export const MAX_INPUT_BYTES = 64 << 10;
const MAX_DICTIONARY_BYTES = 1 << 30;
/** Enough for the most contexts that a stream's settings can ask for. */
const MODEL_BYTES = 7 << 20;
/** The ring is longer than the dictionary by at least this much, which the kernel may overwrite ahead of its output. */
const RING_UNIT = 64 << 10;
/** Output is handed on in pieces that stay in the processor's cache. */
const STEP_BYTES = 256 << 10;

/** Runs the kernel's LZMA decoder. Its dictionary is a ring of the latest output. */
export class LzmaDecoder {
  isAtEndMark = false;
  readonly #workspace: Workspace;
  readonly #input: number;
  readonly #ring: number;
  readonly #size: number;
  #inputEnd = 0;
  /** Where in the ring the next byte goes. Its low bits are those of the count of bytes so far, which the coding depends on. */
  #at = 0;
  #isFull = false;

  /** `outputSize` may be Infinity. */
  constructor(dictionarySize: number, outputSize: number) {
    const needed = Math.min(dictionarySize, outputSize);
    if (needed > MAX_DICTIONARY_BYTES) throw tooLarge('the LZMA dictionary', MAX_DICTIONARY_BYTES);
    this.#size = Math.ceil(needed / RING_UNIT + 1) * RING_UNIT;
    this.#workspace = Workspace.acquire(MODEL_BYTES + MAX_INPUT_BYTES + this.#size);
    this.#input = this.#workspace.start + MODEL_BYTES;
    this.#ring = this.#input + MAX_INPUT_BYTES;
  }

  /** How much of its input it has used. */
  get consumed(): number {
    return this.#workspace.loops.lzmaInput.value - this.#input;
  }

  /** `properties` is the byte that packs the format's lc, lp and pb. It must be below 9 * 5 * 5. */
  startModel(properties: number): void {
    const [contextBits, rest] = [properties % 9, Math.floor(properties / 9)];
    this.#workspace.loops.startLzmaModel(this.#workspace.start, contextBits, rest % 5, Math.floor(rest / 5));
  }

  /** Takes the first five bytes of a stream, of which the first is always 0. */
  startRange(head: Buffer): void {
    this.#workspace.loops.startLzmaRange(head.readInt32BE(1));
  }

  setInput(bytes: Buffer): void {
    this.#inputEnd = this.#input + bytes.copy(this.#workspace.bytes, this.#input);
    this.#workspace.loops.lzmaInput.value = this.#input;
  }

  clearDictionary(): void {
    this.#at = 0;
    this.#isFull = false;
  }

  /**
   * Yields some of the `wanted` bytes, even if an error follows them, and returns how many. It starts no symbol in the last
   * `reserve` bytes of its input, and calls `overrun` for the error if it needs more than all.
   */
  *decode(wanted: number, reserve: number, overrun: () => Error): Generator<Buffer, number> {
    const { loops, bytes } = this.#workspace;
    const to = this.#makeRoom(wanted);
    const [from, end] = [this.#at, this.#inputEnd];
    this.#at = loops.decodeLzma(this.#ring, this.#size, this.#isFull, from, to, end - reserve, end);
    yield bytes.subarray(this.#ring + from, this.#ring + this.#at);
    if (loops.lzmaOutcome.value === LZMA_OVERRUN) throw overrun();
    if (loops.lzmaOutcome.value === LZMA_BAD_DISTANCE) throw corrupt('LZMA', 'it refers to data before its start');
    this.isAtEndMark = loops.lzmaOutcome.value === LZMA_END_MARK;
    return this.#at - from;
  }

  /** Adds bytes that were not packed to the dictionary. */
  store(bytes: Buffer): void {
    for (let done = 0; done < bytes.length;) {
      const length = this.#makeRoom(bytes.length - done) - this.#at;
      this.#at += bytes.copy(this.#workspace.bytes, this.#ring + this.#at, done, (done += length));
    }
  }

  release(): void {
    this.#workspace.release();
  }

  /** Returns where the room for some of the `wanted` bytes ends. */
  #makeRoom(wanted: number): number {
    this.#isFull ||= this.#at === this.#size;
    this.#at %= this.#size;
    return Math.min(this.#at + Math.min(wanted, STEP_BYTES), this.#size);
  }
}
