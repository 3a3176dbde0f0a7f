// The .xz container: streams, each a header, blocks, an index and a footer. A block is LZMA2 with a check after it.
import { createHash } from 'node:crypto';
import type { ByteStream, Chunks } from '../unpack/byte-stream.js';
import { corrupt, unsupported, wrongMagic } from '../unpack/errors.js';
import { crc32 } from './checksums.js';
import { decodeLzma2 } from './lzma.js';
import { arm64Branches, delta, undoPreprocessor, x86Branches } from './preprocessors.js';
import { Workspace } from './workspace.js';

const MAGIC = Buffer.from('\xfd7zXZ\0', 'latin1');
const STREAM_HEADER_BYTES = 12;
const FOOTER_BYTES = 12;
const CRC_BYTES = 4;
const HAS_PACKED_SIZE = 0x40;
const HAS_SIZE = 0x80;

const CRC64_TABLE_BYTES = 16 << 10;
const CRC64_STEP_BYTES = 64 << 10;

const DELTA = 0x03;
const X86 = 0x04;
const ARM64 = 0x0a;
const LZMA2 = 0x21;

interface Filter {
  readonly id: number;
  readonly settings: Buffer;
}

interface Check {
  update(bytes: Buffer): unknown;
  digest(): Buffer;
}

const CHECKS = new Map<number, () => Check>([
  [0, () => ({ update: () => undefined, digest: () => Buffer.alloc(0) })],
  [1, createCrc32],
  [4, createCrc64],
  [10, () => createHash('sha256')],
]);

export async function* unxz(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    if (!(await input.read(MAGIC.length)).equals(MAGIC)) throw wrongMagic('xz', input.position - MAGIC.length);
    const start = input.position - MAGIC.length;
    const createCheck = CHECKS.get((await input.read(STREAM_HEADER_BYTES - MAGIC.length))[1]);
    if (createCheck === undefined) throw corrupt('xz', 'unknown kind of checksum');
    for (let [words] = await input.read(1); words !== 0; [words] = await input.read(1)) {
      const check = createCheck();
      for await (const chunk of decodeBlock(input, parseBlockHeader(words, await input.read(4 * words + 3)))) {
        check.update(chunk);
        yield chunk;
      }
      await align(input, start);
      const digest = check.digest();
      if (!digest.equals(await input.read(digest.length))) throw corrupt('xz', 'wrong checksum');
    }
    await skipIndex(input, start);
  } while (await input.skipPadding());
}

/** `header` is what follows its first byte, `words`. */
function parseBlockHeader(words: number, header: Buffer): Filter[] {
  const fields = Buffer.from(header.subarray(0, -CRC_BYTES));
  if (crc32(fields, crc32(Buffer.of(words))) !== header.readUInt32LE(fields.length)) throw corrupt('xz', 'bad header');
  const [flags] = fields;
  let at = 1;
  if (flags & HAS_PACKED_SIZE) while (fields[at++] >= 0x80);
  if (flags & HAS_SIZE) while (fields[at++] >= 0x80);
  // Every filter in use has an identifier and a size of one byte each.
  return Array.from({ length: (flags & 3) + 1 }, () => {
    const [id, size = 0] = fields.subarray(at);
    at += 2 + size;
    return { id, settings: fields.subarray(at - size, at) };
  });
}

/** The filters are listed in the order of packing, so the last comes first. */
function decodeBlock(input: ByteStream, [{ id, settings }, ...inner]: Filter[]): Chunks {
  if (inner.length === 0 && id === LZMA2 && settings.length === 1) return decodeLzma2(input, settings[0]);
  if (inner.length === 0) throw corrupt('xz', 'bad header');
  if (id === DELTA) return undoPreprocessor(decodeBlock(input, inner), delta(settings[0] + 1));
  if (id === X86 && settings.length === 0) return undoPreprocessor(decodeBlock(input, inner), x86Branches());
  if (id === ARM64 && settings.length === 0) return undoPreprocessor(decodeBlock(input, inner), arm64Branches());
  throw unsupported(`xz filter ${id}`);
}

/** The index lists two sizes for each block, which only seeking needs. */
async function skipIndex(input: ByteStream, start: number): Promise<void> {
  for (let left = 2 * (await readNumber(input)); left > 0; left--) await readNumber(input);
  await align(input, start);
  const footer = (await input.read(CRC_BYTES + FOOTER_BYTES)).toString('latin1');
  if (!footer.endsWith('YZ')) throw corrupt('xz', 'bad index');
}

async function readNumber(input: ByteStream): Promise<number> {
  for (let value = 0, scale = 1; scale < 2 ** 63; scale *= 0x80) {
    const [byte] = await input.read(1);
    value += (byte & 0x7f) * scale;
    if (byte < 0x80) return value;
  }
  throw corrupt('xz', 'bad index');
}

async function align(input: ByteStream, start: number): Promise<void> {
  await input.read((start - input.position) & 3);
}

function createCrc32(): Check {
  const value = Buffer.alloc(CRC_BYTES);
  return { update: (bytes) => value.writeUInt32LE(crc32(bytes, value.readUInt32LE())), digest: () => value };
}

let crc64Workspace: Workspace | undefined;

function createCrc64(): Check {
  const isNew = crc64Workspace === undefined;
  const { loops, bytes, start: table } = (crc64Workspace ??= new Workspace(CRC64_TABLE_BYTES + CRC64_STEP_BYTES));
  const copy = table + CRC64_TABLE_BYTES;
  if (isNew) loops.prepareCrc64(table);
  let crc = -1n;
  return {
    update(chunk) {
      for (let at = 0; at < chunk.length; at += CRC64_STEP_BYTES) {
        crc = loops.updateCrc64(table, crc, copy, copy + chunk.copy(bytes, copy, at, at + CRC64_STEP_BYTES));
      }
    },
    digest: () => Buffer.from(BigInt64Array.of(~crc).buffer),
  };
}
