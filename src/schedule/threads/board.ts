import type { InputFile } from '../../input/spec.js';
import { WINDOW, type Batch } from './batches.js';

export const NOBODY = -1;
const SLOT_BYTES = 16 << 10;
/** Enough that no worker runs dry while the main thread is busy with one batch. */
const UNCLAIMED_PER_THREAD = 4;
/** No path holds a NUL. */
const PATH_START = '\0';
const [IS_PIECEMEAL, NEEDS_MAGIC] = [1, 2];

// The cells. Each counter has a cache line to itself.
const POSTED = 0;
const CLAIMED = 16;
/** Goes up whenever the main thread should look at the rings. */
const NEWS = 32;
const CLOSED = 48;
/** How many slots take turns. A batch needs its slot only until it is claimed, and fresh memory is slow. */
const SLOT_COUNT = 49;
const OWNERS = 64;
const LENGTHS = OWNERS + WINDOW;
const CELL_COUNT = LENGTHS + WINDOW;

export interface Claim {
  readonly number: number;
  readonly files: readonly InputFile[];
}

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

  get hasRoom(): boolean {
    return this.posted - Atomics.load(this.#cells, CLAIMED) < this.#cells[SLOT_COUNT];
  }

  get isClosed(): boolean {
    return Atomics.load(this.#cells, CLOSED) !== 0;
  }

  get news(): number {
    return Atomics.load(this.#cells, NEWS);
  }

  /** Starts over. No other thread may be using the board. */
  clear(threads: number): void {
    this.#cells.fill(0);
    this.#cells[SLOT_COUNT] = Math.min(WINDOW, UNCLAIMED_PER_THREAD * threads);
  }

  /** Returns false if the batch is one that nobody can claim, and the main thread must process in its turn. */
  post(batch: Batch): boolean {
    const number = this.posted;
    const text = batch.kind === 'stream' ? '' : encode(batch);
    const length = this.#slots.write(text, this.#slotOf(number), SLOT_BYTES);
    // A write stops short of a character that does not fit, and the longest has four bytes.
    const isClaimable = length > 0 && length <= SLOT_BYTES - 4;
    this.#cells[LENGTHS + (number % WINDOW)] = isClaimable ? length : 0;
    Atomics.store(this.#cells, OWNERS + (number % WINDOW), NOBODY);
    Atomics.add(this.#cells, POSTED, 1);
    Atomics.notify(this.#cells, POSTED, 1);
    return isClaimable;
  }

  /** Returns a batch that is now this thread's, if one is waiting. */
  claim(thread: number): Claim | undefined {
    for (;;) {
      const number = Atomics.load(this.#cells, CLAIMED);
      if (number === this.posted) return undefined;
      // Read first: once the claim has passed over a batch, the main thread may reuse its slot.
      const start = this.#slotOf(number);
      const text = this.#slots.toString('utf8', start, start + this.#cells[LENGTHS + (number % WINDOW)]);
      if (Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1) !== number || text === '') continue;
      if (this.isClosed) return undefined;
      Atomics.store(this.#cells, OWNERS + (number % WINDOW), thread);
      return { number, files: decode(text) };
    }
  }

  /** Moves the claims past a batch that nobody can claim, if they have come that far. */
  passOver(number: number): void {
    Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1);
  }

  ownerOf(number: number): number {
    return Atomics.load(this.#cells, OWNERS + (number % WINDOW));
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

  #slotOf(number: number): number {
    return (number % this.#cells[SLOT_COUNT]) * SLOT_BYTES;
  }
}

/**
 * A digit for the traits of each file, and then the paths. JSON, which is far longer, is for parts, and for names with
 * the lone surrogates of stray bytes.
 */
function encode({ files, kind }: Batch): string {
  let [traits, paths] = ['', ''];
  for (const file of files) {
    traits += (file.kind === 'piecemeal' ? IS_PIECEMEAL : 0) | (file.needsMagic ? NEEDS_MAGIC : 0);
    paths += PATH_START + file.path;
  }
  return kind === 'files' && paths.isWellFormed() ? traits + paths : JSON.stringify(files);
}

function decode(text: string): InputFile[] {
  if (text.startsWith('[')) return JSON.parse(text) as InputFile[];
  const paths = text.split(PATH_START).slice(1);
  return paths.map((path, index) => {
    const traits = Number(text[index]);
    return { path, kind: traits & IS_PIECEMEAL ? 'piecemeal' : 'disk', needsMagic: (traits & NEEDS_MAGIC) !== 0 };
  });
}
