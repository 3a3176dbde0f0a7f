// The header at the end of a 7z file: tagged sections that describe the packed streams, the "folders" that unpack them,
// the files' substreams of each folder's output, and the files' names. The header may itself be packed as a folder.
import type { SizeAndCrc } from '../codecs/checksums.js';
import { corrupt } from '../unpack/errors.js';

const Tag = {
  end: 0x00,
  header: 0x01,
  archiveProperties: 0x02,
  mainStreams: 0x04,
  files: 0x05,
  packInfo: 0x06,
  unpackInfo: 0x07,
  substreams: 0x08,
  size: 0x09,
  crc: 0x0a,
  folder: 0x0b,
  coderSizes: 0x0c,
  substreamCounts: 0x0d,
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
  readonly substreams: readonly SizeAndCrc[];
}

export interface SevenZipFile {
  readonly name: string;
  /** `content` takes the next substream. */
  readonly kind: 'content' | 'empty' | 'directory';
}

export interface Header {
  readonly folders: readonly Folder[];
  /** Undefined when the real header is the output of the first folder. */
  readonly files: readonly SevenZipFile[] | undefined;
}

/** A folder's coders, before their sizes are known. `order` lists the coders' indexes in the order of unpacking. */
interface FolderLayout {
  readonly coders: readonly Omit<Coder, 'outputSize'>[];
  readonly order: readonly number[];
  readonly packedStreams: number;
}

export function parseHeader(bytes: Buffer): Header {
  const reader = new ValueReader(bytes);
  if (reader.accept(Tag.packedHeader)) return { folders: parseStreams(reader), files: undefined };
  reader.expect(Tag.header);
  if (reader.accept(Tag.archiveProperties)) parseProperties(reader);
  const folders = reader.accept(Tag.mainStreams) ? parseStreams(reader) : [];
  return { folders, files: reader.accept(Tag.files) ? parseFiles(reader) : [] };
}

function parseStreams(reader: ValueReader): Folder[] {
  if (reader.accept(Tag.end)) return [];
  const offsets = parsePackedOffsets(reader);
  for (const tag of [Tag.unpackInfo, Tag.folder]) reader.expect(tag);
  const count = reader.count();
  reader.expect(0);
  const layouts = reader.list(count, () => parseLayout(reader));
  reader.expect(Tag.coderSizes);
  const chains = layouts.map(({ coders, order }) => {
    const sized = coders.map((coder) => ({ ...coder, outputSize: reader.number() }));
    return order.map((index) => sized[index]);
  });
  const crcs = reader.accept(Tag.crc) ? reader.checksums(count) : [];
  reader.expect(Tag.end);
  const outputs = chains.map((chain, index) => ({ size: chain[chain.length - 1].outputSize, crc: crcs[index] }));
  const substreams = reader.accept(Tag.substreams) ? parseSubstreams(reader, outputs) : outputs.map((whole) => [whole]);
  reader.expect(Tag.end);

  let next = 0;
  return layouts.map(({ packedStreams }, index) => {
    const [offset, end] = [offsets[next], offsets[next + 1]];
    next += packedStreams;
    reader.require(next < offsets.length);
    return { offset, packedSize: end - offset, coders: chains[index], substreams: substreams[index] };
  });
}

/** Where each packed stream starts, and where the last ends. */
function parsePackedOffsets(reader: ValueReader): number[] {
  reader.expect(Tag.packInfo);
  const offsets = [reader.number()];
  const count = reader.count();
  reader.expect(Tag.size);
  for (let index = 0; index < count; index++) offsets.push(offsets[index] + reader.number());
  if (reader.accept(Tag.crc)) reader.checksums(count);
  reader.expect(Tag.end);
  return offsets;
}

function parseLayout(reader: ValueReader): FolderLayout {
  let inputs = 0;
  const coders = reader.list(reader.count(), () => {
    const flags = reader.byte();
    const id = reader.bytes(flags & ID_LENGTH_MASK).toString('hex');
    inputs += flags & HAS_STREAM_COUNTS ? reader.count() : 1;
    if (flags & HAS_STREAM_COUNTS) reader.require(reader.number() === 1);
    return { id, settings: reader.bytes(flags & HAS_SETTINGS ? reader.number() : 0) };
  });
  reader.require(coders.length > 0 && coders.length <= 64 && inputs >= coders.length);
  // Each bond feeds one coder's input from another's output. The output that feeds nothing is the folder's.
  const sources = new Map(reader.list(coders.length - 1, () => [reader.number(), reader.number()]));
  const packedStreams = inputs - (coders.length - 1);
  if (packedStreams > 1) reader.list(packedStreams, () => reader.number());
  const bound = [...sources.values()];
  const order = [coders.findIndex((_, index) => !bound.includes(index))];
  // With several packed streams the coders form no chain, and the last of them is refused when the folder is read.
  while (packedStreams === 1 && order.length < coders.length) order.unshift(sources.get(order[0]) ?? -1);
  reader.require(order.every((index) => index in coders));
  return { coders, order, packedStreams };
}

function parseSubstreams(reader: ValueReader, outputs: readonly SizeAndCrc[]): SizeAndCrc[][] {
  const hasCounts = reader.accept(Tag.substreamCounts);
  const counts = outputs.map(() => (hasCounts ? reader.count() : 1));
  reader.accept(Tag.size);
  const sizes = outputs.map(({ size }, index) => {
    let left = size;
    return reader.list(counts[index], (substream) => {
      const substreamSize = substream < counts[index] - 1 ? reader.number() : left;
      reader.require((left -= substreamSize) >= 0);
      return substreamSize;
    });
  });
  // A folder of one file does not repeat its CRC.
  const isKnown = (index: number): boolean => counts[index] === 1 && outputs[index].crc !== undefined;
  const missing = counts.reduce((sum, count, index) => sum + (isKnown(index) ? 0 : count), 0);
  const crcs = (reader.accept(Tag.crc) ? reader.checksums(missing) : []).values();
  reader.expect(Tag.end);
  return sizes.map((list, index) =>
    isKnown(index) ? [outputs[index]] : list.map((size) => ({ size, crc: crcs.next().value })),
  );
}

function parseFiles(reader: ValueReader): SevenZipFile[] {
  const count = reader.count();
  const properties = parseProperties(reader);
  const hasNoStream = properties.get(Tag.hasNoStream)?.bits(count) ?? [];
  const isEmptyFile = (properties.get(Tag.isEmptyFile)?.bits(hasNoStream.filter(Boolean).length) ?? []).values();
  const names = properties.get(Tag.names)?.rest().toString('utf16le', 1).split('\0') ?? [];
  return reader.list(count, (index) => {
    const name = (names[index] ?? '').replaceAll('\\', '/');
    if (!hasNoStream[index]) return { name, kind: 'content' };
    return { name, kind: isEmptyFile.next().value ? 'empty' : 'directory' };
  });
}

function parseProperties(reader: ValueReader): Map<number, ValueReader> {
  const properties = new Map<number, ValueReader>();
  while (!reader.accept(Tag.end)) properties.set(reader.number(), new ValueReader(reader.bytes(reader.number())));
  return properties;
}

/** Reads the kinds of values that a 7z header is made of. */
class ValueReader {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  bytes(length: number): Buffer {
    this.require(length <= this.#bytes.length - this.#at);
    return this.#bytes.subarray(this.#at, (this.#at += length));
  }

  byte(): number {
    this.require(this.#at < this.#bytes.length);
    return this.#bytes[this.#at++];
  }

  rest(): Buffer {
    return this.bytes(this.#bytes.length - this.#at);
  }

  /** The leading ones of the first byte count the low bytes that follow; its other bits are the highest. */
  number(): number {
    const first = this.byte();
    const length = Math.min(Math.clz32(~first << 24), 8);
    return this.bytes(length).reduceRight((value, byte) => value * 256 + byte, first & (0x7f >> length));
  }

  /** A number of items. It cannot exceed the header's length, which keeps a damaged count from filling the memory. */
  count(): number {
    const count = this.number();
    this.require(count <= this.#bytes.length);
    return count;
  }

  list<Item>(count: number, read: (index: number) => Item): Item[] {
    this.require(count <= 8 * this.#bytes.length);
    return Array.from({ length: count }, (_, index) => read(index));
  }

  bits(count: number): boolean[] {
    const bytes = this.bytes(Math.ceil(count / 8));
    return this.list(count, (index) => (bytes[index >> 3] & (0x80 >> (index & 7))) !== 0);
  }

  /** CRCs, of which any may be left out. */
  checksums(count: number): (number | undefined)[] {
    const present = this.byte() === 0 ? this.bits(count) : undefined;
    return this.list(count, (index) => (present?.[index] === false ? undefined : this.bytes(4).readUInt32LE()));
  }

  /** Moves past the next byte if it is `tag`. */
  accept(tag: number): boolean {
    const isThere = this.#bytes[this.#at] === tag;
    if (isThere) this.#at++;
    return isThere;
  }

  expect(tag: number): void {
    this.require(this.accept(tag));
  }

  require(condition: boolean): void {
    if (!condition) throw corrupt('7z', 'bad header');
  }
}
