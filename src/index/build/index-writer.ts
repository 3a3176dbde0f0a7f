import { closeSync, fstatSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { fsPath } from '../../base/os-string.js';
import {
  type Block,
  checksumsOf,
  encodeDirectory,
  HEADER_BYTES,
  MAX_FILTER_SIZE,
  type IndexOptions,
} from '../format/layout.js';
import type { IndexFile } from '../format/index-file.js';
import { RECORD_BYTES } from '../format/records.js';
import type { FileTime } from './file-indexer.js';

/** Filters of one size, one after another, that are written once there are enough for a block. */
interface PendingBlock {
  readonly filters: Buffer;
  records: Buffer[];
}

/** One block is pending for each size of filter, so this bounds the indexer's memory. */
const BLOCK_BYTES = 1 << 20;
const MAX_TICK_WAIT_MS = 2100;
const SLEEP_MS = 2;

/** A new index, which is written under a name of its own and takes the old one's place only when it is whole. */
export class IndexWriter {
  readonly #target: string;
  readonly #path: string | Buffer;
  readonly #indexOptions: IndexOptions;
  readonly #descriptor: number;
  readonly #pending = new Map<number, PendingBlock>();
  readonly #blocks: Block[] = [];
  readonly #records: Buffer[] = [];
  readonly #rows = Buffer.allocUnsafe(MAX_FILTER_SIZE);
  #size = HEADER_BYTES;

  constructor(target: string, temporaryPath: string, indexOptions: IndexOptions) {
    this.#target = target;
    this.#path = fsPath(temporaryPath);
    this.#indexOptions = indexOptions;
    // Filters tell something of files that other users may have no right to read.
    this.#descriptor = openSync(this.#path, 'wx', 0o600);
  }

  /** Waits for the file system's clock to tick, so that all that was written so far is older than the result. */
  nextFileTime(): FileTime {
    const { dev: device, ctimeMs: first } = fstatSync(this.#descriptor);
    let time = first;
    for (let waited = 0; time === first && waited < MAX_TICK_WAIT_MS; waited += SLEEP_MS) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SLEEP_MS);
      this.#write(Buffer.alloc(HEADER_BYTES), 0);
      time = fstatSync(this.#descriptor).ctimeMs;
    }
    return { device, time };
  }

  add(record: Uint8Array, filter: Uint8Array): void {
    const block = this.#pending.get(filter.length) ?? {
      filters: Buffer.allocUnsafe(Math.max(BLOCK_BYTES, filter.length)),
      records: [],
    };
    this.#pending.set(filter.length, block);
    block.filters.set(filter, block.records.length * filter.length);
    block.records.push(Buffer.from(record));
    if (block.records.length * filter.length === block.filters.length) this.#writeBlock(filter.length, block);
  }

  /** Takes over the filters of an older index whose numbers are marked in `isKept`. */
  addFrom(index: IndexFile, isKept: Uint8Array): void {
    const buffer = Buffer.allocUnsafe(MAX_FILTER_SIZE);
    for (const block of index.blocks) {
      const { count, filterBytes, first } = block;
      const filters = transposed(index.readBlock(block), filterBytes, count, buffer);
      for (let column = 0; column < count; column++) {
        const at = (first + column) * RECORD_BYTES;
        const filter = filters.subarray(column * filterBytes, (column + 1) * filterBytes);
        if (isKept[first + column]) this.add(index.directory.records.subarray(at, at + RECORD_BYTES), filter);
      }
    }
  }

  /** Returns the size of the index. A power cut may leave it incomplete, which its checksums then show. */
  publish(): number {
    for (const [filterBytes, block] of this.#pending)
      if (block.records.length > 0) this.#writeBlock(filterBytes, block);
    const { header, directory } = encodeDirectory({
      indexOptions: this.#indexOptions,
      blocks: this.#blocks,
      records: Buffer.concat(this.#records),
    });
    this.#write(directory, this.#size);
    this.#write(header, 0);
    renameSync(this.#path, fsPath(this.#target));
    return this.#size + directory.length;
  }

  /** Removes the temporary file, unless it has been published. */
  close(): void {
    closeSync(this.#descriptor);
    rmSync(this.#path, { force: true });
  }

  #writeBlock(filterBytes: number, block: PendingBlock): void {
    const count = block.records.length;
    const rows = transposed(block.filters, count, filterBytes, this.#rows);
    this.#write(rows, this.#size);
    this.#size += rows.length;
    this.#blocks.push({ filterBytes, count, checksums: checksumsOf(rows) });
    this.#records.push(Buffer.concat(block.records));
    block.records = [];
  }

  #write(bytes: Buffer, position: number): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** Rows lie a power of two apart, and so map to the same cache lines. Taking a few at a time keeps them cached. */
const ROWS_AT_ONCE = 8;

function transposed(matrix: Buffer, rows: number, columns: number, buffer: Buffer): Buffer {
  const result = buffer.subarray(0, rows * columns);
  for (let top = 0; top < rows; top += ROWS_AT_ONCE) {
    const bottom = Math.min(top + ROWS_AT_ONCE, rows);
    for (let column = 0; column < columns; column++) {
      for (let row = top; row < bottom; row++) result[column * rows + row] = matrix[row * columns + column];
    }
  }
  return result;
}
