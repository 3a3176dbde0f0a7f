// The directory at the end of a zip, which yauzl reads.
import type Yauzl from 'yauzl';
import type { ZipEntry } from '../spec.js';
import type { RandomAccess } from '../unpack/format.js';
import type { NameDecoder } from './member-names.js';
import { locateZip } from './zip-locate.js';
import { decodeName, loadYauzl, storedName } from './zip-member.js';

const ENTRY_HEADER_BYTES = 46;

/**
 * The files of a zip that has no prefix. Undefined if the directory is missing or damaged, or if it covers only the
 * file's end: then it is that of the last of several joined zips, or of a member of a zip that was cut off.
 */
export function readZipDirectory(file: RandomAccess, names: NameDecoder): ZipEntry[] | undefined {
  if (locateZip(file)?.start !== 0) return undefined;
  return listEntries(file, names)?.filter(({ name }) => !name.endsWith('/'));
}

/** The files and the folders, with offsets from the file's start. Undefined if the directory is missing or damaged. */
export function listEntries(file: RandomAccess, names: NameDecoder): ZipEntry[] | undefined {
  const extent = locateZip(file);
  if (extent === undefined) return undefined;
  const { start, end, directoryBytes } = extent;
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const entries: ZipEntry[] = [];
  let bytesRead = 0;
  // Since the reader answers at once, so does yauzl: all of this has happened when the call returns. Its manual does
  // not promise that, which is why its version is pinned.
  loadYauzl().fromRandomAccessReader(synchronousReader(file, start), end - start, options, (error, zip) => {
    if (error) return;
    zip.on('error', () => undefined);
    zip.on('entry', (entry: Yauzl.Entry) => {
      entries.push(toZipEntry(entry, start));
      bytesRead += ENTRY_HEADER_BYTES + entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
    });
    for (let asked = 0; asked === entries.length && asked < zip.entryCount; asked++) zip.readEntry();
  });
  // Old programs let the count of entries wrap around at 65,536, so only the size shows whether all were read.
  if (bytesRead !== directoryBytes) return undefined;
  for (const { name } of entries) names.sample(name);
  return entries.map((entry) => ({ ...entry, name: decodeName(entry.name, names) }));
}

function toZipEntry(entry: Yauzl.Entry, start: number): ZipEntry {
  return {
    name: storedName(entry.fileNameRaw, entry.extraFields),
    flags: entry.generalPurposeBitFlag,
    method: entry.compressionMethod,
    size: entry.uncompressedSize,
    crc: entry.crc32,
    packedSize: entry.compressedSize,
    headerOffset: start + entry.relativeOffsetOfLocalHeader,
  };
}

function synchronousReader(file: RandomAccess, start: number): Yauzl.RandomAccessReader {
  type Done = (error: Error | null, length?: number) => void;
  return new (class extends loadYauzl().RandomAccessReader {
    override read(target: Buffer, offset: number, length: number, position: number, done: Done): void {
      done(null, file.read(start + position, length).copy(target, offset));
    }
  })();
}
