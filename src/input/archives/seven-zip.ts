// 7z archives. Their files are packed together in "folders", each of which is unpacked as one stream.
import { InputError } from '../../base/errors.js';
import { crc32, type SizeAndCrc, verified } from '../codecs/checksums.js';
import { inflate64 } from '../codecs/deflate64.js';
import { decodeLzma, decodeLzma2 } from '../codecs/lzma.js';
import { arm64Branches, delta, undoPreprocessor, x86Branches } from '../codecs/preprocessors.js';
import { inflate } from '../codecs/zlib.js';
import { ByteStream, type Chunks, collect, decodeChunks } from '../unpack/byte-stream.js';
import { COMPRESSIONS } from '../unpack/compressions.js';
import { corrupt, encrypted, unsupported } from '../unpack/errors.js';
import type { ArchiveContext, Compression, Member, RandomAccess } from '../unpack/format.js';
import { memoryAccess, readExactly, readRange } from '../unpack/random-access.js';
import { type Coder, type Folder, type Header, parseHeader } from './seven-zip-header.js';

const START_BYTES = 32;
const MAX_HEADER_BYTES = 256 << 20;
const AES = '06f10701';

type Method = (input: ByteStream, coder: Coder) => Chunks;

const METHODS = new Map<string, Method>([
  ['00', (input) => input.take()],
  ['03', (input, { settings }) => undoPreprocessor(input.take(), delta(settings[0] + 1))],
  ['0a', (input) => undoPreprocessor(input.take(), arm64Branches())],
  ['21', (input, { settings, outputSize }) => decodeLzma2(input, settings[0], outputSize)],
  ['030101', (input, { settings, outputSize }) => decodeLzma(input, settings, outputSize)],
  ['03030103', (input) => undoPreprocessor(input.take(), x86Branches())],
  ['040108', (input, { outputSize }) => inflate(input, '7z', outputSize)],
  ['040109', inflate64],
  ['040202', standaloneFormat(COMPRESSIONS.bzip2)],
  ['04f71101', standaloneFormat(COMPRESSIONS.zstd)],
  ['04f71104', standaloneFormat(COMPRESSIONS.lz4)],
]);
const UNSUPPORTED_METHODS = new Map([
  ['030401', 'PPMd'],
  ['0303011b', 'BCJ2'],
]);

export async function* sevenZipMembers(input: ByteStream, context: ArchiveContext): AsyncGenerator<Member> {
  const file = context.file ?? (await memoryAccess(input, 'a 7z archive'));
  const { folders, files = [] } = await readHeader(file);
  const contents = readSubstreams(file, folders);
  try {
    for (const { name, kind } of files) {
      if (kind === 'empty') yield { name, size: 0, content: [] };
      if (kind !== 'content') continue;
      const { value } = await contents.next();
      if (value === undefined) throw corrupt('7z', 'bad header');
      yield { name, ...value };
    }
  } finally {
    await contents.return(undefined);
  }
}

async function readHeader(file: RandomAccess): Promise<Header> {
  const start = readExactly(file, 0, START_BYTES);
  if (crc32(start.subarray(12)) !== start.readUInt32LE(8)) throw corrupt('7z', 'bad header');
  const [offset, size] = [12, 20].map((at) => Number(start.readBigUInt64LE(at)));
  if (size === 0) return { folders: [], files: [] };
  const stored = readRange(file, START_BYTES + offset, size);
  const header = await parseVerified(stored, { size, crc: start.readUInt32LE(28) });
  if (header.files !== undefined) return header;
  const [folder] = header.folders;
  if (folder?.substreams.length !== 1) throw corrupt('7z', 'bad header');
  const unpacked = await parseVerified(unpackFolder(file, folder), folder.substreams[0]);
  if (unpacked.files === undefined) throw corrupt('7z', 'bad header');
  return unpacked;
}

async function parseVerified(chunks: Chunks, digest: SizeAndCrc): Promise<Header> {
  return parseHeader(await collect(verified(chunks, '7z', digest), MAX_HEADER_BYTES, 'the 7z header'));
}

/** Nothing is unpacked until a substream is read, and then only as far as that substream. */
async function* readSubstreams(
  file: RandomAccess,
  folders: readonly Folder[],
): AsyncGenerator<Omit<Member, 'name'>, undefined> {
  for (const folder of folders) {
    const output = new ByteStream(unpackFolder(file, folder));
    let start = 0;
    try {
      for (const substream of folder.substreams) {
        yield {
          size: substream.size,
          content: verified(readSubstream(output, start, substream.size), '7z', substream),
        };
        start += substream.size;
      }
    } finally {
      await output.close();
    }
  }
}

async function* readSubstream(output: ByteStream, start: number, size: number): AsyncGenerator<Buffer> {
  try {
    await output.skipTo(start);
    yield* output.take(size);
  } catch (error) {
    // One error object is reported only once. A copy makes sure that every affected file is named.
    throw error instanceof InputError ? new InputError(error.message) : error;
  }
}

async function* unpackFolder(file: RandomAccess, folder: Folder): AsyncGenerator<Buffer> {
  if (folder.coders.some(({ id }) => id === AES)) throw encrypted();
  let chunks: Chunks = readRange(file, START_BYTES + folder.offset, folder.packedSize);
  for (const coder of folder.coders) {
    const method = METHODS.get(coder.id);
    if (method === undefined) throw unsupported(`7z method ${UNSUPPORTED_METHODS.get(coder.id) ?? coder.id}`);
    chunks = decodeChunks(chunks, (input) => method(input, coder));
  }
  yield* chunks;
}

function standaloneFormat(format: Compression): Method {
  return async function* (input) {
    yield* (await format.load())(input);
  };
}
