// Zip files, by the directory at their end where it can be reached.
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { MembersPart, ZipEntry } from '../spec.js';
import type { ByteStream, Chunks } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { ArchiveContext, Member, Members, RandomAccess } from '../unpack/format.js';
import { peekHead } from '../unpack/input-stream.js';
import { readExactly, readRange } from '../unpack/random-access.js';
import { readingAhead } from '../unpack/read-ahead.js';
import type { NameDecoder } from './member-names.js';
import { listEntries, readZipDirectory } from './zip-directory.js';
import { findFirstMember, PREFIX_SEARCH_BYTES } from './zip-locate.js';
import { DEFLATE, IS_ENCRYPTED, LOCAL_HEADER, LOCAL_HEADER_BYTES, unpackMember } from './zip-member.js';
import { streamedZipMembers } from './zip-stream.js';

const BATCH_BYTES = 1 << 20;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0]);
const GZIP_TRAILER_BYTES = 8;
/** How many batches are being unpacked while one is searched. */
const BATCHES_AHEAD = 3;
/** Opening a member costs about as much as unpacking this many stored bytes. */
const MEMBER_COST = 1 << 10;

export function zipMembers(input: ByteStream, { file, part, names, wants }: ArchiveContext): Members {
  const entries = file && (part?.entries ?? readZipDirectory(file, names));
  return entries ? listedMembers(file, entries, wants) : streamedZipMembers(input, names);
}

/** The prefix is searched too, since it is often a script. */
export async function* prefixedZipMembers(input: ByteStream, context: ArchiveContext): AsyncGenerator<Member> {
  const { file, names, wants } = context;
  const listed = file && listEntries(file, names);
  const size = listed
    ? listed.reduce((least, { headerOffset }) => Math.min(least, headerOffset), file.size)
    : findFirstMember(await peekHead(input, PREFIX_SEARCH_BYTES));
  if (size < 0) throw corrupt('zip', 'its directory is cut off or damaged');
  yield { name: undefined, size, content: input.take(size) };
  if (listed) return yield* listedMembers(file, listed, wants);
  await input.skipTo(size);
  yield* streamedZipMembers(input, names);
}

/** Divides a zip into runs of members that any thread can read. Undefined if that makes fewer than two. */
export function divideZip(file: RandomAccess, names: NameDecoder, partBytes: number): MembersPart[] | undefined {
  const runs = runsOf(readZipDirectory(file, names) ?? [], partBytes, ({ packedSize }) => packedSize + MEMBER_COST);
  if (runs.length < 2) return undefined;
  return runs.map((entries) => ({
    kind: 'members',
    entries,
    unpacksInBackground: entries.every(({ method }) => method <= DEFLATE),
  }));
}

/** Divides the entries into consecutive runs that each weigh about `runWeight`. */
function runsOf(entries: readonly ZipEntry[], runWeight: number, weigh: (entry: ZipEntry) => number): ZipEntry[][] {
  const runs: ZipEntry[][] = [];
  for (let first = 0, end = 0; end < entries.length; first = end) {
    for (let weight = 0; weight < runWeight && end < entries.length;) weight += weigh(entries[end++]);
    runs.push(entries.slice(first, end));
  }
  return runs;
}

function listedMembers(file: RandomAccess, entries: readonly ZipEntry[], wants: ArchiveContext['wants']): Members {
  const files = entries.filter(({ name }) => !name.endsWith('/') && wants(name));
  const weigh = ({ size, packedSize }: ZipEntry): number => Math.max(size, packedSize);
  return readingAhead((share) => membersOf(file, runsOf(files, share * BATCH_BYTES, weigh)));
}

async function* membersOf(file: RandomAccess, batches: readonly ZipEntry[][]): AsyncGenerator<Member> {
  const started: Promise<Buffer | undefined>[] = [];
  for (const [index, batch] of batches.entries()) {
    for (const next of batches.slice(index + started.length, index + 1 + BATCHES_AHEAD)) {
      // After any error, reading the members one by one finds the damaged one.
      started.push(inflateBatch(file, next.filter(isBatchable)).catch(() => undefined));
    }
    const content = await started.shift();
    let at = 0;
    for (const entry of batch) {
      const whole = isBatchable(entry) ? content?.subarray(at, (at += entry.size)) : undefined;
      yield { name: entry.name, size: entry.size, content: whole ?? readEntry(file, entry) };
    }
  }
}

function isBatchable({ flags, method, size, packedSize }: ZipEntry): boolean {
  return method === DEFLATE && !(flags & IS_ENCRYPTED) && packedSize > 0 && Math.max(size, packedSize) <= BATCH_BYTES;
}

/**
 * The contents of small members, joined. Each deflate stream is wrapped as a gzip member, with the checksum and size from
 * the directory, so that one call of gunzip unpacks and verifies them all, in the thread pool.
 */
async function inflateBatch(file: RandomAccess, entries: readonly ZipEntry[]): Promise<Buffer | undefined> {
  if (entries.length === 0) return undefined;
  const wrapping = GZIP_HEADER.length + GZIP_TRAILER_BYTES;
  const joined = Buffer.allocUnsafe(entries.reduce((sum, entry) => sum + entry.packedSize + wrapping, 0));
  let [at, size] = [0, 0];
  for (const entry of entries) {
    joined.set(GZIP_HEADER, at);
    joined.set(readExactly(file, contentOffset(file, entry), entry.packedSize), (at += GZIP_HEADER.length));
    at = joined.writeUInt32LE(entry.crc, at + entry.packedSize);
    at = joined.writeUInt32LE(entry.size, at);
    size += entry.size;
  }
  // The spare bytes keep zlib from allocating a second buffer just to find the end.
  const content = await promisify(gunzip)(joined, { chunkSize: size + 64, maxOutputLength: size + 1 });
  return content.length === size ? content : undefined;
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
