// The header at the end of a 7z file: tagged sections that describe the packed streams, the "folders" that unpack them,
// the files' slices of each folder's output, and the files' names. The header may itself be packed as a folder.
import type { Digest } from '../codecs/checksums.js';
import { Cursor } from './seven-zip-cursor.js';

const Tag = {
  end: 0x00,
  header: 0x01,
  archiveProperties: 0x02,
  mainStreams: 0x04,
  files: 0x05,
  packInfo: 0x06,
  unpackInfo: 0x07,
  slices: 0x08,
  size: 0x09,
  crc: 0x0a,
  folder: 0x0b,
  coderSizes: 0x0c,
  sliceCounts: 0x0d,
  hasNoStream: 0x0e,
  isEmptyFile: 0x0f,
  names: 0x11,
  packedHeader: 0x17,
};
const ID_LENGTH_MASK = 0x0f;
const HAS_STREAM_COUNTS = 0x10;
const HAS_SETTINGS = 0x20;

export interface Coder {
  /** In hexadecimal. */
  readonly id: string;
  readonly settings: Buffer;
  readonly outputSize: number;
}

export interface Folder {
  /** Where its packed stream lies, counted from the end of the file's first 32 bytes. */
  readonly offset: number;
  readonly packedSize: number;
  /** In the order of unpacking. */
  readonly coders: readonly Coder[];
  /** The files in its output. */
  readonly slices: readonly Digest[];
}

export interface SevenZipFile {
  readonly name: string;
  /** `content` takes the next slice. */
  readonly kind: 'content' | 'empty' | 'directory';
}

export interface Header {
  readonly folders: readonly Folder[];
  /** Undefined when the real header is the output of the first folder. */
  readonly files: readonly SevenZipFile[] | undefined;
}

/** A folder as it is first described. `order` lists the coders' indexes in the order of unpacking. */
interface Layout {
  readonly coders: readonly Omit<Coder, 'outputSize'>[];
  readonly order: readonly number[];
  readonly packedStreams: number;
}

export function parseHeader(bytes: Buffer): Header {
  const cursor = new Cursor(bytes);
  if (cursor.accept(Tag.packedHeader)) return { folders: parseStreams(cursor), files: undefined };
  cursor.expect(Tag.header);
  if (cursor.accept(Tag.archiveProperties)) parseProperties(cursor);
  const folders = cursor.accept(Tag.mainStreams) ? parseStreams(cursor) : [];
  return { folders, files: cursor.accept(Tag.files) ? parseFiles(cursor) : [] };
}

function parseStreams(cursor: Cursor): Folder[] {
  if (cursor.accept(Tag.end)) return [];
  const offsets = parsePackedOffsets(cursor);
  for (const tag of [Tag.unpackInfo, Tag.folder]) cursor.expect(tag);
  const count = cursor.count();
  cursor.expect(0);
  const layouts = cursor.list(count, () => parseLayout(cursor));
  cursor.expect(Tag.coderSizes);
  const chains = layouts.map(({ coders, order }) => {
    const sized = coders.map((coder) => ({ ...coder, outputSize: cursor.number() }));
    return order.map((index) => sized[index]);
  });
  const crcs = cursor.accept(Tag.crc) ? cursor.checksums(count) : [];
  cursor.expect(Tag.end);
  const wholes = chains.map((chain, index) => ({ size: chain[chain.length - 1].outputSize, crc: crcs[index] }));
  const slices = cursor.accept(Tag.slices) ? parseSlices(cursor, wholes) : wholes.map((whole) => [whole]);
  cursor.expect(Tag.end);

  let next = 0;
  return layouts.map(({ packedStreams }, index) => {
    const [offset, end] = [offsets[next], offsets[next + 1]];
    next += packedStreams;
    cursor.require(next < offsets.length);
    return { offset, packedSize: end - offset, coders: chains[index], slices: slices[index] };
  });
}

/** Where each packed stream starts, and where the last ends. */
function parsePackedOffsets(cursor: Cursor): number[] {
  cursor.expect(Tag.packInfo);
  const offsets = [cursor.number()];
  const count = cursor.count();
  cursor.expect(Tag.size);
  for (let index = 0; index < count; index++) offsets.push(offsets[index] + cursor.number());
  if (cursor.accept(Tag.crc)) cursor.checksums(count);
  cursor.expect(Tag.end);
  return offsets;
}

function parseLayout(cursor: Cursor): Layout {
  let inputs = 0;
  const coders = cursor.list(cursor.count(), () => {
    const flags = cursor.byte();
    const id = cursor.bytes(flags & ID_LENGTH_MASK).toString('hex');
    inputs += flags & HAS_STREAM_COUNTS ? cursor.count() : 1;
    if (flags & HAS_STREAM_COUNTS) cursor.require(cursor.number() === 1);
    return { id, settings: cursor.bytes(flags & HAS_SETTINGS ? cursor.number() : 0) };
  });
  cursor.require(coders.length > 0 && coders.length <= 64 && inputs >= coders.length);
  // Each bond feeds one coder's input from another's output. The output that feeds nothing is the folder's.
  const sources = new Map(cursor.list(coders.length - 1, () => [cursor.number(), cursor.number()]));
  const packedStreams = inputs - (coders.length - 1);
  if (packedStreams > 1) cursor.list(packedStreams, () => cursor.number());
  const bound = [...sources.values()];
  const order = [coders.findIndex((_, index) => !bound.includes(index))];
  // With several packed streams the coders form no chain, and the last of them is refused when the folder is read.
  while (packedStreams === 1 && order.length < coders.length) order.unshift(sources.get(order[0]) ?? -1);
  cursor.require(order.every((index) => index in coders));
  return { coders, order, packedStreams };
}

function parseSlices(cursor: Cursor, wholes: readonly Digest[]): Digest[][] {
  const hasCounts = cursor.accept(Tag.sliceCounts);
  const counts = wholes.map(() => (hasCounts ? cursor.count() : 1));
  cursor.accept(Tag.size);
  const sizes = wholes.map(({ size }, index) => {
    let left = size;
    return cursor.list(counts[index], (slice) => {
      const sliceSize = slice < counts[index] - 1 ? cursor.number() : left;
      cursor.require((left -= sliceSize) >= 0);
      return sliceSize;
    });
  });
  // A folder of one file does not repeat its CRC.
  const isKnown = (index: number): boolean => counts[index] === 1 && wholes[index].crc !== undefined;
  const missing = counts.reduce((sum, count, index) => sum + (isKnown(index) ? 0 : count), 0);
  const crcs = (cursor.accept(Tag.crc) ? cursor.checksums(missing) : []).values();
  cursor.expect(Tag.end);
  return sizes.map((list, index) =>
    isKnown(index) ? [wholes[index]] : list.map((size) => ({ size, crc: crcs.next().value })),
  );
}

function parseFiles(cursor: Cursor): SevenZipFile[] {
  const count = cursor.count();
  const properties = parseProperties(cursor);
  const hasNoStream = properties.get(Tag.hasNoStream)?.bits(count) ?? [];
  const isEmptyFile = (properties.get(Tag.isEmptyFile)?.bits(hasNoStream.filter(Boolean).length) ?? []).values();
  const names = properties.get(Tag.names)?.rest().toString('utf16le', 1).split('\0') ?? [];
  return cursor.list(count, (index) => {
    const name = (names[index] ?? '').replaceAll('\\', '/');
    if (!hasNoStream[index]) return { name, kind: 'content' };
    return { name, kind: isEmptyFile.next().value ? 'empty' : 'directory' };
  });
}

function parseProperties(cursor: Cursor): Map<number, Cursor> {
  const properties = new Map<number, Cursor>();
  while (!cursor.accept(Tag.end)) properties.set(cursor.number(), new Cursor(cursor.bytes(cursor.number())));
  return properties;
}
