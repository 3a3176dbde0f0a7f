// Zip files, by the directory at their end where it can be reached.
import type { MembersPart, ZipEntry } from '../spec.js';
import type { ByteStream, Chunks } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';
import type { ArchiveContext, Member, Members } from '../unpack/format.js';
import { readExactly, readRange, type RandomAccess } from '../unpack/random-access.js';
import { peekHead } from '../unpack/input-stream.js';
import type { NameDecoder } from './member-names.js';
import { listEntries, readZipDirectory } from './zip-directory.js';
import { findFirstMember, PREFIX_SEARCH_BYTES } from './zip-locate.js';
import { batchesOf, inflateBatch, isBatchable } from './zip-batches.js';
import { DEFLATE, LOCAL_HEADER, LOCAL_HEADER_BYTES, unpackMember } from './zip-member.js';
import { streamedZipMembers } from './zip-stream.js';

/** How many batches are being unpacked while one is searched. */
const BATCHES_AHEAD = 3;
/** Opening a member costs about as much as unpacking this many stored bytes. */
const MEMBER_COST = 1 << 10;

export function zipMembers(input: ByteStream, context: ArchiveContext): Members {
  const { file, part, names, wants } = context;
  const entries = file && (part?.entries ?? readZipDirectory(file, names));
  if (!file || !entries) return streamedZipMembers(input, names);
  return listedMembers(
    file,
    entries.filter(({ name }) => wants(name)),
  );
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
  if (listed)
    return yield* listedMembers(
      file,
      listed.filter(({ name }) => !name.endsWith('/') && wants(name)),
    );
  await input.skipTo(size);
  yield* streamedZipMembers(input, names);
}

/** Divides a zip into runs of members that any thread can read. Undefined if that makes fewer than two. */
export function divideZip(file: RandomAccess, names: NameDecoder, partBytes: number): MembersPart[] | undefined {
  const entries = readZipDirectory(file, names) ?? [];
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
