import { randomBytes } from 'node:crypto';
import { closeSync, fstatSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { fsPath } from '../base/os-string.js';
import {
  type Block,
  checksumsOf,
  encodeDirectory,
  HEADER_BYTES,
  INDEX_NAME,
  LARGEST_FILTER,
  type IndexOptions,
} from '../index-reader/format.js';
import type { IndexFile } from '../index-reader/index-file.js';
import { RECORD_BYTES } from '../index-reader/records.js';

/** A reading of a file system's clock, which stamps its files and may differ from ours. */
export interface FileTime {
  readonly device: number;
  readonly time: number;
}

/** Filters of one size that wait, one after another, for their block to fill. */
interface PendingBlock {
  readonly filters: Buffer;
  records: Buffer[];
}

/** A pile waits for each size of filter, so this bounds the indexer's memory. */
const BLOCK_BYTES = 1 << 20;
const LONGEST_TICK_WAIT_MS = 2100;
const NAP_MS = 2;

/** The process that a file of this name is the draft of, if it is one. */
export function writerOfTemporary(name: string): number | undefined {
  const owner = name.startsWith(INDEX_NAME) ? /^\.(\d+)-[\da-f]{8}$/.exec(name.slice(INDEX_NAME.length)) : null;
  return owner ? Number(owner[1]) : undefined;
}

/** A new index, which is written under a name of its own and takes the old one's place only when it is whole. */
export class IndexWriter {
  readonly #target: string;
  readonly #path: string | Buffer;
  readonly #recipe: IndexOptions;
  readonly #descriptor: number;
  readonly #piles = new Map<number, PendingBlock>();
  readonly #blocks: Block[] = [];
  readonly #records: Buffer[] = [];
  readonly #rows = Buffer.allocUnsafe(LARGEST_FILTER);
  #size = HEADER_BYTES;

  constructor(target: string, recipe: IndexOptions, processId: number) {
    this.#target = target;
    this.#path = fsPath(`${target}.${processId}-${randomBytes(4).toString('hex')}`);
    this.#recipe = recipe;
    // Filters tell something of files that other users may have no right to read.
    this.#descriptor = openSync(this.#path, 'wx', 0o600);
  }

  /** Waits for the file system's clock to tick, so that all that was written so far is older than the result. */
  nextFileTime(): FileTime {
    const { dev: device, ctimeMs: first } = fstatSync(this.#descriptor);
    let time = first;
    for (let waited = 0; time === first && waited < LONGEST_TICK_WAIT_MS; waited += NAP_MS) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, NAP_MS);
      this.#write(Buffer.alloc(HEADER_BYTES), 0);
      time = fstatSync(this.#descriptor).ctimeMs;
    }
    return { device, time };
  }

  add(record: Uint8Array, filter: Uint8Array): void {
    const pile = this.#piles.get(filter.length) ?? {
      filters: Buffer.allocUnsafe(Math.max(BLOCK_BYTES, filter.length)),
      records: [],
    };
    this.#piles.set(filter.length, pile);
    pile.filters.set(filter, pile.records.length * filter.length);
    pile.records.push(Buffer.from(record));
    if (pile.records.length * filter.length === pile.filters.length) this.#writeBlock(filter.length, pile);
  }

  /** Takes over the filters of an older index whose numbers are marked in `isKept`. */
  addFrom(index: IndexFile, isKept: Uint8Array): void {
    const room = Buffer.allocUnsafe(LARGEST_FILTER);
    for (const block of index.blocks) {
      const { count, filterBytes, first } = block;
      const filters = transposed(index.read(block), filterBytes, count, room);
      for (let column = 0; column < count; column++) {
        const at = (first + column) * RECORD_BYTES;
        const filter = filters.subarray(column * filterBytes, (column + 1) * filterBytes);
        if (isKept[first + column]) this.add(index.directory.records.subarray(at, at + RECORD_BYTES), filter);
      }
    }
  }

  /** Returns the size of the index. A power cut may leave it incomplete, which its checksums then show. */
  publish(): number {
    for (const [filterBytes, pile] of this.#piles) if (pile.records.length > 0) this.#writeBlock(filterBytes, pile);
    const { header, directory } = encodeDirectory({
      recipe: this.#recipe,
      blocks: this.#blocks,
      records: Buffer.concat(this.#records),
    });
    this.#write(directory, this.#size);
    this.#write(header, 0);
    renameSync(this.#path, fsPath(this.#target));
    return this.#size + directory.length;
  }

  /** Leaves nothing behind but what was published. */
  close(): void {
    closeSync(this.#descriptor);
    rmSync(this.#path, { force: true });
  }

  #writeBlock(filterBytes: number, pile: PendingBlock): void {
    const count = pile.records.length;
    const rows = transposed(pile.filters, count, filterBytes, this.#rows);
    this.#write(rows, this.#size);
    this.#size += rows.length;
    this.#blocks.push({ filterBytes, count, checksums: checksumsOf(rows) });
    this.#records.push(Buffer.concat(pile.records));
    pile.records = [];
  }

  #write(bytes: Buffer, position: number): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** Rows lie a power of two apart and so fight for the same cache lines: only this many are worked on together. */
const ROWS_AT_ONCE = 8;

function transposed(matrix: Buffer, rows: number, columns: number, room: Buffer): Buffer {
  const result = room.subarray(0, rows * columns);
  for (let top = 0; top < rows; top += ROWS_AT_ONCE) {
    const bottom = Math.min(top + ROWS_AT_ONCE, rows);
    for (let column = 0; column < columns; column++) {
      for (let row = top; row < bottom; row++) result[column * rows + row] = matrix[row * columns + column];
    }
  }
  return result;
}
