// A loose object is a file that holds one zlib stream: the type, a space, the size in decimal, a NUL, and the content.
import { constants, inflateSync } from 'node:zlib';
import type { Inflater } from './inflater.js';
import { damaged, type GitObject, inflateChunks, LARGE_BLOB_BYTES, type LargeBlob, type ObjectType } from './object.js';
import { PositionedFile } from './positioned-file.js';

const HEADER = /^(commit|tree|blob|tag) (\d{1,15})\0/;
/** Deflate shrinks data by this factor at best. */
const MAX_GROWTH = 1032;
/** A smaller file cannot hold a large blob. */
const SMALL_FILE_BYTES = LARGE_BLOB_BYTES / MAX_GROWTH;
/** Enough of the stream to unpack the header. */
const HEAD_BYTES = 1024;

interface Header {
  readonly type: ObjectType;
  readonly size: number;
  readonly length: number;
}

export function readLooseObject(path: string, inflater: Inflater): GitObject | LargeBlob {
  const file = new PositionedFile(path);
  try {
    const fileSize = file.size;
    const early = fileSize > SMALL_FILE_BYTES ? headerOf(inflateHead(file)) : undefined;
    if (early?.type === 'blob' && early.size >= LARGE_BLOB_BYTES) {
      return { size: early.size, chunks: () => inflateChunks(file.chunksFrom(0), early.size, early.length) };
    }
    const bytes = inflater.inflate({ file, start: 0 }, early ? early.length + early.size : MAX_GROWTH * fileSize);
    const { type, size, length } = headerOf(bytes);
    if (bytes.length !== length + size) throw damaged();
    return { type, bytes: bytes.subarray(length) };
  } finally {
    file.close();
  }
}

function inflateHead(file: PositionedFile): Buffer {
  const head = file.read(0, Buffer.allocUnsafe(HEAD_BYTES));
  try {
    return inflateSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    throw damaged();
  }
}

function headerOf(bytes: Buffer): Header {
  const header = HEADER.exec(bytes.toString('latin1', 0, 32));
  if (header === null) throw damaged();
  return { type: header[1] as ObjectType, size: Number(header[2]), length: header[0].length };
}
