// How a listener's calls are written into a ring by one thread, and made again by the main thread.
import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import type { Ring } from './ring.js';
import type { Listener, Note } from './task.js';

/**
 * The types of record. `PATH` opens a plain file. `OPEN` and `NOTE` hold JSON, after as many `TEXT` records as its
 * length needs.
 */
const [WRITE, TALLY, PATH, OPEN, NOTE, TEXT, END_OF_BATCH] = [0, 1, 2, 3, 4, 5, 6];
const LONGEST_RECORD = 256 << 10;
const TALLY_BYTES = 32;

export class Recorder implements Listener {
  readonly #ring: Ring;
  readonly #makeRoom: () => boolean;

  /** `makeRoom` is called for as long as the ring is full. It returns false to have the record dropped. */
  constructor(ring: Ring, makeRoom: () => boolean) {
    this.#ring = ring;
    this.#makeRoom = makeRoom;
  }

  open({ path, members, binary, converted }: Source): void {
    const mostBytes = 3 * path.length;
    const isPlain = members.length === 0 && !binary && !converted && path.isWellFormed() && mostBytes <= LONGEST_RECORD;
    if (!isPlain) return this.#putJson(OPEN, { path, members, binary, converted });
    const at = this.#reserve(mostBytes);
    if (at >= 0) this.#ring.commit(PATH, this.#ring.bytes.write(path, at));
  }

  write(bytes: Uint8Array): void {
    this.#putBytes(bytes, WRITE, WRITE);
  }

  note(note: Note): void {
    this.#putJson(NOTE, note);
  }

  endSource({ count, bestCost, bytes }: Summary, sources = 1): void {
    const at = this.#reserve(TALLY_BYTES) >> 3;
    if (at < 0) return;
    const { numbers } = this.#ring;
    numbers[at] = count;
    numbers[at + 1] = bestCost;
    numbers[at + 2] = bytes;
    numbers[at + 3] = sources;
    this.#ring.commit(TALLY, TALLY_BYTES);
    if (count > 0) this.#ring.publish();
  }

  endBatch(): void {
    if (this.#reserve(0) >= 0) this.#ring.commit(END_OF_BATCH, 0);
    this.#ring.publish();
  }

  #putJson(type: number, value: unknown): void {
    this.#putBytes(Buffer.from(JSON.stringify(value)), TEXT, type);
  }

  #putBytes(bytes: Uint8Array, leadingType: number, lastType: number): void {
    let rest = bytes;
    for (; rest.length > LONGEST_RECORD; rest = rest.subarray(LONGEST_RECORD)) {
      this.#put(leadingType, rest.subarray(0, LONGEST_RECORD));
    }
    this.#put(lastType, rest);
  }

  #put(type: number, bytes: Uint8Array): void {
    const at = this.#reserve(bytes.length);
    if (at < 0) return;
    this.#ring.bytes.set(bytes, at);
    this.#ring.commit(type, bytes.length);
  }

  #reserve(length: number): number {
    for (;;) {
      const at = this.#ring.reserve(length);
      if (at >= 0) return at;
      this.#ring.publish();
      if (!this.#makeRoom()) return -1;
    }
  }
}

const NO_MEMBERS: readonly string[] = [];

export class Player {
  readonly #ring: Ring;
  readonly #listener: Listener;
  #text: Buffer[] = [];

  constructor(ring: Ring, listener: Listener) {
    this.#ring = ring;
    this.#listener = listener;
  }

  /** Plays what there is of the ring's oldest batch, and returns whether it came to the end. */
  play(): boolean {
    const ring = this.#ring;
    let hasEnded = false;
    while (!hasEnded && ring.peek()) {
      hasEnded = ring.type === END_OF_BATCH;
      if (!hasEnded) this.#playRecord();
      ring.skip();
    }
    ring.release();
    return hasEnded;
  }

  #playRecord(): void {
    const { type, start, length, bytes, numbers } = this.#ring;
    if (type === TALLY) {
      const at = start >> 3;
      this.#listener.endSource(
        { count: numbers[at], bestCost: numbers[at + 1], bytes: numbers[at + 2] },
        numbers[at + 3],
      );
    } else if (type === WRITE) {
      this.#listener.write(new Uint8Array(bytes.buffer, bytes.byteOffset + start, length));
    } else if (type === PATH) {
      this.#listener.open({ path: bytes.toString('utf8', start, start + length), members: NO_MEMBERS, binary: false });
    } else if (type === OPEN) {
      this.#listener.open(this.#takeJson() as Source);
    } else if (type === NOTE) {
      this.#listener.note(this.#takeJson() as Note);
    } else {
      this.#text.push(Buffer.from(bytes.subarray(start, start + length)));
    }
  }

  #takeJson(): unknown {
    const { start, length, bytes } = this.#ring;
    if (this.#text.length === 0) return JSON.parse(bytes.toString('utf8', start, start + length));
    return JSON.parse(Buffer.concat([...this.#text.splice(0), bytes.subarray(start, start + length)]).toString());
  }
}
