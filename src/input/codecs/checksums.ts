import zlib from 'node:zlib';
import { loadPackage } from '../../package-files.js';
import type { Chunks } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';

/** Continues from `value`, the CRC-32 of the bytes before. */
export function crc32(bytes: Buffer, value = 0): number {
  // An empty buffer may have no address, which makes zlib start over.
  if (bytes.length === 0) return value;
  // Node has had its own, which is far faster, since 20.15.
  return zlib.crc32?.(bytes, value) ?? (loadPackage('crc-32') as typeof import('crc-32')).buf(bytes, value) >>> 0;
}

/** What an archive records about a member's content, to verify it. */
export interface SizeAndCrc {
  readonly size: number;
  readonly crc: number | undefined;
}

/** A function if they are stored after the content. */
export type Digest = SizeAndCrc | (() => Promise<SizeAndCrc>);

/** Yields the chunks, then checks their size and CRC. */
export async function* verified(chunks: Chunks, format: string, expected: Digest): AsyncGenerator<Buffer> {
  let size = 0;
  let crc = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    crc = crc32(chunk, crc);
    yield chunk;
  }
  const digest = typeof expected === 'function' ? await expected() : expected;
  // Gzip keeps only 32 bits of a size.
  if (size >>> 0 !== digest.size >>> 0) throw corrupt(format, 'wrong size');
  if (crc !== (digest.crc ?? crc)) throw corrupt(format, 'wrong checksum');
}
