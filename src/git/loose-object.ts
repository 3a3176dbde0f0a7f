// A loose object is a file that holds one zlib stream: the type, a space, the size in decimal, a NUL, and the content.
import { constants, type ZlibOptions } from 'node:zlib';
import { damaged, type GitObject, inflate, inflateChunks, LARGE_BLOB_BYTES, type LargeBlob } from './object.js';
import { PositionedFile } from './positioned-file.js';

const HEADER = /^(commit|tree|blob|tag) (\d{1,15})\0/;
/** Deflate shrinks data by this factor at best. */
const MAX_GROWTH = 1032;
/** A smaller file cannot hold a large blob. */
const SMALL_FILE_BYTES = LARGE_BLOB_BYTES / MAX_GROWTH;
/** Enough of the stream to unpack the header. */
const HEAD_BYTES = 1024;
const UNFINISHED = { finishFlush: constants.Z_SYNC_FLUSH };

export function readLooseObject(path: string): GitObject | LargeBlob {
  const file = new PositionedFile(path);
  try {
    const unpack = (length: number, options: ZlibOptions): Buffer => {
      const bytes = inflate(file.read(0, Buffer.allocUnsafe(length)), options);
      if (bytes === undefined) throw damaged();
      return bytes;
    };
    const fileSize = file.size;
    const early = fileSize > SMALL_FILE_BYTES ? headerOf(unpack(HEAD_BYTES, UNFINISHED)) : undefined;
    if (early?.type === 'blob' && early.size >= LARGE_BLOB_BYTES) {
      return { size: early.size, chunks: () => inflateChunks(path, 0, early.size, early.length) };
    }
    const bytes = unpack(fileSize, { maxOutputLength: early && early.length + early.size });
    const { type, size, length } = headerOf(bytes);
    if (bytes.length !== length + size) throw damaged();
    return { type, bytes: bytes.subarray(length) };
  } finally {
    file.close();
  }
}

function headerOf(bytes: Buffer): { type: GitObject['type']; size: number; length: number } {
  const header = HEADER.exec(bytes.toString('latin1', 0, 32));
  if (header === null) throw damaged();
  return { type: header[1] as GitObject['type'], size: Number(header[2]), length: header[0].length };
}
