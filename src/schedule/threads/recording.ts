// Carries a `Listener`'s calls between threads: a `Recorder` writes each call to a ring buffer as a record, and in the
// main thread a `Replayer` makes the same call again.
import type { Source } from '../../input/receiver.js';
import type { Summary } from '../../search/sink.js';
import { copyShared } from '../copy-shared.js';
import { MAX_RECORD_LENGTH } from '../tuning.js';
import type { RingBuffer } from './ring-buffer.js';
import type { Listener, Note } from './task.js';

/**
 * The types of record. `OPEN_PATH` opens a plain file, and is empty if the collector ignores paths. `OPEN` and `NOTE` hold
 * JSON, after as many `JSON_START` records as its length needs.
 */
const [WRITE, END_OF_SOURCE, OPEN_PATH, OPEN, NOTE, JSON_START, END_OF_BATCH] = [0, 1, 2, 3, 4, 5, 6];
const SUMMARY_BYTES = 32;
/** A summary's record is this much longer if it has a tally. */
const TALLY_BYTES = 24;
const NO_BYTES = new Uint8Array(0);

export class Recorder implements Listener {
  readonly #ring: RingBuffer;
  readonly #omitsPaths: boolean;
  readonly #makeRoom: () => boolean;

  /** `makeRoom` is called for as long as the ring is full. It returns false to have the record dropped. */
  constructor(ring: RingBuffer, omitsPaths: boolean, makeRoom: () => boolean) {
    this.#ring = ring;
    this.#omitsPaths = omitsPaths;
    this.#makeRoom = makeRoom;
  }

  open({ path, members, binary, converted }: Source): void {
    const isPlain = members.length === 0 && !binary && !converted;
    if (isPlain && this.#omitsPaths) return this.#put(OPEN_PATH, NO_BYTES);
    const mostBytes = 3 * path.length;
    if (!isPlain || !path.isWellFormed() || mostBytes > MAX_RECORD_LENGTH)
      return this.#putJson(OPEN, { path, members, binary, converted });
    const at = this.#reserve(mostBytes);
    if (at >= 0) this.#ring.commit(OPEN_PATH, this.#ring.bytes.write(path, at));
  }

  write(bytes: Uint8Array): void {
    this.#putBytes(bytes, WRITE, WRITE);
  }

  note(note: Note): void {
    this.#putJson(NOTE, note);
  }

  endSource({ count, bestCost, bytes, tally }: Summary, sources = 1): void {
    const length = tally ? SUMMARY_BYTES + TALLY_BYTES : SUMMARY_BYTES;
    const at = this.#reserve(length) >> 3;
    if (at < 0) return;
    const { numbers } = this.#ring;
    numbers[at] = count;
    numbers[at + 1] = bestCost;
    numbers[at + 2] = bytes;
    numbers[at + 3] = sources;
    if (tally) numbers.set([tally.matches, tally.matchedLines, tally.bytesPrinted], at + 4);
    this.#ring.commit(END_OF_SOURCE, length);
    // A match may be all that the collector needs, as under -q, so it must not wait for the end of the batch.
    if (count > 0) this.#ring.publish();
  }

  endBatch(): void {
    this.#put(END_OF_BATCH, NO_BYTES);
    this.#ring.publish();
  }

  #putJson(type: number, value: unknown): void {
    this.#putBytes(Buffer.from(JSON.stringify(value)), JSON_START, type);
  }

  #putBytes(bytes: Uint8Array, leadingType: number, lastType: number): void {
    let rest = bytes;
    for (; rest.length > MAX_RECORD_LENGTH; rest = rest.subarray(MAX_RECORD_LENGTH)) {
      this.#put(leadingType, rest.subarray(0, MAX_RECORD_LENGTH));
    }
    this.#put(lastType, rest);
  }

  #put(type: number, bytes: Uint8Array): void {
    const at = this.#reserve(bytes.length);
    if (at < 0) return;
    copyShared(bytes, this.#ring.bytes, at);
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

export class Replayer {
  readonly #ring: RingBuffer;
  readonly #listener: Listener;
  #text: Buffer[] = [];

  constructor(ring: RingBuffer, listener: Listener) {
    this.#ring = ring;
    this.#listener = listener;
  }

  /** Replays what is recorded of the ring's oldest batch, and returns whether that batch has ended. */
  replay(): boolean {
    const ring = this.#ring;
    let hasEnded = false;
    while (!hasEnded && ring.peek()) {
      hasEnded = ring.type === END_OF_BATCH;
      if (!hasEnded) this.#replayRecord();
      ring.skip();
    }
    ring.release();
    return hasEnded;
  }

  #replayRecord(): void {
    const { type, start, length, bytes, numbers } = this.#ring;
    if (type === END_OF_SOURCE) {
      const at = start >> 3;
      // `trunc` makes V8 hold them as integers, as in the main thread's own summaries, whose code then stays optimised.
      const [count, size] = [Math.trunc(numbers[at]), Math.trunc(numbers[at + 2])];
      const tally =
        length > SUMMARY_BYTES
          ? { matches: numbers[at + 4], matchedLines: numbers[at + 5], bytesPrinted: numbers[at + 6] }
          : undefined;
      this.#listener.endSource({ count, bestCost: numbers[at + 1], bytes: size, tally }, numbers[at + 3] | 0);
    } else if (type === WRITE) {
      this.#listener.write(this.#ring.view());
    } else if (type === OPEN_PATH) {
      const path = length === 0 ? '' : bytes.toString('utf8', start, start + length);
      this.#listener.open({ path, members: NO_MEMBERS, binary: false });
    } else if (type === OPEN) {
      this.#listener.open(this.#takeJson() as Source);
    } else if (type === NOTE) {
      this.#listener.note(this.#takeJson() as Note);
    } else {
      this.#text.push(Buffer.from(this.#ring.view()));
    }
  }

  #takeJson(): unknown {
    return JSON.parse(Buffer.concat([...this.#text.splice(0), this.#ring.view()]).toString());
  }
}
