// Finds an object's place in a pack, through the pack's `.idx` file. Numbers are big-endian.
//
//   version 2   ff "tOc", the version; the fan-out; the sorted ids; a checksum of 4 bytes for each; an offset of 4 bytes
//               for each; the offsets of 8 bytes, to which those with the top bit set refer
//   version 1   the fan-out; for each object an offset of 4 bytes and its id
//   fan-out     for each value of a byte, how many ids start with that value or a lower one: 4 bytes each
import { InputError } from '../base/errors.js';
import { damaged } from './object.js';
import { PositionedFile } from './positioned-file.js';

const SIGNATURE = 0xff744f63;
const FAN_OUT_BYTES = 4 * 256;
const MIN_BYTES_PER_OBJECT = 24;
const IS_LARGE_OFFSET = 2 ** 31;
/** Of a larger index, only the fan-out is kept in memory. */
const MAX_KEPT_BYTES = 8 << 20;

export class PackIndex {
  readonly #file: PositionedFile;
  /** The start of the file, or all of it. */
  readonly #kept: Buffer;
  readonly #isVersion2: boolean;
  readonly #scratch = Buffer.alloc(32);

  constructor(path: string) {
    this.#file = new PositionedFile(path);
    try {
      const { size } = this.#file;
      this.#kept = this.#file.read(0, Buffer.allocUnsafe(size <= MAX_KEPT_BYTES ? size : 8 + FAN_OUT_BYTES));
      this.#isVersion2 = this.#numberAt(0) === SIGNATURE;
      if (this.#isVersion2 && this.#numberAt(4) !== 2) throw new InputError(`the version of ${path} is not known`);
      const count = this.#numberAt(FAN_OUT_BYTES + (this.#isVersion2 ? 4 : -4));
      if (size < FAN_OUT_BYTES + count * MIN_BYTES_PER_OBJECT) throw damaged();
    } finally {
      this.#file.close();
    }
  }

  /** Undefined if the pack does not hold the object. */
  offsetOf(id: Buffer): number | undefined {
    const fanOut = this.#isVersion2 ? 8 : 0;
    const table = fanOut + FAN_OUT_BYTES;
    const [firstId, stride] = this.#isVersion2 ? [table, id.length] : [table + 4, id.length + 4];
    const head = id.readUInt32BE(0);
    let low = id[0] === 0 ? 0 : this.#numberAt(fanOut + 4 * (id[0] - 1));
    for (let high = this.#numberAt(fanOut + 4 * id[0]); low < high;) {
      const middle = (low + high) >>> 1;
      const at = firstId + middle * stride;
      const order = head - this.#numberAt(at) || id.compare(this.#bytesAt(at, id.length));
      if (order === 0) return this.#isVersion2 ? this.#offsetByRank(middle, table, id.length) : this.#numberAt(at - 4);
      if (order > 0) low = middle + 1;
      else high = middle;
    }
    return undefined;
  }

  close(): void {
    this.#file.close();
  }

  #offsetByRank(rank: number, table: number, idLength: number): number {
    const count = this.#numberAt(table - 4);
    const offsets = table + count * (idLength + 4);
    const offset = this.#numberAt(offsets + 4 * rank);
    if (offset < IS_LARGE_OFFSET) return offset;
    return Number(this.#bytesAt(offsets + 4 * count + 8 * (offset - IS_LARGE_OFFSET), 8).readBigUInt64BE());
  }

  #numberAt(at: number): number {
    return at + 4 <= this.#kept.length ? this.#kept.readUInt32BE(at) : this.#bytesAt(at, 4).readUInt32BE();
  }

  /** The result is valid until the next call. */
  #bytesAt(at: number, length: number): Buffer {
    if (at + length <= this.#kept.length) return this.#kept.subarray(at, at + length);
    const bytes = this.#file.read(at, this.#scratch.subarray(0, length));
    if (bytes.length < length) throw damaged();
    return bytes;
  }
}
