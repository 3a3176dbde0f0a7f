import { closeSync, constants, fstatSync, openSync, statSync } from 'node:fs';
import { fsPath } from '../../base/os-string.js';
import { readAt } from '../../input/descriptor.js';
import {
  type Block,
  checksumAt,
  damaged,
  decodeDirectory,
  type Directory,
  FILTERS_NAME,
  HEADER_BYTES,
  PAGE_BYTES,
} from './layout.js';
import { Records } from './records.js';

/** A block, and where it lies. */
export interface PlacedBlock extends Block {
  readonly position: number;
  /** The number of the record of its first filter. */
  readonly first: number;
  /** Those of its records. */
  readonly flags: Uint8Array;
  /** Set if they are all the same, as in most blocks. */
  readonly soleFlags: number | undefined;
}

/** The filters of an index, open for reading. They stay the same if an indexer replaces the file meanwhile. */
export class IndexFile {
  readonly path: string;
  readonly size: number;
  readonly directory: Directory;
  readonly records: Records;
  readonly blocks: readonly PlacedBlock[];
  readonly #descriptor: number;
  readonly #modified: number;
  /** No larger than need be, since V8 collects garbage when buffers add up. */
  readonly #buffer: Buffer;
  /** The blocks whose checksums have all been checked. */
  readonly #verified = new Set<PlacedBlock>();

  /** Throws the system's errors, and an `InputError` for a file that is not a sound index. */
  constructor(indexPath: string) {
    this.path = statSync(fsPath(indexPath)).isDirectory() ? `${indexPath}/${FILTERS_NAME}` : indexPath;
    // Without the second flag, a FIFO of this name would hold the search up for ever.
    const descriptor = openSync(fsPath(this.path), constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) throw damaged();
      this.size = stats.size;
      this.#modified = stats.mtimeMs;
      // Shared memory lets every thread use the records without a copy.
      const readShared = (position: number, length: number): Buffer =>
        readAt(descriptor, position, length, Buffer.from(new SharedArrayBuffer(length)));
      this.directory = decodeDirectory(readShared, stats.size);
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
    this.#descriptor = descriptor;
    this.records = new Records(this.directory.records);
    this.#buffer = Buffer.allocUnsafe(
      Math.max(0, ...this.directory.blocks.map((block) => block.count * block.filterBytes)),
    );
    let [position, first] = [HEADER_BYTES, 0];
    this.blocks = this.directory.blocks.map((block) => {
      const flags = this.records.tables.flags.subarray(first, first + block.count);
      const isUniform = Buffer.compare(flags.subarray(1), flags.subarray(0, -1)) === 0;
      const placed = { position, first, flags, soleFlags: isUniform ? flags[0] : undefined, ...block };
      position += block.count * block.filterBytes;
      first += block.count;
      return placed;
    });
  }

  /** Whether the file was written in place since it was opened. Our own indexer never does that. */
  get hasChanged(): boolean {
    const { size, mtimeMs } = fstatSync(this.#descriptor);
    return size !== this.size || mtimeMs !== this.#modified;
  }

  /** One byte of each filter in a block. The result is valid until the next read. */
  readRow(block: PlacedBlock, row: number): Buffer {
    const from = row * block.count;
    if (!this.#verified.has(block)) return this.#readChecked(block, from, from + block.count);
    return readAt(this.#descriptor, block.position + from, block.count, this.#buffer);
  }

  /** The result is valid until the next read. */
  readBlock(block: PlacedBlock): Buffer {
    const bytes = this.#readChecked(block, 0, block.count * block.filterBytes);
    this.#verified.add(block);
    return bytes;
  }

  verify(): void {
    for (const block of this.blocks) this.readBlock(block);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #readChecked(block: PlacedBlock, from: number, to: number): Buffer {
    const start = from - (from % PAGE_BYTES);
    const end = Math.min(Math.ceil(to / PAGE_BYTES) * PAGE_BYTES, block.count * block.filterBytes);
    const pages = readAt(this.#descriptor, block.position + start, end - start, this.#buffer);
    for (let at = 0; start + at < end; at += PAGE_BYTES) {
      if (checksumAt(pages, at) !== block.checksums.readUInt32LE((4 * (start + at)) / PAGE_BYTES)) throw damaged();
    }
    return pages.subarray(from - start, to - start);
  }
}
