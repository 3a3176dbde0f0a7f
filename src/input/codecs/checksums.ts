import zlib from 'node:zlib';
import { loadPackage } from '../../package-files.js';
import type { Chunks } from '../unpack/byte-stream.js';
import { corrupt } from '../unpack/errors.js';

/** Continues from `value`, the CRC-32 of the bytes before. */
export function crc32(bytes: Buffer, value = 0): number {
  // An empty buffer may have no address, which makes zlib start over.
  if (bytes.length === 0) return value;
  // Node has had its own, which is far faster, since 20.15.
  return zlib.crc32?.(bytes, value) ?? (loadPackage('crc-32') as typeof import('crc-32')).buf(bytes, value) >>> 0;
}

/** What an archive records about a member's content, to verify it. */
export interface SizeAndCrc {
  readonly size: number;
  readonly crc: number | undefined;
}

/** Yields the chunks, then checks their size and CRC. `expected` is a function if those are stored after the content. */
export async function* verified(
  chunks: Chunks,
  format: string,
  expected: SizeAndCrc | (() => Promise<SizeAndCrc>),
): AsyncGenerator<Buffer> {
  let size = 0;
  let crc = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    crc = crc32(chunk, crc);
    yield chunk;
  }
  const digest = typeof expected === 'function' ? await expected() : expected;
  if (size !== digest.size) throw corrupt(format, 'wrong size');
  if (crc !== (digest.crc ?? crc)) throw corrupt(format, 'wrong checksum');
}

let crc64Table: Int32Array | undefined;

/** The CRC-64 of xz, kept as two halves because BigInt is slow. */
export class Crc64 {
  #low = -1;
  #high = -1;

  update(bytes: Buffer): void {
    const table = (crc64Table ??= makeCrc64Table());
    let low = this.#low;
    let high = this.#high;
    for (let at = 0, end = bytes.length; at < end; at++) {
      const slot = 2 * ((low ^ bytes[at]) & 0xff);
      low = table[slot] ^ ((low >>> 8) | (high << 24));
      high = table[slot + 1] ^ (high >>> 8);
    }
    this.#low = low;
    this.#high = high;
  }

  digest(): Buffer {
    const bytes = Buffer.alloc(8);
    bytes.writeInt32LE(~this.#low);
    bytes.writeInt32LE(~this.#high, 4);
    return bytes;
  }
}

function makeCrc64Table(): Int32Array {
  const table = new Int32Array(2 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let value = BigInt(byte);
    for (let bit = 0; bit < 8; bit++) value = (value >> 1n) ^ (value & 1n ? 0xc96c5795d7870f42n : 0n);
    table.set([Number(value & 0xffffffffn), Number(value >> 32n)], 2 * byte);
  }
  return table;
}
