// Tar, in its ustar, GNU, pax and V7 forms: blocks of 512 bytes, with one or more header blocks before each member.
import { extract, type Headers } from 'tar-stream';
import { stringOf } from '../../base/os-string.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/errors.js';
import type { Member } from '../unpack/format.js';
import { isTarHeader, TAR_BLOCK_BYTES, withChecksum } from './tar-block.js';
import { expandSparse, paxSparseMap, readGnuSparseMap, type SparseMap } from './tar-sparse.js';

const MAGIC = 'ustar';
const MAGIC_AT = 257;
const MAX_EXTENSIONS_BYTES = 4 << 20;
const SIZE_AT = 124;
const TYPE_AT = 156;
const PREFIX_AT = 345;
/** Captures the name and the size, and requires the type `0` and no prefix to the name. */
const SIMPLE_HEADER = /^(?=([ -~]{1,99})(?<!\/)\0)[^]{124}([0-7]{11})[ \0][^]{20}0[^]{188}\0/;
/** The types of the headers that extend the next one: pax records, global ones, and GNU's long names. */
const EXTENSION_TYPES = 'xXgKLN';
/** GNU's types for a folder's listing and a volume's label. POSIX has any other unknown type read as a file. */
const GNU_NON_FILES = 'DV';

interface TarHeader {
  readonly name: string;
  /** How many bytes of content follow the header. */
  readonly size: number;
  readonly isFile: boolean;
  readonly sparseMap?: SparseMap;
}

interface Decoded extends Headers {
  readonly size: number;
  readonly pax: Readonly<Record<string, string | undefined>> | null;
}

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

/**
 * Takes the header of a regular file with a short ASCII name, which most members are. Each trip through tar-stream
 * costs 30 microseconds, or a third of the time to search an archive of source code.
 */
function takeSimpleHeader(input: ByteStream, bytes: Buffer): TarHeader | undefined {
  const fields = SIMPLE_HEADER.exec(bytes.toString('latin1', 0, PREFIX_AT + 1));
  if (!fields) return undefined;
  input.consume(TAR_BLOCK_BYTES);
  return { name: fields[1], size: parseInt(fields[2], 8), isFile: true };
}

async function readTarHeader(input: ByteStream): Promise<TarHeader> {
  const extensions: Buffer[] = [];
  const limit = input.position + MAX_EXTENSIONS_BYTES;
  let block = await input.read(TAR_BLOCK_BYTES);
  for (; EXTENSION_TYPES.includes(typeOf(block)); block = await input.read(TAR_BLOCK_BYTES)) {
    const size = parseInt(block.toString('latin1', SIZE_AT, SIZE_AT + 12), 8);
    if (!isTarHeader(block) || !(size >= 0)) throw corrupt('tar', 'bad header');
    if (input.position + size > limit) throw tooLarge('a tar header', MAX_EXTENSIONS_BYTES);
    // tar-stream would take the next member's content for that of an empty extension.
    if (size === 0) continue;
    const copy = Buffer.from(block);
    // tar-stream must see the same size, and does not know Solaris's type for pax records.
    copy.write(size.toString(8).padStart(12, '0'), SIZE_AT);
    if (typeOf(copy) === 'X') copy.write('x', TYPE_AT);
    extensions.push(withChecksum(copy));
    extensions.push(Buffer.from(await input.read(Math.ceil(size / TAR_BLOCK_BYTES) * TAR_BLOCK_BYTES)));
  }
  if (extensions.length > 0 && !isTarHeader(block)) {
    // An archive with no members may still have a global header.
    if (block.every((byte) => byte === 0)) return { name: '', size: 0, isFile: false };
    throw corrupt('tar', 'bad header');
  }

  const blocks = extensions.length === 0 ? block : Buffer.concat([...extensions, block]);
  // tar-stream refuses a checksum of signed bytes, so a second try has the standard one.
  const header = (await decode(blocks)) ?? (await decode(Buffer.concat([...extensions, withChecksum(block)])));
  if (!header || !Number.isSafeInteger(header.size) || header.size < 0) throw corrupt('tar', 'bad header');
  const records = header.pax ? blocks.toString('latin1') : '';
  const name = nameOf(header, records);
  const hasContent = header.type?.endsWith('file') ?? true;
  // Old programs store a link's or a folder's size, though no content follows. Only pax allows content for a hard link.
  const size = hasContent || (header.type === 'link' && header.pax) ? header.size : 0;
  // The oldest archives mark a folder by its closing slash alone.
  const isFile = hasContent && !GNU_NON_FILES.includes(typeOf(block)) && (size > 0 || !name.endsWith('/'));
  if (typeOf(block) === 'S') return { name, size, isFile, sparseMap: await readGnuSparseMap(block, input) };
  return { name, size, isFile, sparseMap: isFile && header.pax ? paxSparseMap(header.pax, records) : undefined };
}

function typeOf(block: Buffer): string {
  return String.fromCharCode(block[TYPE_AT]);
}

/**
 * Undefined if tar-stream refuses the blocks. It gets no content: it would keep chunks that are about to be overwritten,
 * and it cannot read on after a sparse member or junk.
 */
function decode(blocks: Buffer): Promise<Decoded | undefined> {
  return new Promise((resolve) => {
    extract({ filenameEncoding: 'latin1', allowUnknownFormat: true })
      .on('entry', resolve)
      .on('error', () => resolve(undefined))
      .write(blocks);
  });
}

/** Bytes that are not UTF-8 must survive, so names are decoded as Latin-1 first. tar-stream cannot do so for pax. */
function nameOf({ name, pax }: Decoded, records: string): string {
  const key = pax?.['GNU.sparse.name'] ? 'GNU.sparse.name' : 'path';
  const paxName = pax?.[key];
  if (paxName && !paxName.includes('\ufffd')) return paxName;
  const latin1 = paxName ? (new RegExp(`\\d ${key}=([^\n]*)`).exec(records)?.[1] ?? name) : name;
  return /[\x80-\xff]/.test(latin1) ? stringOf(Buffer.from(latin1, 'latin1')) : latin1;
}
