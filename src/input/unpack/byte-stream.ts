import { tooLarge, truncated } from './errors.js';

/**
 * Bytes that arrive piece by piece. A chunk is valid only until the next is asked for, so that files and decoders can
 * reuse their memory.
 */
export type Chunks = AsyncIterable<Buffer> | Iterable<Buffer>;

const EMPTY: Buffer = Buffer.alloc(0);

/** Lets a parser read across the boundaries of chunks. The bytes that it returns are valid until the next call. */
export class ByteStream {
  /** How many bytes have been consumed. */
  position = 0;
  /** The source has been asked for bytes. */
  isStarted = false;
  /** The bytes come from a pipe or the like, so asking for more than is needed may wait for long. */
  readonly isLive: boolean;
  readonly #chunks: AsyncIterator<Buffer> | Iterator<Buffer>;
  /** The next bytes: the rest of a chunk, or a copy that joins it to the next ones. */
  #bytes = EMPTY;
  #hasEnded = false;
  /** An error of the source is thrown only after the bytes before it have been read. */
  #error: Error | undefined;

  constructor(chunks: Chunks, isLive = false) {
    this.#chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    this.isLive = isLive;
  }

  /** The buffered bytes, without consuming them: at least `size`, unless the source ends or fails first. */
  async peek(size: number): Promise<Buffer> {
    if (this.#bytes.length === 0) this.#bytes = await this.#pull();
    if (this.#bytes.length < size && !this.#hasEnded) await this.#join(size);
    if (this.#bytes.length === 0 && this.#error) throw this.#error;
    return this.#bytes;
  }

  /** Moves past bytes that `peek` has shown. */
  consume(size: number): void {
    this.#bytes = this.#bytes.subarray(size);
    this.position += size;
  }

  /** The error to throw when required bytes are missing: the source's own, if it failed. */
  truncationError(): Error {
    return (this.#error ??= truncated());
  }

  async isAtEnd(): Promise<boolean> {
    return (await this.peek(1)).length === 0;
  }

  /** As `peek`, for bytes that must be there. */
  async require(size: number): Promise<Buffer> {
    const bytes = await this.peek(size);
    if (bytes.length < size) throw this.truncationError();
    return bytes;
  }

  /** Exactly `size` bytes. */
  async read(size: number): Promise<Buffer> {
    const bytes = size === 0 ? EMPTY : await this.require(size);
    this.consume(size);
    return bytes.subarray(0, size);
  }

  /** The next `size` bytes if all of them are buffered. This saves an `await` for each small member. */
  takeIfBuffered(size: number): Buffer | undefined {
    if (size > this.#bytes.length) return undefined;
    const bytes = this.#bytes.subarray(0, size);
    this.consume(size);
    return bytes;
  }

  /** The next `size` bytes in whatever pieces they come; with no size, all that are left. */
  async *take(size = Infinity): AsyncGenerator<Buffer> {
    for (let left = size; left > 0;) {
      const bytes = await (size === Infinity ? this.peek(1) : this.require(1));
      if (bytes.length === 0) return;
      const length = Math.min(left, bytes.length);
      this.consume(length);
      left -= length;
      yield bytes.subarray(0, length);
    }
  }

  async skipTo(position: number): Promise<void> {
    while (this.position < position) this.consume(Math.min((await this.require(1)).length, position - this.position));
  }

  /** Moves past the zeros that pad a file, and says whether anything follows them. */
  async skipPadding(): Promise<boolean> {
    for (let bytes = await this.peek(1); bytes.length > 0; bytes = await this.peek(1)) {
      const zeros = bytes.findIndex((byte) => byte !== 0);
      this.consume(zeros < 0 ? bytes.length : zeros);
      if (zeros >= 0) return true;
    }
    return false;
  }

  /** Lets the source free what it holds. */
  async close(): Promise<void> {
    if (!this.#hasEnded) await this.#chunks.return?.();
    this.#hasEnded = true;
  }

  async #join(size: number): Promise<void> {
    const copies: Buffer[] = [];
    let last = this.#bytes;
    for (let length = last.length; length < size && !this.#hasEnded; length += last.length) {
      copies.push(Buffer.from(last));
      last = await this.#pull();
    }
    this.#bytes = Buffer.concat([...copies, last]);
  }

  /** The next chunk that holds anything; an empty one at the end. */
  async #pull(): Promise<Buffer> {
    this.isStarted = true;
    try {
      while (!this.#hasEnded) {
        const next = await this.#chunks.next();
        if (next.done) break;
        if (next.value.length > 0) return next.value;
      }
    } catch (error) {
      this.#error = error as Error;
    }
    this.#hasEnded = true;
    return EMPTY;
  }
}

/** Runs a decoder over chunks, and closes them however it ends. */
export async function* decodeChunks(chunks: Chunks, decode: (input: ByteStream) => Chunks): AsyncGenerator<Buffer> {
  const input = new ByteStream(chunks);
  try {
    yield* decode(input);
  } finally {
    await input.close();
  }
}

/** All the chunks in one buffer. `what` names them in the refusal. */
export async function collect(chunks: Chunks, limit: number, what: string): Promise<Buffer> {
  const copies: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > limit) throw tooLarge(what, limit);
    copies.push(Buffer.from(chunk));
  }
  return Buffer.concat(copies);
}
