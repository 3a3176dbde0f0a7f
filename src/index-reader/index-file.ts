import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { fsPath } from '../base/os-string.js';
import { readAt } from '../input/descriptor.js';
import {
  type Block,
  checksumsOf,
  damaged,
  decodeDirectory,
  type Directory,
  HEADER_BYTES,
  LARGEST_FILTER,
  PAGE_BYTES,
} from './format.js';

/** A block, and where it lies. */
export interface PlacedBlock extends Block {
  readonly position: number;
  /** The number of the record of its first filter. */
  readonly first: number;
}

/** An index that is open for reading. It stays the same index if an indexer replaces the file meanwhile. */
export class IndexFile {
  readonly size: number;
  readonly directory: Directory;
  readonly blocks: readonly PlacedBlock[];
  readonly #descriptor: number;
  readonly #room = Buffer.allocUnsafe(LARGEST_FILTER);

  /** Throws the system's errors, and an `InputError` for a file that is not a sound index. */
  constructor(path: string) {
    // Without the second flag, a FIFO of this name would hold the search up for ever.
    const descriptor = openSync(fsPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const stats = fstatSync(descriptor);
      if (!stats.isFile()) throw damaged();
      this.size = stats.size;
      // The records are for every thread to see.
      const readShared = (position: number, length: number): Buffer =>
        readAt(descriptor, position, length, Buffer.from(new SharedArrayBuffer(length)));
      this.directory = decodeDirectory(readShared, stats.size);
    } catch (error) {
      closeSync(descriptor);
      throw error;
    }
    this.#descriptor = descriptor;
    let [position, first] = [HEADER_BYTES, 0];
    this.blocks = this.directory.blocks.map((block) => {
      const placed = { ...block, position, first };
      position += block.count * block.filterBytes;
      first += block.count;
      return placed;
    });
  }

  /** Part of a block, or all of it, checked against the checksums of its pages. It is lent until the next read. */
  read(block: PlacedBlock, from = 0, to = block.count * block.filterBytes): Buffer {
    const [firstPage, endPage] = [Math.floor(from / PAGE_BYTES), Math.ceil(to / PAGE_BYTES)];
    const start = firstPage * PAGE_BYTES;
    const end = Math.min(endPage * PAGE_BYTES, block.count * block.filterBytes);
    const pages = readAt(this.#descriptor, block.position + start, end - start, this.#room);
    if (!checksumsOf(pages).equals(block.checksums.subarray(4 * firstPage, 4 * endPage))) throw damaged();
    return pages.subarray(from - start, to - start);
  }

  verify(): void {
    for (const block of this.blocks) this.read(block);
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}
