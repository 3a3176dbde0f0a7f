import type { InputFile } from '../../input/spec.js';
import { WINDOW, type Batch } from './batches.js';

export const NOBODY = -1;
const SLOT_BYTES = 16 << 10;

// The cells. Each counter has a cache line to itself.
const POSTED = 0;
const CLAIMED = 16;
/** Goes up whenever the main thread should look at the rings. */
const NEWS = 32;
const CLOSED = 48;
const OWNERS = 64;
const LENGTHS = OWNERS + WINDOW;
const CELL_COUNT = LENGTHS + WINDOW;

/**
 * The batches of a job, in shared memory. The main thread posts them, numbered from 0, and whichever thread is free
 * claims the next. So no batch waits behind a slow one, and each thread gets its batches in rising order.
 */
export class Board {
  readonly #cells: Int32Array;
  readonly #slots: Buffer;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * CELL_COUNT + WINDOW * SLOT_BYTES);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#cells = new Int32Array(memory, 0, CELL_COUNT);
    this.#slots = Buffer.from(memory, 4 * CELL_COUNT);
  }

  get posted(): number {
    return Atomics.load(this.#cells, POSTED);
  }

  get unclaimed(): number {
    return this.posted - Atomics.load(this.#cells, CLAIMED);
  }

  get isClosed(): boolean {
    return Atomics.load(this.#cells, CLOSED) !== 0;
  }

  get news(): number {
    return Atomics.load(this.#cells, NEWS);
  }

  /** Starts over. No other thread may be using the board. */
  clear(): void {
    this.#cells.fill(0);
  }

  /** Returns false if the batch is one that nobody can claim, and the main thread must process in its turn. */
  post(batch: Batch): boolean {
    const slot = this.posted % WINDOW;
    const text = batch.kind === 'stream' ? '' : encode(batch);
    const length = this.#slots.write(text, slot * SLOT_BYTES, SLOT_BYTES);
    // A write stops short of a character that does not fit, and the longest has four bytes.
    const isClaimable = length > 0 && length <= SLOT_BYTES - 4;
    this.#cells[LENGTHS + slot] = isClaimable ? length : 0;
    Atomics.store(this.#cells, OWNERS + slot, NOBODY);
    Atomics.add(this.#cells, POSTED, 1);
    Atomics.notify(this.#cells, POSTED, 1);
    return isClaimable;
  }

  /** Returns the number of a batch that is now this thread's, or -1 if none is waiting. */
  claim(thread: number): number {
    for (;;) {
      const number = Atomics.load(this.#cells, CLAIMED);
      if (number === this.posted) return -1;
      // Read first: once the claim has passed over a batch, the main thread may finish it and reuse its slot.
      const isClaimable = this.#cells[LENGTHS + (number % WINDOW)] > 0;
      if (Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1) !== number || !isClaimable) continue;
      Atomics.store(this.#cells, OWNERS + (number % WINDOW), thread);
      return number;
    }
  }

  /** Moves the claims past a batch that nobody can claim, if they have come that far. */
  passOver(number: number): void {
    Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1);
  }

  ownerOf(number: number): number {
    return Atomics.load(this.#cells, OWNERS + (number % WINDOW));
  }

  filesOf(number: number): InputFile[] {
    const slot = number % WINDOW;
    return decode(this.#slots.toString('utf8', slot * SLOT_BYTES, slot * SLOT_BYTES + this.#cells[LENGTHS + slot]));
  }

  /** Sleeps until there may be a batch to claim, or the board is closed. */
  waitForBatch(): void {
    const claimed = Atomics.load(this.#cells, CLAIMED);
    if (!this.isClosed) Atomics.wait(this.#cells, POSTED, claimed);
  }

  /** Ends the job for the workers. */
  close(): void {
    Atomics.store(this.#cells, CLOSED, 1);
    // Changing the count keeps awake a worker that is just about to sleep.
    Atomics.add(this.#cells, POSTED, 1);
    Atomics.notify(this.#cells, POSTED);
  }

  tellNews(): void {
    Atomics.add(this.#cells, NEWS, 1);
    Atomics.notify(this.#cells, NEWS);
  }

  /** Returns false if this long has passed and `news` is still what it was. */
  waitForNews(known: number, milliseconds: number): boolean {
    return Atomics.wait(this.#cells, NEWS, known, milliseconds) !== 'timed-out';
  }
}

/** JSON keeps the lone surrogates of stray bytes. Nearly every file is told by its path alone. */
function encode({ files, kind }: Batch): string {
  return JSON.stringify(kind === 'part' ? files : files.map((file) => (file.needsMagic ? file : file.path)));
}

function decode(text: string): InputFile[] {
  const entries = JSON.parse(text) as (string | InputFile)[];
  return entries.map((entry) => (typeof entry === 'string' ? { path: entry, kind: 'disk', needsMagic: false } : entry));
}
