// This folder is the index as it is stored. docs/index.md specifies the format, which later releases must still read.
//
// Each file has a filter, in which its grams set bits (grams.ts), and a record that says which file that was
// (records.ts). This module lays them out as a header, blocks of filters and a directory; index-file.ts reads them.
// A second file holds the names in each folder (listings.ts).
import { InputError } from '../../base/errors.js';
import { crc32 } from '../../input/codecs/checksums.js';
import { RECORD_BYTES } from './records.js';

/** The index is a folder of this name. A file of this name is an index that has only the filters. */
export const INDEX_NAME = '.ugrep-index';
export const [FILTERS_NAME, LISTINGS_NAME] = ['filters', 'listings'];
/** Goes up with any change that would mislead an earlier release. A new kind of gram needs only a flag in the records. */
const VERSION = 1;
const MAGIC = 'ugrepidx';
export const HEADER_BYTES = 40;
const CHECKSUM_AT = HEADER_BYTES - 4;
/** Each has a checksum of its own, so that a search can trust the few that it reads. */
export const PAGE_BYTES = 4096;
export const MIN_FILTER_SIZE = 32;
/** The size of the largest block too. */
export const MAX_FILTER_SIZE = 4 << 20;

/** What an index was made with. */
export interface IndexOptions {
  /** From 0 to 9. */
  readonly accuracy: number;
  readonly archiveDepth: number;
  readonly omitsBinary: boolean;
}

/** Filters of one size, interleaved: row `n` holds byte `n` of each, so that one read answers for them all. */
export interface Block {
  readonly filterBytes: number;
  readonly count: number;
  /** The checksums of its pages. */
  readonly checksums: Buffer;
}

export interface Directory {
  readonly indexOptions: IndexOptions;
  readonly blocks: readonly Block[];
  /** One for each filter, in the order of the blocks. */
  readonly records: Buffer;
}

export function damaged(): InputError {
  return new InputError('the index is damaged');
}

/** Of the page that starts there. */
export function checksumAt(pages: Buffer, start: number): number {
  return crc32(pages.subarray(start, start + PAGE_BYTES));
}

export function checksumsOf(pages: Buffer): Buffer {
  const length = Math.ceil(pages.length / PAGE_BYTES);
  return packed(Array.from({ length }, (_, page) => checksumAt(pages, page * PAGE_BYTES)));
}

function packed(numbers: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * numbers.length);
  numbers.forEach((number, index) => bytes.writeUInt32LE(number, 4 * index));
  return bytes;
}

/** The bytes before the blocks, and those after them. */
export function encodeDirectory({ indexOptions, blocks, records }: Directory): { header: Buffer; directory: Buffer } {
  const table = blocks.flatMap(({ filterBytes, count, checksums }) => [packed([filterBytes, count]), checksums]);
  const directory = Buffer.concat([records, ...table]);
  const options = [indexOptions.accuracy, indexOptions.archiveDepth, Number(indexOptions.omitsBinary)];
  const sizes = [records.length / RECORD_BYTES, blocks.length, directory.length];
  const start = Buffer.concat([Buffer.from(MAGIC), packed([VERSION, ...options, ...sizes])]);
  return { header: Buffer.concat([start, packed([crc32(directory, crc32(start))])]), directory };
}

/** Reads the header and the directory of a file of `size` bytes. Throws an `InputError` unless all is in order. */
export function decodeDirectory(read: (position: number, length: number) => Buffer, size: number): Directory {
  const header = read(0, HEADER_BYTES);
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, MAGIC.length) !== MAGIC) throw damaged();
  const fields = Array.from({ length: 7 }, (_, index) => header.readUInt32LE(MAGIC.length + 4 * index));
  const [version, accuracy, archiveDepth, omitsBinary, recordCount, blockCount, length] = fields;
  if (version !== VERSION)
    throw new InputError(`the index has version ${version}, and this program reads version ${VERSION}`);
  if (length > size - HEADER_BYTES || length < recordCount * RECORD_BYTES || length >= 2 ** 31) throw damaged();
  const directory = read(size - length, length);
  if (crc32(directory, crc32(header.subarray(0, CHECKSUM_AT))) !== header.readUInt32LE(CHECKSUM_AT)) throw damaged();

  const blocks = decodeBlocks(directory.subarray(recordCount * RECORD_BYTES), blockCount);
  const total = (measure: (block: Block) => number): number => blocks.reduce((sum, block) => sum + measure(block), 0);
  if (total((block) => block.count) !== recordCount) throw damaged();
  if (HEADER_BYTES + total((block) => block.count * block.filterBytes) + length !== size) throw damaged();
  const indexOptions = { accuracy, archiveDepth, omitsBinary: omitsBinary !== 0 };
  return { indexOptions, blocks, records: directory.subarray(0, recordCount * RECORD_BYTES) };
}

function decodeBlocks(table: Buffer, blockCount: number): Block[] {
  let at = 0;
  const take = (length: number): Buffer => {
    if (at + length > table.length) throw damaged();
    return table.subarray(at, (at += length));
  };
  const blocks: Block[] = [];
  while (blocks.length < blockCount) {
    const [filterBytes, count] = [take(4).readUInt32LE(), take(4).readUInt32LE()];
    const isPowerOfTwo = (filterBytes & (filterBytes - 1)) === 0;
    if (!isPowerOfTwo || filterBytes < MIN_FILTER_SIZE || count === 0 || count * filterBytes > MAX_FILTER_SIZE)
      throw damaged();
    blocks.push({ filterBytes, count, checksums: take(4 * Math.ceil((count * filterBytes) / PAGE_BYTES)) });
  }
  return blocks;
}
