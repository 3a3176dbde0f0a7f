// The names and compression methods of zip members, for both zip readers.
import { isUtf8 } from 'node:buffer';
import type Yauzl from 'yauzl';
import { stringOf } from '../../base/os-string.js';
import { loadPackage } from '../../package-files.js';
import { type Digest, verified } from '../codecs/checksums.js';
import { inflate } from '../codecs/zlib.js';
import { type ByteStream, type Chunks, decodeChunks } from '../unpack/byte-stream.js';
import { COMPRESSIONS } from '../unpack/compressions.js';
import { encrypted, unsupported } from '../unpack/errors.js';
import type { Compression } from '../unpack/format.js';
import type { NameDecoder } from './member-names.js';

export const LOCAL_HEADER = 0x04034b50;
export const LOCAL_HEADER_BYTES = 30;

export const IS_ENCRYPTED = 0x0001;
const HAS_UTF8_NAME = 0x0800;
const UNICODE_NAME_FIELD = 0x7075;

const STORED = 0;
export const DEFLATE = 8;
const DEFLATE64 = 9;
const LZMA = 14;
/** Methods whose members are complete files in a compression format. */
const STANDALONE_FORMATS = new Map<number, Compression>([
  [12, COMPRESSIONS.bzip2],
  [20, COMPRESSIONS.zstd],
  [93, COMPRESSIONS.zstd],
  [95, COMPRESSIONS.xz],
]);
const UNSUPPORTED_METHODS = new Map([
  [1, 'Shrink'],
  [6, 'Implode'],
  [98, 'PPMd'],
]);

export interface Packing {
  readonly flags: number;
  readonly method: number;
  /** Undefined when it comes only after the member. */
  readonly size?: number;
}

export function loadYauzl(): typeof Yauzl {
  return loadPackage('yauzl') as typeof Yauzl;
}

/** Many programs write UTF-8 without saying so, or say so wrongly, so the bytes decide and the flag is ignored. */
export function storedName(raw: Buffer, extraFields: Yauzl.ExtraField[]): string {
  if (!extraFields.some(({ id }) => id === UNICODE_NAME_FIELD)) return stringOf(raw);
  return loadYauzl().getFileNameLowLevel(isUtf8(raw) ? HAS_UTF8_NAME : 0, raw, extraFields, false);
}

/** Backslashes are replaced last, since that byte is also part of some East Asian characters. */
export function decodeName(stored: string, names: NameDecoder): string {
  return names.decode(stored, 'cp437').replaceAll('\\', '/');
}

export function unpackMember(packed: Chunks, packing: Packing, digest: Digest): Chunks {
  const content = decodeChunks(packed, (input) => decompress(input, packing));
  return verified(content, 'zip', digest);
}

async function* decompress(input: ByteStream, { flags, method, size }: Packing): AsyncGenerator<Buffer> {
  if (flags & IS_ENCRYPTED) throw encrypted();
  const format = STANDALONE_FORMATS.get(method);
  if (method === STORED) yield* input.take();
  else if (method === DEFLATE) yield* (await input.isAtEnd()) ? [] : inflate(input, 'zip', size);
  else if (method === DEFLATE64) yield* (await import('../codecs/deflate64.js')).inflate64(input);
  else if (method === LZMA) yield* decompressLzma(input, size);
  else if (format) yield* (await format.load())(input);
  else throw unsupported(`zip compression method ${UNSUPPORTED_METHODS.get(method) ?? method}`);
}

async function* decompressLzma(input: ByteStream, size = Infinity): AsyncGenerator<Buffer> {
  const { decodeLzma } = await import('../codecs/lzma.js');
  const settingsSize = (await input.read(4)).readUInt16LE(2);
  yield* decodeLzma(input, Buffer.from(await input.read(settingsSize)), size);
}
