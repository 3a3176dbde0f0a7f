import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  statSync,
  unlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { errorCode } from '../../base/errors.js';
import { getOrAdd } from '../../base/memoized.js';
import { fsPath } from '../../base/os-string.js';
import { uptimeMs } from '../../base/system.js';
import type { IndexFile } from '../format/index-file.js';
import {
  type Block,
  checksumsOf,
  encodeDirectory,
  FILTERS_NAME,
  HEADER_BYTES,
  type IndexOptions,
  LISTINGS_NAME,
  MAX_FILTER_SIZE,
} from '../format/layout.js';
import { encodeListings, type StoredListings } from '../format/listings.js';
import { RECORD_BYTES } from '../format/records.js';
import type { FileTime } from './file-indexer.js';
import { removeTemporary } from './temporary.js';

/** Filters of one size, one after another, that are written once there are enough for a block. */
interface PendingBlock {
  readonly filters: Buffer;
  records: Buffer[];
}

/** One block is pending for each size of filter, so this bounds the indexer's memory. */
const BLOCK_BYTES = 1 << 20;
const MAX_WAIT_MS = 2100;
const SLEEP_MS = 1;
/** With `*` in it, it keeps its own folder out of `git status`. */
const IGNORE_FILE = '.gitignore';
/** An index tells something of files that other users may have no right to read. */
const PRIVATE = 0o600;

/** A new index, which is written to a folder of its own and takes the old one's place only when it is whole. */
export class IndexWriter {
  /** All that was written before the writer was made is older than this. */
  readonly start: FileTime;
  readonly #target: string;
  readonly #folder: string;
  readonly #indexOptions: IndexOptions;
  readonly #descriptor: number;
  readonly #pending = new Map<number, PendingBlock>();
  readonly #blocks: Block[] = [];
  readonly #records: Buffer[] = [];
  readonly #rows = Buffer.allocUnsafe(BLOCK_BYTES);
  #size = HEADER_BYTES;
  #isOpen = true;

  constructor(target: string, temporaryPath: string, indexOptions: IndexOptions) {
    this.#target = target;
    this.#folder = temporaryPath;
    this.#indexOptions = indexOptions;
    mkdirSync(fsPath(temporaryPath));
    const writeIgnoreFile = (): number => {
      writeFileSync(this.#draftOf(IGNORE_FILE), '*\n');
      return statSync(this.#draftOf(IGNORE_FILE)).ctimeMs;
    };
    const lastTick = writeIgnoreFile();
    const before = statSync(fsPath(temporaryPath));
    let time = lastTick;
    waitUntil(() => (time = writeIgnoreFile()) !== lastTick);
    this.#descriptor = openSync(this.#draftOf(FILTERS_NAME), 'wx', PRIVATE);
    const timesShowNewNames = statSync(fsPath(temporaryPath)).mtimeMs > before.mtimeMs;
    this.start = { device: before.dev, time, timesShowNewNames };
  }

  add(record: Uint8Array, filter: Uint8Array): void {
    const size = Math.max(BLOCK_BYTES, filter.length);
    const block = getOrAdd(this.#pending, filter.length, () => ({ filters: Buffer.allocUnsafe(size), records: [] }));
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

  /** Returns the size of the filters. A power cut may leave them incomplete, which their checksums then show. */
  publishFilters(): number {
    for (const [filterBytes, block] of this.#pending)
      if (block.records.length > 0) this.#writeBlock(filterBytes, block);
    const { header, directory } = encodeDirectory({
      indexOptions: this.#indexOptions,
      blocks: this.#blocks,
      records: Buffer.concat(this.#records),
    });
    this.#write(directory, this.#size);
    this.#write(header, 0);
    this.#closeFilters();
    this.#publish(FILTERS_NAME);
    return this.#size + directory.length;
  }

  /** Each listing holds by itself, so they need not be of the same moment as the filters. */
  publishListings(listings: StoredListings): void {
    writeFileSync(this.#draftOf(LISTINGS_NAME), encodeListings(listings), { mode: PRIVATE });
    this.#publish(LISTINGS_NAME);
    this.#publish(IGNORE_FILE);
  }

  /** Removes whatever has not been published. */
  close(): void {
    this.#closeFilters();
    removeTemporary(this.#folder);
  }

  #closeFilters(): void {
    if (this.#isOpen) closeSync(this.#descriptor);
    this.#isOpen = false;
  }

  #draftOf(name: string): string | Buffer {
    return fsPath(`${this.#folder}/${name}`);
  }

  #publish(name: string): void {
    const folder = fsPath(this.#target);
    // A link, which may have come with a clone, must not lead these files elsewhere.
    if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) unlinkSync(folder);
    mkdirSync(folder, { recursive: true });
    const rename = (): void => renameSync(this.#draftOf(name), fsPath(`${this.#target}/${name}`));
    if (!waitUntil(() => succeedsUnlessOpen(rename))) rename();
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

/** Returns false if it has given up. */
function waitUntil(isDone: () => boolean): boolean {
  for (const end = uptimeMs() + MAX_WAIT_MS; uptimeMs() < end;) {
    if (isDone()) return true;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, SLEEP_MS);
  }
  return false;
}

/** Windows renames no file over one that is open, as the old one is for a moment in each search. */
function succeedsUnlessOpen(rename: () => void): boolean {
  try {
    rename();
    return true;
  } catch (error) {
    if (errorCode(error) === 'EPERM' || errorCode(error) === 'EBUSY') return false;
    throw error;
  }
}

/** Rows lie a power of two apart, and so map to the same cache lines. Taking a few at a time keeps them cached. */
const ROWS_AT_ONCE = 8;

function transposed(matrix: Buffer, rows: number, columns: number, buffer: Buffer): Buffer {
  if (rows === 1) return matrix.subarray(0, columns);
  const result = buffer.subarray(0, rows * columns);
  for (let top = 0; top < rows; top += ROWS_AT_ONCE) {
    const bottom = Math.min(top + ROWS_AT_ONCE, rows);
    for (let column = 0; column < columns; column++) {
      for (let row = top; row < bottom; row++) result[column * rows + row] = matrix[row * columns + column];
    }
  }
  return result;
}
