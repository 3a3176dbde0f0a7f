// The LZ4 frame and block formats, and the legacy frame that kernels and `lz4 -l` use. lz4-napi is native, and cannot stream.
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, unsupported, wrongMagic } from '../unpack/errors.js';
import { Workspace } from './workspace.js';

const FRAME = 0x184d2204;
const LEGACY_FRAME = 0x184c2102;
/** With any last hexadecimal digit. */
const SKIPPABLE_FRAME = 0x184d2a50;

const HAS_DICTIONARY = 0x01;
const HAS_CONTENT_CHECKSUM = 0x04;
const HAS_CONTENT_SIZE = 0x08;
const HAS_BLOCK_CHECKSUMS = 0x10;
const IS_STORED = 0x80000000;

const LEGACY_BLOCK_BYTES = 8 << 20;
const HISTORY_BYTES = 64 << 10;
/** A block that cannot be packed grows a little. */
const MAX_PACKED_BYTES = 2 * LEGACY_BLOCK_BYTES;
const PADDING = 64;

let hashing: Promise<XXHashAPI> | undefined;

export async function* unlz4(input: ByteStream): AsyncGenerator<Buffer> {
  const decoder = new BlockDecoder(input);
  try {
    do {
      const magic = await readWord(input);
      if (magic === FRAME) yield* readFrame(input, decoder);
      else if (magic === LEGACY_FRAME) yield* readLegacyFrame(input, decoder);
      else if ((magic & ~0xf) !== SKIPPABLE_FRAME) throw wrongMagic('lz4', input.position - 4);
      else await input.skipTo((await readWord(input)) + input.position);
    } while (await input.skipPadding());
  } finally {
    decoder.release();
  }
}

async function readWord(input: ByteStream): Promise<number> {
  return (await input.read(4)).readUInt32LE();
}

async function* readFrame(input: ByteStream, decoder: BlockDecoder): AsyncGenerator<Buffer> {
  const [flags, sizeCode] = await input.read(2);
  if (flags & HAS_DICTIONARY) throw unsupported('lz4 with a dictionary');
  await input.read(flags & HAS_CONTENT_SIZE ? 9 : 1);
  const blockBytes = 1 << (8 + 2 * ((sizeCode >> 4) & 7));
  const hasher = await (hashing ??= xxhash());
  const content = flags & HAS_CONTENT_CHECKSUM ? hasher.create32() : undefined;
  for (let word = await readWord(input); word !== 0; word = await readWord(input)) {
    const size = word & ~IS_STORED;
    if (size > blockBytes) throw corrupt('lz4', 'a block is too large');
    const block = await decoder.load(size);
    const blockHash = flags & HAS_BLOCK_CHECKSUMS ? hasher.h32Raw(block) : undefined;
    const output = yield* decoder.decode(block, size, (word & IS_STORED) !== 0);
    content?.update(output);
    if (blockHash !== undefined && blockHash !== (await readWord(input))) throw corrupt('lz4', 'wrong checksum');
  }
  if (content && content.digest() !== (await readWord(input))) throw corrupt('lz4', 'wrong checksum');
}

/** A legacy frame has no end mark: a size that no block can have is the next frame's magic number. */
async function* readLegacyFrame(input: ByteStream, decoder: BlockDecoder): AsyncGenerator<Buffer> {
  for (let next = await input.peek(4); next.length >= 4; next = await input.peek(4)) {
    const size = next.readUInt32LE();
    if (size === 0 || size > MAX_PACKED_BYTES) return;
    input.consume(4);
    yield* decoder.decode(await decoder.load(size), size, false);
  }
}

/** Keeps the end of the earlier output in front of each block, which may refer back to it. */
class BlockDecoder {
  readonly #input: ByteStream;
  readonly #workspace = Workspace.acquire(MAX_PACKED_BYTES + PADDING + HISTORY_BYTES + LEGACY_BLOCK_BYTES);
  readonly #history = this.#workspace.start + MAX_PACKED_BYTES + PADDING;
  #end = this.#history;

  constructor(input: ByteStream) {
    this.#input = input;
  }

  /** Reads the next block into the workspace. It is shorter than `size` if the input ends. */
  async load(size: number): Promise<Buffer> {
    const block = this.#workspace.bytes.subarray(this.#workspace.start, this.#workspace.start + size);
    let length = 0;
    while (length < size && !(await this.#input.isAtEnd())) {
      const copied = (await this.#input.peek(1)).copy(block, length);
      this.#input.consume(copied);
      length += copied;
    }
    return block.subarray(0, length);
  }

  /** Yields and returns the output of a loaded block. Of a damaged or truncated one, it yields what came before the error. */
  *decode(block: Buffer, size: number, isStored: boolean): Generator<Buffer, Buffer> {
    const { bytes, loops, start: from } = this.#workspace;
    const kept = Math.min(this.#end - this.#history, HISTORY_BYTES);
    const start = this.#history + kept;
    bytes.copyWithin(this.#history, this.#end - kept, this.#end);
    const end = isStored
      ? start + block.copy(bytes, start)
      : loops.decodeLz4(from, from + block.length, this.#history, start, start + LEGACY_BLOCK_BYTES);
    this.#end = Math.abs(end);
    const output = bytes.subarray(start, this.#end);
    yield output;
    if (block.length < size) throw this.#input.truncationError();
    if (end < 0) throw corrupt('lz4', 'a block is damaged');
    return output;
  }

  release(): void {
    this.#workspace.release();
  }
}
