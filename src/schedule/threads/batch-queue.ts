import { type InputFile, isStored } from '../../input/spec.js';
import { MAX_BATCHES_IN_FLIGHT, QUEUE_SLOT_BYTES, UNCLAIMED_PER_THREAD } from '../tuning.js';
import type { Batch } from './batch.js';

export const UNCLAIMED = -1;
const MAX_CHARACTER_BYTES = 4;
const PATH_START = '\0';
const [IS_PIECEMEAL, NEEDS_MAGIC, NO_FOLLOW] = [1, 2, 4];

// The indexes of the shared integers. Each counter has a cache line to itself.
const POSTED = 0;
const CLAIMED = 16;
/** Goes up whenever a worker has published results. */
const RESULT_SIGNALS = 32;
const CLOSED = 48;
/** How many slots are in use. A batch needs its slot only until it is claimed, and untouched memory is slow at first. */
const SLOT_COUNT = 49;
const OWNERS = 64;
const LENGTHS = OWNERS + MAX_BATCHES_IN_FLIGHT;
const CELL_COUNT = LENGTHS + MAX_BATCHES_IN_FLIGHT;

export interface Claim {
  readonly number: number;
  readonly files: readonly InputFile[];
}

/**
 * The batches of a job, in shared memory. The main thread posts them, numbered from 0, and whichever thread is free
 * claims the next. So no batch waits behind a slow one, and each thread gets its batches in rising order.
 */
export class BatchQueue {
  readonly #cells: Int32Array;
  readonly #slots: Buffer;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * CELL_COUNT + MAX_BATCHES_IN_FLIGHT * QUEUE_SLOT_BYTES);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#cells = new Int32Array(memory, 0, CELL_COUNT);
    this.#slots = Buffer.from(memory, 4 * CELL_COUNT);
  }

  get hasRoom(): boolean {
    return Atomics.load(this.#cells, POSTED) - Atomics.load(this.#cells, CLAIMED) < this.#cells[SLOT_COUNT];
  }

  get isClosed(): boolean {
    return Atomics.load(this.#cells, CLOSED) !== 0;
  }

  /** How often `signalResults` has been called. */
  get resultSignals(): number {
    return Atomics.load(this.#cells, RESULT_SIGNALS);
  }

  /** Empties the queue for a new job. No other thread may be using it. */
  clear(threads: number): void {
    this.#cells.fill(0);
    this.#cells[SLOT_COUNT] = Math.min(MAX_BATCHES_IN_FLIGHT, UNCLAIMED_PER_THREAD * threads);
  }

  /** Returns false if the batch cannot be claimed, so that the main thread must process it in its turn. */
  post(batch: Batch): boolean {
    const number = Atomics.load(this.#cells, POSTED);
    const text = batch.kind === 'stream' ? '' : encodeFiles(batch);
    const length = this.#slots.write(text, this.#slotOf(number), QUEUE_SLOT_BYTES);
    // A write stops before a character that does not fit, so a nearly full slot may hold only part of the text.
    const isClaimable = length > 0 && length <= QUEUE_SLOT_BYTES - MAX_CHARACTER_BYTES;
    this.#cells[cellOf(LENGTHS, number)] = isClaimable ? length : 0;
    Atomics.store(this.#cells, cellOf(OWNERS, number), UNCLAIMED);
    Atomics.add(this.#cells, POSTED, 1);
    Atomics.notify(this.#cells, POSTED, 1);
    return isClaimable;
  }

  /** Takes the next batch for this thread, if one is waiting. */
  claim(thread: number): Claim | undefined {
    for (;;) {
      const number = Atomics.load(this.#cells, CLAIMED);
      if (number === Atomics.load(this.#cells, POSTED)) return undefined;
      // Read the slot first, since the main thread may reuse it as soon as the batch is claimed.
      const start = this.#slotOf(number);
      const text = this.#slots.toString('utf8', start, start + this.#cells[cellOf(LENGTHS, number)]);
      if (Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1) !== number || text === '') continue;
      if (this.isClosed) return undefined;
      Atomics.store(this.#cells, cellOf(OWNERS, number), thread);
      return { number, files: decodeFiles(text) };
    }
  }

  /** Frees the slot of a finished batch that no thread could claim, unless a claim has skipped it already. */
  skip(number: number): void {
    Atomics.compareExchange(this.#cells, CLAIMED, number, number + 1);
  }

  /** The thread that claimed a batch, or `UNCLAIMED`. */
  ownerOf(number: number): number {
    return Atomics.load(this.#cells, cellOf(OWNERS, number));
  }

  /** Sleeps until there may be a batch to claim, or the queue is closed. */
  waitForBatch(): void {
    const claimed = Atomics.load(this.#cells, CLAIMED);
    if (!this.isClosed) Atomics.wait(this.#cells, POSTED, claimed);
  }

  /** Ends the job for the workers. */
  close(): void {
    Atomics.store(this.#cells, CLOSED, 1);
    // A worker that is just about to sleep would miss the notification, but it sees the changed count.
    Atomics.add(this.#cells, POSTED, 1);
    Atomics.notify(this.#cells, POSTED);
  }

  /** Wakes the main thread, to read a ring buffer. */
  signalResults(): void {
    Atomics.add(this.#cells, RESULT_SIGNALS, 1);
    Atomics.notify(this.#cells, RESULT_SIGNALS);
  }

  /** Returns false if this long has passed and `resultSignals` still equals `known`. */
  waitForResults(known: number, milliseconds: number): boolean {
    return Atomics.wait(this.#cells, RESULT_SIGNALS, known, milliseconds) !== 'timed-out';
  }

  #slotOf(number: number): number {
    return (number % this.#cells[SLOT_COUNT]) * QUEUE_SLOT_BYTES;
  }
}

function cellOf(table: number, batchNumber: number): number {
  return table + (batchNumber % MAX_BATCHES_IN_FLIGHT);
}

/**
 * Whole regular files, which nearly all are, take one digit of flags each, followed by their paths with a NUL before each.
 * Anything else is JSON: parts, other kinds of input, and names with the lone surrogates that stand for stray bytes.
 */
function encodeFiles({ files, kind }: Batch): string {
  let [digits, paths] = ['', ''];
  for (const file of files) {
    if (kind !== 'files' || !isStored(file) || file.isNamed) return JSON.stringify(files);
    digits +=
      (file.kind === 'piecemeal' ? IS_PIECEMEAL : 0) |
      (file.needsMagic ? NEEDS_MAGIC : 0) |
      (file.noFollow ? NO_FOLLOW : 0);
    paths += PATH_START + file.path;
  }
  return paths.isWellFormed() ? digits + paths : JSON.stringify(files);
}

function decodeFiles(text: string): InputFile[] {
  if (text.startsWith('[')) return JSON.parse(text) as InputFile[];
  const paths = text.split(PATH_START).slice(1);
  return paths.map((path, index) => {
    const flags = Number(text[index]);
    const kind = flags & IS_PIECEMEAL ? 'piecemeal' : 'disk';
    const needsMagic = (flags & NEEDS_MAGIC) !== 0;
    return flags & NO_FOLLOW ? { path, kind, needsMagic, noFollow: true } : { path, kind, needsMagic };
  });
}
