// Tar, in its ustar, GNU, pax and V7 forms: blocks of 512 bytes, a header block before each member.
import { dirname, join } from 'node:path';
import { stringOf } from '../../base/os-string.js';
import { loadPackage, resolvePackage } from '../../package-files.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/faults.js';
import type { Member } from '../unpack/formats.js';

interface Header {
  readonly name: string;
  readonly size: number;
  readonly type: string | null;
}

interface HeaderCodec {
  /** Null for a block of zeros. */
  decode(block: Buffer, nameEncoding: BufferEncoding, allowsV7: boolean): Header | null;
  decodeLongPath(bytes: Buffer, nameEncoding: BufferEncoding): string;
  decodePax(bytes: Buffer): Record<string, string | undefined>;
}

/** What the headers before a member say in place of its own. */
interface Overrides {
  name?: string;
  size?: number;
}

const BLOCK_BYTES = 512;
const LONG_HEADER_LIMIT = 4 << 20;
const TYPE_AT = 156;
/** GNU's types for a folder's listing and a volume's label. POSIX has any other unknown type read as a file. */
const GNU_NON_FILES = Buffer.from('DV');
const GNU_SPARSE = 'S'.charCodeAt(0);

// Only tar-stream's header codec is used, which is why its version is pinned. Its streams cost more for each member
// than searching the member does, and they hold on to chunks that are only lent.
const codec = loadPackage(join(dirname(resolvePackage('tar-stream/package')), 'headers.js')) as HeaderCodec;

export async function* tarMembers(input: ByteStream): AsyncGenerator<Member> {
  let overrides: Overrides = {};
  // Reading on past the zeros that end an archive also finds the members of one that was appended to it.
  for (;;) {
    const block = input.takeWhole(BLOCK_BYTES) ?? ((await input.isAtEnd()) ? undefined : await input.read(BLOCK_BYTES));
    if (block === undefined) return;
    const header = decodeHeader(block);
    if (header === null) continue;
    const isFile = header.type === null ? !GNU_NON_FILES.includes(block[TYPE_AT]) : header.type.endsWith('file');
    if (block[TYPE_AT] === GNU_SPARSE && block[482] !== 0) while ((await input.read(BLOCK_BYTES))[504] !== 0);
    const size = header.type === 'directory' ? 0 : ((isFile ? overrides.size : undefined) ?? header.size);
    if (!Number.isSafeInteger(size) || size < 0) throw corrupt('tar', 'bad header');
    const end = input.position + Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;

    const name = overrides.name ?? nameOf(header.name);
    // The oldest archives mark a folder by its closing slash alone.
    if (isFile && (size > 0 || !name.endsWith('/')))
      yield { name, size, content: input.takeWhole(size) ?? input.take(size) };
    if (header.type === 'pax-header' || header.type === 'gnu-long-path') {
      overrides = { ...overrides, ...(await readOverrides(input, header)) };
    } else if (header.type !== 'gnu-long-link-path') {
      overrides = {};
    }
    if (!input.takeWhole(end - input.position)) await input.skipTo(end);
  }
}

function decodeHeader(block: Buffer): Header | null {
  try {
    return codec.decode(block, 'latin1', true);
  } catch {
    throw corrupt('tar', 'bad header');
  }
}

async function readOverrides(input: ByteStream, header: Header): Promise<Overrides> {
  if (header.size > LONG_HEADER_LIMIT) throw tooLarge('a tar header', LONG_HEADER_LIMIT);
  const bytes = await input.read(header.size);
  if (header.type === 'gnu-long-path') return { name: nameOf(codec.decodeLongPath(bytes, 'latin1')) };
  const { path, size, 'GNU.sparse.name': name = path } = codec.decodePax(bytes);
  return { ...(name && { name }), ...(size && { size: Number(size) }) };
}

/** Names are decoded as Latin-1 first, so that bytes which are not UTF-8 survive. */
function nameOf(latin1: string): string {
  return /[\x80-\xff]/.test(latin1) ? stringOf(Buffer.from(latin1, 'latin1')) : latin1;
}
