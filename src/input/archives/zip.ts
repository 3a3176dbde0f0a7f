// Zip files, by the directory at their end where it can be reached, which yauzl reads.
import type Yauzl from 'yauzl';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/faults.js';
import type { Member, Members } from '../unpack/formats.js';
import { readExactly, readRange, type RandomAccess } from '../unpack/random-access.js';
import { loadYauzl, LOCAL_HEADER, LOCAL_HEADER_BYTES, memberName, unpackMember } from './zip-member.js';
import { streamedZipMembers } from './zip-stream.js';

/** A file in a zip's directory. */
export interface ZipEntry {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly size: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

export function zipMembers(input: ByteStream, file?: RandomAccess): Members {
  const entries = file && readZipDirectory(file);
  return file && entries ? entries.map((entry) => zipMember(file, entry)) : streamedZipMembers(input);
}

/** Undefined if the directory is missing or damaged. */
export function readZipDirectory(file: RandomAccess): ZipEntry[] | undefined {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const entries: ZipEntry[] = [];
  let isComplete = false;
  // Since the reader answers at once, so does yauzl: all of this has happened when the call returns.
  loadYauzl().fromRandomAccessReader(immediateReader(file), file.size, options, (error, zip) => {
    if (error) return;
    let seen = 0;
    zip.on('error', () => undefined);
    zip.on('entry', (entry: Yauzl.Entry) => {
      const name = memberName(entry.fileNameRaw, entry.generalPurposeBitFlag, entry.extraFields);
      if (!name.endsWith('/')) entries.push(summarise(name, entry));
      seen++;
    });
    for (let asked = 0; asked === seen && seen < zip.entryCount; asked++) zip.readEntry();
    // Old programs let the count wrap around at 65,536, which shows as a further entry behind the last.
    isComplete =
      seen === zip.entryCount && file.read(Number(zip.readEntryCursor), 4).toString('latin1') !== 'PK\x01\x02';
  });
  return isComplete ? entries : undefined;
}

export function zipMember(file: RandomAccess, entry: ZipEntry): Member {
  return { name: entry.name, size: entry.size, read: () => unpackMember(readPacked(file, entry), entry, entry) };
}

function* readPacked(file: RandomAccess, { headerOffset, packedSize }: ZipEntry): Generator<Buffer> {
  const header = readExactly(file, headerOffset, LOCAL_HEADER_BYTES);
  if (header.readUInt32LE() !== LOCAL_HEADER) throw corrupt('zip', 'bad header');
  const headerBytes = LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
  yield* readRange(file, headerOffset + headerBytes, packedSize);
}

function summarise(name: string, entry: Yauzl.Entry): ZipEntry {
  return {
    name,
    flags: entry.generalPurposeBitFlag,
    method: entry.compressionMethod,
    size: entry.uncompressedSize,
    crc: entry.crc32,
    packedSize: entry.compressedSize,
    headerOffset: entry.relativeOffsetOfLocalHeader,
  };
}

function immediateReader(file: RandomAccess): Yauzl.RandomAccessReader {
  type Done = (error: Error | null, length?: number) => void;
  return new (class extends loadYauzl().RandomAccessReader {
    override read(target: Buffer, offset: number, length: number, position: number, done: Done): void {
      done(null, file.read(position, length).copy(target, offset));
    }
  })();
}
