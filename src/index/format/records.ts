// A record says which file a filter was made from. It holds no path: a file is known by its name and its `stat`.
import type { Stats } from 'node:fs';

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

/** The flags of some records; those that all of them have; those that any has. */
export interface RunFlags {
  readonly flags: Uint8Array;
  readonly commonFlags: number;
  readonly anyFlags: number;
}

/** A run of records, numbered from 0. */
export class Records {
  readonly count: number;
  readonly #view: DataView;
  #lookupTable: Int32Array | undefined;

  /** Another thread may have made the `lookupTable` of these bytes. */
  constructor(bytes: Uint8Array, lookupTable?: Int32Array) {
    this.#lookupTable = lookupTable;
    this.count = bytes.length / RECORD_BYTES;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  flagsOf(number: number): number {
    const stored = this.#view.getInt32(number * RECORD_BYTES + FLAGS, true);
    const flags = stored & (SAME_READER - 1);
    return stored - flags === READER_GENERATION * SAME_READER ? flags | SAME_READER : flags;
  }

  flagsOfRun(first: number, count: number): RunFlags {
    const run = { flags: new Uint8Array(count), commonFlags: -1, anyFlags: 0 };
    for (let at = 0; at < count; at++) {
      const flags = (run.flags[at] = this.flagsOf(first + at));
      run.commonFlags &= flags;
      run.anyFlags |= flags;
    }
    return run;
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

  /** A hash table for `find`, which threads can share. Each slot holds a record's number plus 1, or 0. */
  makeLookupTable(): Int32Array {
    const length = 1 << (33 - Math.clz32(this.count));
    const lookupTable = new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
    for (let number = 0; number < this.count; number++) {
      const at = number * RECORD_BYTES;
      let slot = firstSlot(this.#view.getFloat64(at + INODE, true), this.#view.getInt32(at + NAME, true), lookupTable);
      while (lookupTable[slot] !== 0) slot = (slot + 1) & (length - 1);
      lookupTable[slot] = number + 1;
    }
    return lookupTable;
  }

  /** The number of the record that describes a file, or -1. Its path below the indexed folder is `base + path`. */
  find(base: string, path: string, stats: Stats): number {
    const lookupTable = (this.#lookupTable ??= this.makeLookupTable());
    const nameHash = hashOfPath(path, 'name');
    const mask = lookupTable.length - 1;
    for (let slot = firstSlot(stats.ino, nameHash, lookupTable); lookupTable[slot] !== 0; slot = (slot + 1) & mask) {
      const number = lookupTable[slot] - 1;
      if (!this.describes(number, nameHash, stats)) continue;
      // Files of one name that were written together differ only in their inodes. Those may be 0, or rounded past 2^53.
      if (stats.ino !== 0 && Number.isSafeInteger(stats.ino)) return number;
      if (this.pathHashOf(number) === hashOfPath(base + path, 'whole')) return number;
    }
    return -1;
  }
}

function firstSlot(inode: number, nameHash: number, lookupTable: Int32Array): number {
  return Math.imul(inode ^ nameHash, 0x9e3779b1) >>> (Math.clz32(lookupTable.length) + 1);
}
