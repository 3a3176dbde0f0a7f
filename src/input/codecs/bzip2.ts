// Bzip2, through seek-bzip. It cannot wait for input, so it is given one block at a time, once that block is buffered.
import { loadPackage } from '../../package-files.js';
import type { ByteStream } from '../unpack/byte-stream.js';
import { corrupt, wrongMagic } from '../unpack/errors.js';

interface SeekBzip {
  /** Gets a stream's header by `input.read`, then decodes the block that starts at the given bit. */
  decodeBlock(input: object, bit: number, output: object): void;
}

const BLOCK_MARK = 0x314159265359n;
const END_MARK = 0x177245385090n;
const MARK_BITS = 48;
const CRC_BITS = 32;
const MARK_BYTES = (MARK_BITS + CRC_BITS) / 8;
/** No block of the largest size, 900,000 bytes, is longer than this when compressed. */
const MAX_BLOCK_LENGTH = 1 << 20;

export async function* bunzip2(input: ByteStream): AsyncGenerator<Buffer> {
  do {
    const header = Buffer.from(await input.read(4));
    if (!/^BZh[1-9]/.test(header.toString('latin1'))) throw wrongMagic('bzip2', input.position - header.length);
    let mark = await findMark(input);
    // The library checks each block, but only the sum of their checksums shows that one is missing.
    let crc = 0;
    while (mark.value === BLOCK_MARK) {
      crc = (((crc << 1) | (crc >>> 31)) ^ mark.crc) >>> 0;
      yield await decodeBlock(input, header, mark.bit);
      mark = await findMark(input);
    }
    if (crc !== mark.crc) throw corrupt('bzip2', 'wrong checksum');
    await input.read(MARK_BYTES + Math.ceil(mark.bit / 8));
  } while (await input.skipPadding());
}

/** Finds the mark that starts within the next byte, or right after it, and the checksum that follows it. */
async function findMark(input: ByteStream): Promise<{ value: bigint; bit: number; crc: number }> {
  const bytes = (await input.peek(MARK_BYTES + 1)).subarray(0, MARK_BYTES + 1);
  if (bytes.length < MARK_BYTES) throw input.truncationError();
  const bits = BigInt(`0x${bytes.toString('hex')}`);
  for (let bit = 0, spare = 8 * (bytes.length - MARK_BYTES); bit <= spare; bit++) {
    const found = bits >> BigInt(spare - bit);
    const value = BigInt.asUintN(MARK_BITS, found >> BigInt(CRC_BITS));
    if (value === BLOCK_MARK || value === END_MARK) return { value, bit, crc: Number(BigInt.asUintN(CRC_BITS, found)) };
  }
  throw bytes.length > MARK_BYTES ? corrupt('bzip2', 'a block is missing') : input.truncationError();
}

async function decodeBlock(input: ByteStream, header: Buffer, bit: number): Promise<Buffer> {
  const bytes = await input.peek(MAX_BLOCK_LENGTH);
  let output = Buffer.allocUnsafe(MAX_BLOCK_LENGTH);
  let [position, length] = [0, 0];
  const streams = {
    read: (target: Buffer) => header.copy(target),
    seek: (to: number) => (position = to),
    readByte() {
      if (position === bytes.length) throw input.truncationError();
      return bytes[position++];
    },
    writeByte(byte: number) {
      if (length === output.length) output = Buffer.concat([output], 2 * length);
      output[length++] = byte;
    },
  };
  try {
    (loadPackage('seek-bzip') as SeekBzip).decodeBlock(streams, bit, streams);
  } catch (error) {
    // The library throws a TypeError for bad data.
    throw error instanceof TypeError ? corrupt('bzip2', 'a block is damaged') : error;
  }
  // The block ends somewhere in the last byte that was read.
  input.consume(position - 1);
  return output.subarray(0, length);
}
