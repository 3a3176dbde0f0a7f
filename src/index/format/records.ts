// A record says which file a filter was made from. It holds no path: a file is known by its name and its `stat`.
import type { Stats } from 'node:fs';
import { isExactInode } from '../../base/file-identity.js';

export const RECORD_BYTES = 44;
const [INODE, SIZE, MODIFIED, CHANGED, NAME, PATH, FLAGS] = [0, 8, 16, 24, 32, 36, 40];

/** What was indexed is the file's own bytes: nothing was unpacked or decoded. */
export const VERBATIM = 1;
export const BINARY = 2;
/** The file is binary, or has a binary member, which was left out of the filter. */
export const OMITS_BINARY = 4;
export const HAS_LONG_GRAMS = 8;
/** The filter has word grams and capital grams. */
export const HAS_WORD_GRAMS = 16;
/** The record is of this reader generation. In the file, the generation's number stands from this bit on. */
export const SAME_READER = 32;
/** Goes up with each release in which some file gives other text: by its encoding, or as an archive. */
const READER_GENERATION = 4;

/** Whether a filter is of the text that a search would read now. Every generation reads plain text alike. */
export function isUsable(flags: number): boolean {
  return (flags & SAME_READER) !== 0 || (flags & (VERBATIM | BINARY)) === VERBATIM;
}

const SLASH = 0x2f;

/** A hash of a whole path, or of its last name. The name belongs to a file's identity, since `.gz` changes how it is read. */
export function hashOfPath(path: string, extent: 'name' | 'whole'): number {
  const stop = extent === 'name' ? SLASH : -1;
  let hash = 0;
  for (let at = path.length - 1; at >= 0 && path.charCodeAt(at) !== stop; at--) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ path.charCodeAt(at), 0x01000193);
  }
  return hash;
}

/** `path` is relative to the index's folder. */
export function makeRecord(path: string, stats: Stats, flags: number): Buffer {
  const record = Buffer.alloc(RECORD_BYTES);
  record.writeDoubleLE(stats.ino, INODE);
  record.writeDoubleLE(stats.size, SIZE);
  record.writeDoubleLE(stats.mtimeMs, MODIFIED);
  record.writeDoubleLE(stats.ctimeMs, CHANGED);
  record.writeInt32LE(hashOfPath(path, 'name'), NAME);
  record.writeInt32LE(hashOfPath(path, 'whole'), PATH);
  record.writeInt32LE(flags + READER_GENERATION * SAME_READER, FLAGS);
  return record;
}

/** What one pass over a run of records gives, in memory that threads can share. */
export interface RecordTables {
  readonly flags: Uint8Array;
  /** A hash table with chains: the first record of each bucket, and the next after each record. */
  readonly firstInBucket: Int32Array;
  readonly nextInBucket: Int32Array;
}

const END_OF_BUCKET = -1;

/** A run of records, numbered from 0. */
export class Records {
  readonly count: number;
  readonly #view: DataView;
  #tables: RecordTables | undefined;

  /** Another thread may have made the `tables` of these bytes. */
  constructor(bytes: Uint8Array, tables?: RecordTables) {
    this.#tables = tables;
    this.count = bytes.length / RECORD_BYTES;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get tables(): RecordTables {
    return (this.#tables ??= makeTables(this.#view, this.count));
  }

  flagsOf(number: number): number {
    return flagsAt(this.#view, number * RECORD_BYTES);
  }

  pathHashOf(number: number): number {
    return this.#view.getInt32(number * RECORD_BYTES + PATH, true);
  }

  /** Whether the file is still as it was when the record was made. */
  describes(number: number, nameHash: number, stats: Stats): boolean {
    const view = this.#view;
    const at = number * RECORD_BYTES;
    return (
      view.getFloat64(at + INODE, true) === stats.ino &&
      view.getFloat64(at + CHANGED, true) === stats.ctimeMs &&
      view.getFloat64(at + MODIFIED, true) === stats.mtimeMs &&
      view.getFloat64(at + SIZE, true) === stats.size &&
      view.getInt32(at + NAME, true) === nameHash
    );
  }

  /** The number of the record that describes a file, or -1. Its path below the indexed folder is `base + path`. */
  find(base: string, path: string, stats: Stats): number {
    const { firstInBucket, nextInBucket } = this.tables;
    const nameHash = hashOfPath(path, 'name');
    let number = firstInBucket[keyOf(stats.ino, nameHash) % firstInBucket.length];
    for (; number !== END_OF_BUCKET; number = nextInBucket[number]) {
      if (!this.describes(number, nameHash, stats)) continue;
      // Files of one name that were written together differ only in their inodes.
      if (isExactInode(stats.ino) || this.pathHashOf(number) === hashOfPath(base + path, 'whole')) break;
    }
    return number;
  }
}

function makeTables(view: DataView, count: number): RecordTables {
  const sharedNumbers = (length: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));
  // An odd number, since the inodes of some file systems are multiples of a power of two.
  const buckets = count | 1;
  const firstInBucket = sharedNumbers(buckets).fill(END_OF_BUCKET);
  const nextInBucket = sharedNumbers(count);
  const flags = new Uint8Array(new SharedArrayBuffer(count));
  for (let number = 0, at = 0; number < count; number++, at += RECORD_BYTES) {
    const bucket = keyOf(view.getFloat64(at + INODE, true), view.getInt32(at + NAME, true)) % buckets;
    nextInBucket[number] = firstInBucket[bucket];
    firstInBucket[bucket] = number;
    flags[number] = flagsAt(view, at);
  }
  return { flags, firstInBucket, nextInBucket };
}

function flagsAt(view: DataView, at: number): number {
  const stored = view.getInt32(at + FLAGS, true);
  const flags = stored & (SAME_READER - 1);
  return stored - flags === READER_GENERATION * SAME_READER ? flags | SAME_READER : flags;
}

/** The files of a folder tend to have neighbouring inodes, so unmixed keys keep their buckets in the processor's cache. */
function keyOf(inode: number, nameHash: number): number {
  return (isExactInode(inode) ? inode : inode ^ nameHash) & 0x7fffffff;
}
