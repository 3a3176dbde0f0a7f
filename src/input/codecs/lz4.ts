// The LZ4 frame and block formats, and the legacy frame that kernels and `lz4 -l` use.
import xxhash, { type XXHashAPI } from 'xxhash-wasm';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, unsupported, wrongMagic } from '../unpack/errors.js';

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
const MIN_MATCH_LENGTH = 4;
const LONG_LENGTH = 15;

let hashing: Promise<XXHashAPI> | undefined;

export async function* unlz4(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    const magic = await readWord(input);
    if (magic === FRAME) yield* readFrame(input);
    else if (magic === LEGACY_FRAME) yield* readLegacyFrame(input);
    else if ((magic & ~0xf) !== SKIPPABLE_FRAME) throw wrongMagic('lz4', input.position - 4);
    else await input.skipTo((await readWord(input)) + input.position);
  } while (await input.skipPadding());
}

async function readWord(input: ByteStream): Promise<number> {
  return (await input.read(4)).readUInt32LE();
}

async function* readFrame(input: ByteStream): AsyncGenerator<Buffer> {
  const [flags, sizeCode] = await input.read(2);
  if (flags & HAS_DICTIONARY) throw unsupported('lz4 with a dictionary');
  await input.read(flags & HAS_CONTENT_SIZE ? 9 : 1);
  const blockBytes = 1 << (8 + 2 * ((sizeCode >> 4) & 7));
  const decoder = new BlockDecoder(blockBytes);
  const hasher = await (hashing ??= xxhash());
  const content = flags & HAS_CONTENT_CHECKSUM ? hasher.create32() : undefined;
  for (let word = await readWord(input); word !== 0; word = await readWord(input)) {
    const size = word & ~IS_STORED;
    if (size > blockBytes) throw corrupt('lz4', 'a block is too large');
    const block = (await input.peek(size)).subarray(0, size);
    const blockHash = flags & HAS_BLOCK_CHECKSUMS ? hasher.h32Raw(block) : undefined;
    const { output, isIntact } = word & IS_STORED ? decoder.store(block) : decoder.decode(block);
    content?.update(output);
    yield output;
    await input.read(size);
    if (!isIntact) throw corrupt('lz4', 'a block is damaged');
    if (blockHash !== undefined && blockHash !== (await readWord(input))) throw corrupt('lz4', 'wrong checksum');
  }
  if (content && content.digest() !== (await readWord(input))) throw corrupt('lz4', 'wrong checksum');
}

/** A legacy frame has no end mark: a size that no block can have is the next frame's magic number. */
async function* readLegacyFrame(input: ByteStream): AsyncGenerator<Buffer> {
  const decoder = new BlockDecoder(LEGACY_BLOCK_BYTES);
  for (let next = await input.peek(4); next.length >= 4; next = await input.peek(4)) {
    const size = next.readUInt32LE();
    if (size === 0 || size > 2 * LEGACY_BLOCK_BYTES) return;
    input.consume(4);
    const { output, isIntact } = decoder.decode((await input.peek(size)).subarray(0, size));
    yield output;
    await input.read(size);
    if (!isIntact) throw corrupt('lz4', 'a block is damaged');
  }
}

/** For a damaged or truncated block, `output` is what came before the error. */
interface Decoded {
  readonly output: Buffer;
  readonly isIntact: boolean;
}

/** Keeps the end of the earlier output in front of each block, which may refer back to it. */
class BlockDecoder {
  readonly #buffer: Buffer;
  #start = 0;
  #end = 0;

  constructor(blockBytes: number) {
    this.#buffer = Buffer.allocUnsafe(HISTORY_BYTES + blockBytes);
  }

  store(block: Buffer): Decoded {
    this.#keepHistory();
    return this.#finish(this.#start + block.copy(this.#buffer, this.#start), true);
  }

  /** A block is a series of literal runs, each followed by a copy of earlier output, but for the last. */
  decode(block: Buffer): Decoded {
    this.#keepHistory();
    const buffer = this.#buffer;
    let to = this.#start;
    for (let at = 0; at < block.length;) {
      const token = block[at++];
      let literals = token >> 4;
      if (literals === LONG_LENGTH) {
        do literals += block[at] ?? 0;
        while (block[at++] === 0xff);
      }
      if (to + literals > buffer.length) break;
      const literalsEnd = at + literals;
      for (const end = Math.min(literalsEnd, block.length); at < end;) buffer[to++] = block[at++];
      if (literalsEnd + 2 > block.length) return this.#finish(to, literalsEnd === block.length);

      const distance = block[at++] | (block[at++] << 8);
      let length = token & 0xf;
      if (length === LONG_LENGTH) {
        do length += block[at] ?? 0;
        while (block[at++] === 0xff);
      }
      const end = to + length + MIN_MATCH_LENGTH;
      if (distance === 0 || distance > to || end > buffer.length) break;
      for (; to < end; to++) buffer[to] = buffer[to - distance];
    }
    return this.#finish(to, false);
  }

  #keepHistory(): void {
    this.#start = Math.min(this.#end, HISTORY_BYTES);
    this.#buffer.copyWithin(0, this.#end - this.#start, this.#end);
  }

  #finish(end: number, isIntact: boolean): Decoded {
    this.#end = end;
    return { output: this.#buffer.subarray(this.#start, end), isIntact };
  }
}
