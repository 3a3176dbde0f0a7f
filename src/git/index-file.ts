// Reads the paths in git's index. Numbers are big-endian.
//
//   header      "DIRC", the version (2, 3 or 4), the number of entries: 4 bytes each
//   entries     sorted by path: 40 bytes of stat data, an object id, 2 bytes of flags (4 if EXTENDED), and
//                 versions 2 and 3: the path, and 1 to 8 NULs that fill the entry to a multiple of 8 bytes
//                 version 4: how many bytes to drop from the end of the previous path, the bytes to add, and a NUL
//   extensions  each with a name and a size of 4 bytes
//   checksum    as long as an object id
import { InputError } from '../base/errors.js';

const HEADER_BYTES = 12;
const STAT_BYTES = 40;
/** Where the byte with the type of the file lies in the stat data. */
const TYPE_AT = 26;
const FOLDER = 4;
export const REGULAR_FILE = 8;
export const SUBMODULE = 14;
const EXTENDED = 0x4000;
/** These bits of the flags hold the length of the path. They are all set if it does not fit. */
const PATH_LENGTH = 0xfff;

/** Paths as ranges of one buffer, since making a string of each would cost more than all the rest. */
export interface PathTable {
  readonly bytes: Buffer;
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** The top four bits of each mode, such as `REGULAR_FILE`. */
  readonly types: Uint8Array;
}

export interface IndexFile {
  readonly paths: PathTable;
  /** A sparse index has one entry for a whole folder. Its path ends in a slash, and this has the id of its tree. */
  readonly sparseFolders: readonly { readonly position: number; readonly id: string }[];
  /** A split index holds only the changes to the file `sharedindex.ID`. Entries that replace one there have no path. */
  readonly shared?: { readonly id: string; readonly deletions: Buffer };
}

/** Throws an `InputError`, or a `RangeError` if the file is cut short. */
export function parseIndex(bytes: Buffer, hashLength: number): IndexFile {
  const version = bytes.readUInt32BE(4);
  const count = bytes.readUInt32BE(8);
  if (bytes.toString('latin1', 0, 4) !== 'DIRC' || count * STAT_BYTES > bytes.length) throw damaged();
  if (version < 2 || version > 4) throw new InputError(`version ${version} is not known`);
  const [starts, ends, offsets] = Array.from({ length: 3 }, () => new Uint32Array(count));
  const paths = { bytes, starts, ends, offsets, types: new Uint8Array(count) };
  const end = (version === 4 ? readCompressedEntries : readPaddedEntries)(bytes, paths, hashLength);
  if (end + hashLength > bytes.length) throw damaged();
  const sparseFolders = positionsOf(paths, FOLDER).map((position) => {
    const idAt = offsets[position] + STAT_BYTES;
    return { position, id: bytes.toString('hex', idAt, idAt + hashLength) };
  });
  const link = findExtension(bytes.subarray(end, -hashLength), 'link');
  const id = link?.toString('hex', 0, hashLength) ?? '';
  const shared = link && /[^0]/.test(id) ? { id, deletions: link.subarray(hashLength) } : undefined;
  return { paths, sparseFolders, shared };
}

export function positionsOf({ types }: PathTable, type: number): number[] {
  const positions: number[] = [];
  for (let at = types.indexOf(type); at >= 0; at = types.indexOf(type, at + 1)) positions.push(at);
  return positions;
}

/** Decodes an EWAH bitmap to one byte for each of `count` entries. */
export function readBitmap(bytes: Buffer, count: number): Uint8Array {
  const bits = new Uint8Array(count);
  const end = bytes.length === 0 ? 0 : 8 + 8 * bytes.readUInt32BE(4);
  for (let at = 8, next = 0; at < end;) {
    // From its low end, a marker word holds a bit, how many words repeat that bit, and how many literal words follow.
    const marker = bytes.readBigUInt64BE(at);
    const runEnd = next + 64 * Number((marker >> 1n) & 0xffffffffn);
    bits.fill(Number(marker & 1n), next, runEnd);
    next = runEnd;
    at += 8;
    for (let words = Number(marker >> 33n); words > 0; words--, at += 8) {
      for (let bit = 0; bit < 64; bit++) bits[next++] = (bytes.readUInt8(at + 7 - (bit >> 3)) >> (bit & 7)) & 1;
    }
  }
  return bits;
}

/** A table that is being filled, with where each entry starts in the file. */
interface Entries extends PathTable {
  bytes: Buffer;
  readonly offsets: Uint32Array;
}

/** Both readers return where the extensions start. */
function readPaddedEntries(bytes: Buffer, entries: Entries, hashLength: number): number {
  const { starts, ends, types, offsets } = entries;
  let at = HEADER_BYTES;
  for (let i = 0; i < types.length; i++) {
    offsets[i] = at;
    types[i] = bytes[at + TYPE_AT] >> 4;
    const flagsAt = at + STAT_BYTES + hashLength;
    const flags = (bytes[flagsAt] << 8) | bytes[flagsAt + 1];
    const start = flagsAt + (flags & EXTENDED ? 4 : 2);
    const end = (flags & PATH_LENGTH) < PATH_LENGTH ? start + (flags & PATH_LENGTH) : bytes.indexOf(0, start);
    if (bytes[end] !== 0) throw damaged();
    starts[i] = start;
    ends[i] = end;
    at += (end - at + 8) & ~7;
  }
  return at;
}

function readCompressedEntries(bytes: Buffer, entries: Entries, hashLength: number): number {
  const { starts, ends, types, offsets } = entries;
  let names = Buffer.allocUnsafe(bytes.length);
  let at = HEADER_BYTES;
  for (let i = 0, previous = 0, start = 0; i < types.length; i++) {
    offsets[i] = at;
    types[i] = bytes[at + TYPE_AT] >> 4;
    at += STAT_BYTES + hashLength;
    at += (bytes[at] << 8) & EXTENDED ? 4 : 2;
    let dropped = bytes[at] & 0x7f;
    while (bytes[at++] & 0x80) dropped = (dropped + 1) * 0x80 + (bytes[at] & 0x7f);
    const keptEnd = start - dropped;
    if (keptEnd < previous) throw damaged();
    // The new path is no longer than the previous one and the rest of the file together.
    if (2 * start - previous + bytes.length - at > names.length)
      names = Buffer.concat([names], 2 * names.length + start);
    let end = start;
    while (previous < keptEnd) names[end++] = names[previous++];
    while (bytes[at] > 0) names[end++] = bytes[at++];
    at++;
    starts[i] = previous = start;
    ends[i] = start = end;
  }
  entries.bytes = names;
  return at;
}

function findExtension(extensions: Buffer, name: string): Buffer | undefined {
  for (let at = 0; at < extensions.length;) {
    const end = at + 8 + extensions.readUInt32BE(at + 4);
    if (extensions.toString('latin1', at, at + 4) === name) return extensions.subarray(at + 8, end);
    at = end;
  }
  return undefined;
}

function damaged(): InputError {
  return new InputError('it is damaged');
}
