// Reads the objects of one pack. Each entry is a header and a zlib stream.
//
//   header   3 bits of type and 4 of the unpacked size, then 7 more bits of the size in each byte, while its top bit is set
//   type 6   a delta, whose header goes on with the distance back to its base
//   type 7   a delta, whose header goes on with the id of its base
import { InputError } from '../base/errors.js';
import { applyDelta } from './delta.js';
import { damaged, type GitObject, inflate, inflateChunks, LARGE_BLOB_BYTES, type LargeBlob } from './object.js';
import { PackIndex } from './pack-index.js';
import { PositionedFile } from './positioned-file.js';

const TYPES = [undefined, 'commit', 'tree', 'blob', 'tag'] as const;
const [DELTA_BY_DISTANCE, DELTA_BY_ID] = [6, 7];
/** Git makes chains of at most 4,095 deltas, so a longer one is a loop. */
const MAX_CHAIN_LENGTH = 10_000;
const MAX_HELD_BYTES = 2 ** 31;
/** A pack does not say where a stream ends. Text shrinks to less than the first share, and nothing grows past the second. */
const PACKED_SHARES = [0.4, 1.2];
const MAX_STREAM_OVERHEAD = 512;
const MAX_CACHED_BYTES = 16 << 20;
/** What an entry of the cache costs beyond its content. */
const ENTRY_BYTES = 256;
const MAX_HEADER_BYTES = 64;
/** Git packs files in about the order of a walk, so one read often serves the next few. */
const WINDOW_BYTES = 32 << 10;
/** zlib's fast loop runs only while the longest match has room. It also needs no second buffer then. */
const SPARE_OUTPUT_BYTES = 320;

interface Entry {
  /** For a delta, the offset of its base. */
  readonly kind: GitObject['type'] | number;
  readonly size: number;
  /** Where its zlib stream lies. */
  readonly start: number;
}

/** Keeps the bases of deltas, since neighbouring files often share them. It drops those that were set longest ago. */
export class BaseCache {
  readonly #objects = new Map<string, GitObject>();
  #bytes = 0;

  get(key: string): GitObject | undefined {
    return this.#objects.get(key);
  }

  set(key: string, object: GitObject): void {
    if (!this.#objects.delete(key)) this.#bytes += object.bytes.length + ENTRY_BYTES;
    this.#objects.set(key, object);
    if (this.#bytes <= MAX_CACHED_BYTES) return;
    // Many go at once, since finding the first entry of a map is slow after deletions.
    for (const [oldest, { bytes }] of this.#objects) {
      if (this.#bytes <= 0.75 * MAX_CACHED_BYTES) break;
      this.#objects.delete(oldest);
      this.#bytes -= bytes.length + ENTRY_BYTES;
    }
  }
}

export class Pack {
  /** Its path without the extension. */
  readonly name: string;
  readonly #index: PackIndex;
  readonly #file: PositionedFile;
  readonly #bases: BaseCache;
  readonly #scratch = Buffer.allocUnsafeSlow(WINDOW_BYTES);
  /** What was read last. */
  #window: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  constructor(name: string, bases: BaseCache) {
    this.name = name;
    this.#index = new PackIndex(`${name}.idx`);
    this.#file = new PositionedFile(`${name}.pack`);
    this.#bases = bases;
  }

  /** Undefined if the pack does not hold the object. */
  find(id: Buffer): GitObject | LargeBlob | undefined {
    const offset = this.#index.offsetOf(id);
    if (offset === undefined) return undefined;
    const entry = this.#entryAt(offset, id.length);
    const { kind, size, start } = entry;
    if (kind !== 'blob' || size < LARGE_BLOB_BYTES) return this.#resolve(entry, id.length);
    return { size, chunks: () => inflateChunks(`${this.name}.pack`, start, size) };
  }

  close(): void {
    this.#index.close();
    this.#file.close();
  }

  #resolve(first: Entry, idLength: number): GitObject {
    /** The deltas to apply, the last first, each with the key of its base. */
    const chain: { key: string; delta: Buffer }[] = [];
    let object: GitObject | undefined;
    for (let entry = first; object === undefined;) {
      if (typeof entry.kind === 'number') {
        const key = `${entry.kind} ${this.name}`;
        if (chain.push({ key, delta: this.#unpack(entry) }) > MAX_CHAIN_LENGTH) throw damaged();
        object = this.#bases.get(key);
        if (object === undefined) entry = this.#entryAt(entry.kind, idLength);
      } else {
        object = { type: entry.kind, bytes: this.#unpack(entry) };
      }
    }
    return chain.reduceRight((base, step) => {
      this.#bases.set(step.key, base);
      return { type: base.type, bytes: applyDelta(base.bytes, step.delta) };
    }, object);
  }

  #entryAt(offset: number, idLength: number): Entry {
    const bytes = this.#bytesAt(offset, MAX_HEADER_BYTES);
    const code = (bytes[0] >> 4) & 7;
    let size = bytes[0] & 0xf;
    let at = 1;
    for (let scale = 0x10; bytes[at - 1] & 0x80; scale *= 0x80) size += (bytes[at++] & 0x7f) * scale;
    let kind: Entry['kind'] | undefined = TYPES[code];
    if (code === DELTA_BY_DISTANCE) {
      let distance = bytes[at] & 0x7f;
      while (bytes[at++] & 0x80) distance = (distance + 1) * 0x80 + (bytes[at] & 0x7f);
      if (distance < offset) kind = offset - distance;
    } else if (code === DELTA_BY_ID && at + idLength < bytes.length) {
      kind = this.#index.offsetOf(bytes.subarray(at, (at += idLength)));
    }
    if (kind === undefined || !Number.isSafeInteger(size)) throw damaged();
    return { kind, size, start: offset + at };
  }

  #unpack({ start, size }: Entry): Buffer {
    if (size >= MAX_HELD_BYTES) throw new InputError('it is too large');
    const options = { chunkSize: size + SPARE_OUTPUT_BYTES, maxOutputLength: size + 1 };
    for (const share of PACKED_SHARES) {
      const bytes = inflate(this.#bytesAt(start, Math.ceil(share * size) + MAX_STREAM_OVERHEAD), options);
      if (bytes?.length === size) return bytes;
    }
    throw damaged();
  }

  /** At least `length` bytes, unless the pack ends first. They are valid until the next call. */
  #bytesAt(position: number, length: number): Buffer {
    const { start, bytes } = this.#window;
    if (position >= start && position + length <= start + bytes.length) return bytes.subarray(position - start);
    if (length > WINDOW_BYTES) return this.#file.read(position, Buffer.allocUnsafe(length));
    this.#window = { start: position, bytes: this.#file.read(position, this.#scratch) };
    return this.#window.bytes;
  }
}
