// Tar, in its ustar, GNU, pax and V7 forms: blocks of 512 bytes, with one or more header blocks before each member.
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { Member } from '../unpack/format.js';
import { isTarHeader, TAR_BLOCK_BYTES } from './tar-block.js';
import { readTarHeader, takeSimpleHeader } from './tar-header.js';
import { expandSparse } from './tar-sparse.js';

const MAGIC = 'ustar';
const MAGIC_AT = 257;

/** Reads on past the zeros that end an archive, and past junk, since more members may follow either. */
export async function* tarMembers(input: ByteStream): AsyncGenerator<Member> {
  let isAfterEnd = false;
  let isDamaged = false;
  for (let bytes = await input.peek(TAR_BLOCK_BYTES); bytes.length > 0; bytes = await input.peek(TAR_BLOCK_BYTES)) {
    if (isTarHeader(bytes)) {
      const { name, size, isFile, sparseMap } = takeSimpleHeader(input, bytes) ?? (await readTarHeader(input));
      const end = input.position + Math.ceil(size / TAR_BLOCK_BYTES) * TAR_BLOCK_BYTES;
      if (sparseMap) yield { name, size: undefined, content: expandSparse(input, size, sparseMap) };
      else if (isFile) yield { name, size, content: input.takeIfBuffered(size) ?? input.take(size) };
      if (!input.takeIfBuffered(end - input.position)) await input.skipTo(end);
      isAfterEnd = false;
    } else if (bytes.subarray(0, TAR_BLOCK_BYTES).every((byte) => byte === 0)) {
      isAfterEnd = true;
      await skipToNextCandidate(input);
    } else {
      // Junk after an archive's end is common and harmless. Anywhere else, it may be what is left of a member.
      const mayBeHeader = !isAfterEnd || bytes.toString('latin1', MAGIC_AT, MAGIC_AT + MAGIC.length) === MAGIC;
      if (mayBeHeader && bytes.length < TAR_BLOCK_BYTES && !isDamaged) throw input.truncationError();
      isDamaged ||= mayBeHeader;
      await skipToNextCandidate(input);
    }
  }
  if (isDamaged) throw corrupt('tar', 'bad header');
}

/** Skips one block, or less if a header's magic number shows that the header starts inside this block. */
async function skipToNextCandidate(input: ByteStream): Promise<void> {
  const bytes = (await input.peek(2 * TAR_BLOCK_BYTES)).subarray(0, 2 * TAR_BLOCK_BYTES);
  for (let at = bytes.indexOf(MAGIC, MAGIC_AT + 1); at >= 0; at = bytes.indexOf(MAGIC, at + 1)) {
    if (isTarHeader(bytes.subarray(at - MAGIC_AT))) return input.consume(at - MAGIC_AT);
  }
  input.consume(Math.min(TAR_BLOCK_BYTES, bytes.length));
}
