// The indexes of the shared control words.
const [WRITTEN, READ, WRITER_WAITS] = [0, 16, 17];
/** Enough to put the two positions in different cache lines. */
const CONTROL_BYTES = 128;
const HEADER_BYTES = 8;
/** The type of a record that only fills the space up to the ring's end. */
const PADDING = -1;

/**
 * A queue of records in shared memory, from one thread to another. A record is a type, a length and that many bytes,
 * in one piece and aligned for any number. Positions count bytes since the start, modulo 2³².
 */
export class RingBuffer {
  readonly bytes: Buffer;
  readonly numbers: Float64Array;
  /** Where the next record will be written. */
  position = 0;
  /** The record that `peek` found. */
  type = 0;
  start = 0;
  length = 0;
  readonly #memory: SharedArrayBuffer;
  readonly #control: Int32Array;
  readonly #words: Int32Array;
  readonly #mask: number;
  #read = 0;
  /** What each side last saw of the other's position, which spares most atomic loads. */
  #knownWritten = 0;
  #knownRead = 0;

  /** `capacity` is a power of two, and at least four times the longest record. */
  static allocate(capacity: number): SharedArrayBuffer {
    return new SharedArrayBuffer(CONTROL_BYTES + capacity);
  }

  /** Empties a ring that no thread is using. */
  static clear(memory: SharedArrayBuffer): void {
    new Uint8Array(memory, 0, CONTROL_BYTES).fill(0);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#memory = memory;
    this.#control = new Int32Array(memory, 0, CONTROL_BYTES / 4);
    this.#words = new Int32Array(memory, CONTROL_BYTES);
    this.bytes = Buffer.from(memory, CONTROL_BYTES);
    this.numbers = new Float64Array(memory, CONTROL_BYTES);
    this.#mask = this.bytes.length - 1;
  }

  /** Returns where in `bytes` a record of up to `length` bytes can be put, or -1 if the ring is too full. */
  reserve(length: number): number {
    const capacity = this.bytes.length;
    const toEnd = capacity - (this.position & this.#mask);
    const size = sizeOf(length);
    const needed = size > toEnd ? toEnd + size : size;
    if (((this.position - this.#knownRead) | 0) + needed > capacity) {
      this.#knownRead = Atomics.load(this.#control, READ);
      if (((this.position - this.#knownRead) | 0) + needed > capacity) return -1;
    }
    if (size > toEnd) this.commit(PADDING, toEnd - HEADER_BYTES);
    return (this.position & this.#mask) + HEADER_BYTES;
  }

  commit(type: number, length: number): void {
    const header = (this.position & this.#mask) >> 2;
    this.#words[header] = type;
    this.#words[header + 1] = length;
    this.position = (this.position + sizeOf(length)) | 0;
  }

  /** Lets the reader see what has been committed. */
  publish(): void {
    Atomics.store(this.#control, WRITTEN, this.position);
  }

  /** Takes back the records since `position`, none of which has been read. The reader must be in this thread. */
  rewind(position: number): void {
    this.position = this.#knownWritten = position;
    this.publish();
  }

  /** After `reserve` has failed, sleeps until the reader has made room, or for this long. */
  waitForRoom(milliseconds: number): void {
    Atomics.store(this.#control, WRITER_WAITS, 1);
    Atomics.wait(this.#control, READ, this.#knownRead, milliseconds);
  }

  /** Finds the next record, if there is one. It stays valid until `release`. */
  peek(): boolean {
    for (; ; this.skip()) {
      if (this.#read === this.#knownWritten) this.#knownWritten = Atomics.load(this.#control, WRITTEN);
      if (this.#read === this.#knownWritten) return false;
      const header = this.#read & this.#mask;
      this.type = this.#words[header >> 2];
      this.length = this.#words[(header >> 2) + 1];
      this.start = header + HEADER_BYTES;
      if (this.type !== PADDING) return true;
    }
  }

  /** The bytes of the record that `peek` found. */
  view(): Uint8Array {
    return new Uint8Array(this.#memory, CONTROL_BYTES + this.start, this.length);
  }

  skip(): void {
    this.#read = (this.#read + sizeOf(this.length)) | 0;
  }

  /** Gives the space of the skipped records back to the writer. */
  release(): void {
    Atomics.store(this.#control, READ, this.#read);
    if (Atomics.exchange(this.#control, WRITER_WAITS, 0) === 1) Atomics.notify(this.#control, READ);
  }
}

function sizeOf(length: number): number {
  return HEADER_BYTES + ((length + 7) & ~7);
}
