// The seam between the kinds of input and the code that reads them. A kind (see `kinds/`) turns a description, which is
// plain data, into an open input. The reader knows only the three ways of access below, and never what lies behind them.
import type { ReaderHooks } from './hooks.js';
import type { InputFile, InputSpec } from './spec.js';

interface Opened {
  /** What the output calls it. */
  readonly name: string;
  /** Set if the system knows it as a file, so that a filter program can use it directly. */
  readonly descriptor?: number;
  /** In bytes, if that can be known. It may take a system call. */
  size(): number | undefined;
  /** Gives back its descriptor until it is next needed. */
  suspend?(): void;
  close(): void;
}

/** Bytes that can be read at any position, such as a regular file's. */
export interface SeekableInput extends Opened {
  readonly access: 'seekable';
  /** Returns how many bytes it put at `target[at]`, which is fewer than `length` only at the end. */
  read(target: Buffer, at: number, length: number, position: number): number;
  size(): number;
}

/** Bytes that are read once, in order, by calls that may block, such as a pipe's. */
export interface SequentialInput extends Opened {
  readonly access: 'sequential';
  /** More may be slow to come, so complete lines must be searched without waiting for it. */
  readonly isLive: boolean;
  /** Returns how many bytes it put at `target[at]`, which is 0 at the end. */
  read(target: Buffer, at: number, length: number): number;
  /** Leaves all but the first `length` bytes for the next program that reads this input. */
  consumeOnly?(length: number): void;
}

/** Bytes that arrive through the event loop. */
export interface AsyncInput extends Opened {
  readonly access: 'async';
  readonly isLive: boolean;
  readonly chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export type OpenInput = SeekableInput | SequentialInput | AsyncInput;

/** What a thread provides for opening inputs. */
export interface OpenContext {
  readonly spec: InputSpec;
  readonly hooks: ReaderHooks;
}

/** An input that one thread holds open, so that all threads read the same bytes even if its path is given to another file. */
export interface SharedInput {
  /** Describes the open input to any thread. It is valid until `close`. */
  readonly file: InputFile;
  readonly size: number;
  close(): void;
}

/** One value of `InputFile.kind`. Its methods may throw the system's errors or a `SearchError`. */
export interface InputKind {
  /** Any thread can open it, and more than once. The other kinds are read once, by the main thread. */
  readonly isRepeatable: boolean;
  open(file: InputFile, context: OpenContext): OpenInput;
  /** Its size without opening it, for balancing the threads' work. */
  sizeOf?(file: InputFile, cwd: string | undefined): number;
  /** A kind without this is never split among threads. */
  share?(file: InputFile, cwd: string | undefined): SharedInput;
}

/** Up to `length` bytes from `position`, in a new buffer. */
export function readRange(input: SeekableInput, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, input.read(bytes, 0, length, position));
}

/** The same bytes as an asynchronous input, whose reader can pause between chunks. Each chunk replaces the last. */
export function inChunks(input: SeekableInput, chunkBytes: number, from = 0): AsyncInput {
  function* chunks(): Generator<Buffer> {
    const buffer = Buffer.allocUnsafe(chunkBytes);
    for (let position = from, length; (length = input.read(buffer, 0, chunkBytes, position)) > 0; position += length) {
      yield buffer.subarray(0, length);
    }
  }
  const { name } = input;
  return {
    access: 'async',
    name,
    isLive: false,
    chunks: chunks(),
    size: () => input.size(),
    close: () => input.close(),
  };
}
