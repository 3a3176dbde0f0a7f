import { Kernel } from '../../kernel/kernel.js';

/** The kernel's loops for codecs. They may read and write up to 32 bytes beyond their ranges. */
interface CodecLoops {
  /**
   * Unpacks a block to `start`, and no further than `limit`. It may repeat bytes from `history` on. Returns where the output
   * ends, as a negative number if the block is damaged or cut short.
   */
  decodeLz4(from: number, to: number, history: number, start: number, limit: number): number;
  startLzmaModel(address: number, contextBits: number, literalPositionBits: number, positionBits: number): void;
  startLzmaRange(firstCode: number): void;
  /**
   * Unpacks into a ring from the index `from` toward `to`, and returns how far it got. It reads from `lzmaInput` to `end`, and
   * starts no symbol after `lastStart`. `lzmaOutcome` then says why it has stopped.
   */
  decodeLzma(
    ring: number,
    size: number,
    isFull: boolean,
    from: number,
    to: number,
    lastStart: number,
    end: number,
  ): number;
  readonly lzmaInput: { value: number };
  readonly lzmaOutcome: { readonly value: number };
  /** Fills a table of 16 KiB. */
  prepareCrc64(table: number): void;
  updateCrc64(table: number, crc: bigint, from: number, to: number): bigint;
}

/** Enough for most streams, and within what a kernel starts with. */
const MIN_BYTES = 28 << 20;

/** It is weak, so that a large window does not stay in memory. */
let spare: WeakRef<Workspace> | undefined;

/** A kernel for one compressed stream. The search's own kernel frees nothing, and so cannot serve. */
export class Workspace {
  readonly #kernel = new Kernel();
  readonly loops = this.#kernel.loops as unknown as CodecLoops;
  /** Where its memory starts. That holds anything, and costs nothing until it is touched. */
  readonly start: number;
  readonly #size: number;

  /** Takes the one that was last released, if that is large enough. */
  static acquire(size: number): Workspace {
    const kept = spare?.deref();
    spare = undefined;
    return kept !== undefined && kept.#size >= size ? kept : new Workspace(size);
  }

  constructor(size: number) {
    this.#size = Math.max(size, MIN_BYTES);
    this.start = this.#kernel.allocateUninitialized(this.#size);
  }

  get bytes(): Buffer {
    return this.#kernel.bytes;
  }

  release(): void {
    spare = new WeakRef(this);
  }
}
