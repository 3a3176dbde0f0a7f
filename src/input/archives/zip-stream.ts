// Reads a zip from the front, by the header before each member. This is used for a zip in a pipe or in another archive,
// whatever its size, and for one whose directory was cut off.
import type Yauzl from 'yauzl';
import type { SizeAndCrc } from '../codecs/checksums.js';
import type { ZipEntry } from '../spec.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { Member } from '../unpack/format.js';
import type { NameDecoder } from './member-names.js';
import { DIRECTORY_END, DIRECTORY_END_BYTES } from './zip-locate.js';
import { decodeName, loadYauzl, LOCAL_HEADER, LOCAL_HEADER_BYTES, storedName, unpackMember } from './zip-member.js';

const DIRECTORY_HEADER = 0x02014b50;
const HAS_DATA_DESCRIPTOR = 0x0008;
const ZIP64_FIELD = 1;
const IN_ZIP64_FIELD = 0xffffffff;

/** A data descriptor holds the CRC and the two sizes, of four or eight bytes each, and mostly has a signature in front. */
const DATA_DESCRIPTOR = 0x08074b50;
const DESCRIPTOR_FORMS = [4, 8].flatMap((width) =>
  [4, 0].map((signatureBytes) => ({ width, signatureBytes, length: signatureBytes + 4 + 2 * width })),
);
/** Enough for the longest data descriptor and the signature of the header after it. */
const LOOKAHEAD = 28;

export async function* streamedZipMembers(input: ByteStream, names: NameDecoder): AsyncGenerator<Member> {
  // A zip that was meant to span disks starts with a mark of its own.
  if (/^PK(\x07\x08|00)/.test((await input.peek(4)).toString('latin1', 0, 4))) input.consume(4);
  for (;;) {
    const next = await input.require(4);
    if (next.readUInt32LE() !== LOCAL_HEADER && !(await skipDirectory(input))) return;
    const { name, flags, method, size, crc, packedSize } = await readHeader(input, names);
    const body = flags & HAS_DATA_DESCRIPTOR ? new UnsizedContent(input) : undefined;
    const end = input.position + packedSize;
    const content = body
      ? unpackMember(body.chunks(), { flags, method }, () => body.finish())
      : unpackMember(input.take(packedSize), { flags, method, size }, { size, crc });
    if (!name.endsWith('/')) yield { name, size: body ? undefined : size, content };
    await (body?.finish() ?? input.skipTo(end));
  }
}

async function readHeader(input: ByteStream, names: NameDecoder): Promise<Omit<ZipEntry, 'headerOffset'>> {
  const header = Buffer.from(await input.read(LOCAL_HEADER_BYTES));
  const rawName = Buffer.from(await input.read(header.readUInt16LE(26)));
  const extraFields = parseExtraFields(await input.read(header.readUInt16LE(28)));
  const zip64 = extraFields.find(({ id, data }) => id === ZIP64_FIELD && data.length >= 16)?.data;
  const sizeAt = (narrow: number, wide: number): number =>
    zip64 && header.readUInt32LE(narrow) === IN_ZIP64_FIELD
      ? Number(zip64.readBigUInt64LE(wide))
      : header.readUInt32LE(narrow);
  const name = storedName(rawName, extraFields);
  names.sample(name);
  return {
    name: decodeName(name, names),
    flags: header.readUInt16LE(6),
    method: header.readUInt16LE(8),
    crc: header.readUInt32LE(14),
    size: sizeAt(22, 0),
    packedSize: sizeAt(18, 8),
  };
}

/** Some programs pad this space with bytes that are no fields. */
function parseExtraFields(bytes: Buffer): Yauzl.ExtraField[] {
  try {
    return loadYauzl().parseExtraFields(bytes);
  } catch {
    return [];
  }
}

/**
 * Moves past the directory, to tell a whole zip from one that was cut, or whose members do not follow one another.
 * Returns whether another zip follows.
 */
async function skipDirectory(input: ByteStream): Promise<boolean> {
  let hasEnd = false;
  let bytes = await input.peek(DIRECTORY_END_BYTES);
  // An Android package has its signatures between the members and the directory.
  const isBroken = bytes.length >= 8 && bytes.toString('latin1', 0, 2) !== 'PK' && bytes.readUInt32LE(4) !== 0;
  if (isBroken) throw corrupt('zip', 'bad header');
  for (; bytes.length >= DIRECTORY_END_BYTES; bytes = await input.peek(DIRECTORY_END_BYTES)) {
    const lastStart = bytes.length - DIRECTORY_END_BYTES;
    const at = bytes.indexOf(DIRECTORY_END, 0, 'latin1');
    if (at < 0 || at > lastStart) {
      input.consume(lastStart + 1);
      continue;
    }
    hasEnd = true;
    const commentBytes = bytes.readUInt16LE(at + 20);
    input.consume(at + DIRECTORY_END_BYTES);
    const next = await input.peek(commentBytes + 4);
    if (next.length < commentBytes + 4 || next.readUInt32LE(commentBytes) !== LOCAL_HEADER) continue;
    input.consume(commentBytes);
    return true;
  }
  if (!hasEnd) throw input.truncationError();
  return false;
}

/**
 * A member whose sizes come after it. It ends at the first data descriptor that stands before a header and gives the right
 * number of bytes, which works whatever the compression is.
 */
class UnsizedContent {
  /** Set once the data descriptor has been found. */
  #digest: SizeAndCrc | undefined;
  readonly #input: ByteStream;
  readonly #start: number;
  #descriptorEnd = 0;

  constructor(input: ByteStream) {
    this.#input = input;
    this.#start = input.position;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    while (this.#digest === undefined) yield await this.#next();
  }

  /** Moves past the data descriptor, and returns its size and CRC. */
  async finish(): Promise<SizeAndCrc> {
    while (this.#digest === undefined) await this.#next();
    await this.#input.skipTo(this.#descriptorEnd);
    return this.#digest;
  }

  async #next(): Promise<Buffer> {
    const bytes = await this.#input.peek(2 * LOOKAHEAD);
    if (bytes.length === 0) throw this.#input.truncationError();
    const length = this.#findDescriptor(bytes) ?? bytes.length - (bytes.length < 2 * LOOKAHEAD ? 0 : LOOKAHEAD);
    this.#input.consume(length);
    return bytes.subarray(0, length);
  }

  #findDescriptor(bytes: Buffer): number | undefined {
    const before = this.#input.position - this.#start;
    for (let end = bytes.indexOf('PK'); end >= 0 && end + 4 <= bytes.length; end = bytes.indexOf('PK', end + 2)) {
      const signature = bytes.readUInt32LE(end);
      if (signature !== LOCAL_HEADER && signature !== DIRECTORY_HEADER) continue;
      for (const { width, signatureBytes, length } of DESCRIPTOR_FORMS) {
        const start = end - length;
        const sizeAt = (at: number): number => bytes.readUIntLE(at, Math.min(width, 6));
        if (start < 0 || (signatureBytes && bytes.readUInt32LE(start) !== DATA_DESCRIPTOR)) continue;
        if (sizeAt(end - 2 * width) !== before + start) continue;
        this.#digest = { crc: bytes.readUInt32LE(start + signatureBytes), size: sizeAt(end - width) };
        this.#descriptorEnd = this.#input.position + end;
        return start;
      }
    }
    return undefined;
  }
}
