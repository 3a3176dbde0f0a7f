// The seam between the kinds of input and the code that reads them. `openInput` turns a description, which is
// plain data, into an open input. The reader knows only the three ways of access below, and never what lies behind them.
import { CHUNK_BYTES } from './descriptor.js';
import type { ReaderHooks } from './hooks.js';
import type { InputSpec } from './spec.js';

interface Opened {
  /** What the output calls it. */
  readonly name: string;
  /** Set if the system knows it as a file, so that a filter program can use it directly. */
  readonly descriptor?: number;
  /** More may be slow to come, so complete lines must be searched without waiting for it. */
  readonly isLive?: boolean;
  /** In bytes, if that can be known. It may take a system call. */
  size?(): number | undefined;
  /** Gives back its descriptor until it is next needed. */
  suspend?(): void;
  close?(): void;
}

/** Bytes that can be read at any position, such as a regular file's. */
export interface SeekableInput extends Opened {
  readonly access: 'seekable';
  /** Returns how many bytes it put at `target[at]`, which is fewer than `length` only at the end. */
  read(target: Buffer, at: number, length: number, position: number): number;
  size(): number;
  close(): void;
}

/** Bytes that are read once, in order, by calls that may block, such as a pipe's. */
export interface SequentialInput extends Opened {
  readonly access: 'sequential';
  /** Returns how many bytes it put at `target[at]`, which is 0 at the end. */
  read(target: Buffer, at: number, length: number): number;
  /** Leaves all but the first `length` bytes for the next program that reads this input. */
  consumeOnly?(length: number): void;
}

/** Bytes that arrive through the event loop. */
export interface AsyncInput extends Opened {
  readonly access: 'async';
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type OpenInput = SeekableInput | SequentialInput | AsyncInput;

/** What a thread provides for opening inputs. */
export interface OpenContext {
  readonly spec: InputSpec;
  readonly hooks: ReaderHooks;
}

/** Up to `length` bytes from `position`, in a new buffer. */
export function readRange(input: SeekableInput, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, input.read(bytes, 0, length, position));
}

/** Most files are small, and new memory for each would cost more than reading them. */
let spareBuffer: Buffer | undefined;

/** Each chunk replaces the last. A descriptor's own position stays at the start, so a filter can still be given it. */
export function* chunksOf(input: SeekableInput, chunkBytes: number, from = 0): Generator<Buffer> {
  const buffer = spareBuffer ?? Buffer.allocUnsafe(CHUNK_BYTES);
  spareBuffer = undefined;
  try {
    for (let position = from, length = chunkBytes; length === chunkBytes; position += length) {
      length = input.read(buffer, 0, chunkBytes, position);
      yield buffer.subarray(0, length);
    }
  } finally {
    spareBuffer = buffer;
  }
}
