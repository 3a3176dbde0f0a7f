// RPM packages: a lead of 96 bytes, a header of signatures, the package's header, and a compressed cpio archive.
import { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, unsupported } from '../unpack/errors.js';
import { COMPRESSIONS } from '../unpack/compressions.js';
import { SIGNATURE_BYTES, type Compression, type Member } from '../unpack/format.js';
import { cpioMembers } from './cpio.js';

const LEAD_BYTES = 96;
const HEADER_MAGIC = 0x8eade801;
const HEADER_START_BYTES = 16;
const INDEX_ENTRY_BYTES = 16;
const LZMA_DEFAULT_SETTINGS = '\x5d';
/** This form of cpio leaves the names and sizes of its members to the package's header. */
const STRIPPED_CPIO = '07070X';

export async function* rpmMembers(input: ByteStream): AsyncGenerator<Member> {
  await input.read(LEAD_BYTES);
  await skipHeader(input);
  await input.read(-input.position & 7);
  await skipHeader(input);
  const head = (await input.peek(SIGNATURE_BYTES)).toString('latin1', 0, SIGNATURE_BYTES);
  const format = head.startsWith(LZMA_DEFAULT_SETTINGS)
    ? COMPRESSIONS.lzma
    : Object.values<Compression>(COMPRESSIONS).find(({ signature }) => signature?.test(head));
  const payload = new ByteStream(format ? (await format.load())(input) : input.take());
  try {
    const magic = (await payload.peek(STRIPPED_CPIO.length)).toString('latin1', 0, STRIPPED_CPIO.length);
    if (magic === STRIPPED_CPIO) throw unsupported('the payload format of RPM 6 and of packages with 4 GiB files');
    yield* cpioMembers(payload);
  } finally {
    await payload.close();
  }
}

async function skipHeader(input: ByteStream): Promise<void> {
  const start = await input.read(HEADER_START_BYTES);
  if (start.readUInt32BE() !== HEADER_MAGIC) throw corrupt('rpm', 'bad header');
  await input.skipTo(input.position + INDEX_ENTRY_BYTES * start.readUInt32BE(8) + start.readUInt32BE(12));
}
