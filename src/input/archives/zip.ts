// Zip files, by the directory at their end where it can be reached, which yauzl reads.
import type Yauzl from 'yauzl';
import type { MembersPart, ZipEntry } from '../spec.js';
import type { ByteStream, Chunks } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { ArchiveContext, Member, Members } from '../unpack/formats.js';
import { readExactly, readRange, type RandomAccess } from '../unpack/random-access.js';
import { batchesOf, inflateBatch, isBatchable } from './zip-batches.js';
import { DEFLATE, loadYauzl, LOCAL_HEADER, LOCAL_HEADER_BYTES, memberName, unpackMember } from './zip-member.js';
import { streamedZipMembers } from './zip-stream.js';

/** How many batches are being unpacked while one is searched. */
const BATCHES_AHEAD = 3;
/** Opening a member costs about as much as unpacking this many stored bytes. */
const MEMBER_COST = 1 << 10;

export function zipMembers(input: ByteStream, context: ArchiveContext): Members {
  const { file, wants } = context;
  const entries = file && (context.part?.entries ?? readZipDirectory(file));
  if (!file || !entries) return streamedZipMembers(input);
  return listedMembers(
    file,
    entries.filter(({ name }) => wants(name)),
  );
}

/** Divides a zip into runs of members that any thread can read. Undefined if that makes fewer than two. */
export function divideZip(file: RandomAccess, partBytes: number): MembersPart[] | undefined {
  const entries = readZipDirectory(file) ?? [];
  const parts: MembersPart[] = [];
  for (let first = 0, end = 0; end < entries.length; first = end) {
    for (let bytes = 0; bytes < partBytes && end < entries.length;) bytes += entries[end++].packedSize + MEMBER_COST;
    const run = entries.slice(first, end);
    parts.push({ kind: 'members', entries: run, unpacksInBackground: run.every(({ method }) => method <= DEFLATE) });
  }
  return parts.length > 1 ? parts : undefined;
}

async function* listedMembers(file: RandomAccess, entries: readonly ZipEntry[]): AsyncGenerator<Member> {
  const packedOf = (entry: ZipEntry): Buffer => readExactly(file, contentOffset(file, entry), entry.packedSize);
  const batches = [...batchesOf(entries)];
  const started: Promise<Buffer | undefined>[] = [];
  for (const [index, batch] of batches.entries()) {
    for (const next of batches.slice(index + started.length, index + 1 + BATCHES_AHEAD)) {
      started.push(inflateBatch(next.filter(isBatchable), packedOf));
    }
    const content = await started.shift();
    let at = 0;
    for (const entry of batch) {
      const whole = isBatchable(entry) ? content?.subarray(at, (at += entry.size)) : undefined;
      yield { name: entry.name, size: entry.size, content: whole ?? readEntry(file, entry) };
    }
  }
}

/** Undefined if the directory is missing or damaged. */
export function readZipDirectory(file: RandomAccess): ZipEntry[] | undefined {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const entries: ZipEntry[] = [];
  let isComplete = false;
  // Since the reader answers at once, so does yauzl: all of this has happened when the call returns. Its manual does
  // not promise that, nor `readEntryCursor`, which is why its version is pinned.
  loadYauzl().fromRandomAccessReader(synchronousReader(file), file.size, options, (error, zip) => {
    if (error) return;
    let seen = 0;
    zip.on('error', () => undefined);
    zip.on('entry', (entry: Yauzl.Entry) => {
      const name = memberName(entry.fileNameRaw, entry.generalPurposeBitFlag, entry.extraFields);
      if (!name.endsWith('/')) entries.push(toZipEntry(name, entry));
      seen++;
    });
    for (let asked = 0; asked === seen && seen < zip.entryCount; asked++) zip.readEntry();
    // Old programs let the count wrap around at 65,536, which shows as a further entry behind the last.
    isComplete =
      seen === zip.entryCount && file.read(Number(zip.readEntryCursor), 4).toString('latin1') !== 'PK\x01\x02';
  });
  return isComplete ? entries : undefined;
}

export function readEntry(file: RandomAccess, entry: ZipEntry): Chunks {
  return unpackMember(readPacked(file, entry), entry, entry);
}

function* readPacked(file: RandomAccess, entry: ZipEntry): Generator<Buffer> {
  yield* readRange(file, contentOffset(file, entry), entry.packedSize);
}

function contentOffset(file: RandomAccess, { headerOffset }: ZipEntry): number {
  const header = readExactly(file, headerOffset, LOCAL_HEADER_BYTES);
  if (header.readUInt32LE() !== LOCAL_HEADER) throw corrupt('zip', 'bad header');
  return headerOffset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

function toZipEntry(name: string, entry: Yauzl.Entry): ZipEntry {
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

function synchronousReader(file: RandomAccess): Yauzl.RandomAccessReader {
  type Done = (error: Error | null, length?: number) => void;
  return new (class extends loadYauzl().RandomAccessReader {
    override read(target: Buffer, offset: number, length: number, position: number, done: Done): void {
      done(null, file.read(position, length).copy(target, offset));
    }
  })();
}
