// Unpacks the small members of a zip many at a time. Each deflate stream is wrapped as a gzip member, with the checksum
// and size from the directory, so that one call of gunzip unpacks and verifies them all, in the thread pool.
import { gunzip } from 'node:zlib';
import type { ZipEntry } from '../spec.js';
import { DEFLATE, IS_ENCRYPTED } from './zip-member.js';

const BATCH_BYTES = 1 << 20;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);
const GZIP_TRAILER_BYTES = 8;

export function isBatchable({ flags, method, size, packedSize }: ZipEntry): boolean {
  return method === DEFLATE && !(flags & IS_ENCRYPTED) && packedSize > 0 && Math.max(size, packedSize) <= BATCH_BYTES;
}

/** Divides the entries into consecutive groups of about `BATCH_BYTES`. */
export function* batchesOf(entries: readonly ZipEntry[]): Generator<ZipEntry[]> {
  for (let first = 0, end = 0; end < entries.length; first = end) {
    for (let bytes = 0; bytes < BATCH_BYTES && end < entries.length; end++) {
      bytes += Math.max(entries[end].size, entries[end].packedSize);
    }
    yield entries.slice(first, end);
  }
}

/** The contents of the entries, joined. Undefined after any error: reading them one by one then finds the damaged one. */
export function inflateBatch(
  entries: readonly ZipEntry[],
  packedOf: (entry: ZipEntry) => Buffer,
): Promise<Buffer | undefined> {
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  // The spare bytes keep zlib from allocating a second buffer just to find the end.
  const options = { chunkSize: size + 64, maxOutputLength: size + 1 };
  return new Promise<Buffer | undefined>((resolve) => {
    if (entries.length === 0) resolve(undefined);
    else
      gunzip(asGzip(entries, packedOf), options, (_, content) =>
        resolve(content?.length === size ? content : undefined),
      );
  }).catch(() => undefined);
}

function asGzip(entries: readonly ZipEntry[], packedOf: (entry: ZipEntry) => Buffer): Buffer {
  const wrapping = GZIP_HEADER.length + GZIP_TRAILER_BYTES;
  const joined = Buffer.allocUnsafe(entries.reduce((sum, entry) => sum + entry.packedSize + wrapping, 0));
  let at = 0;
  for (const entry of entries) {
    joined.set(GZIP_HEADER, at);
    joined.set(packedOf(entry), (at += GZIP_HEADER.length));
    at = joined.writeUInt32LE(entry.crc, at + entry.packedSize);
    at = joined.writeUInt32LE(entry.size, at);
  }
  return joined;
}
