// Recognises a tar header. The oldest have no magic number, but all have a checksum.
export const TAR_BLOCK_BYTES = 512;

const CHECKSUM_AT = 148;
const CHECKSUM_END = 156;
/** The checksum counts its own field as spaces. */
const SUM_OF_ZEROS = 0x20 * (CHECKSUM_END - CHECKSUM_AT);

export function isTarHeader(bytes: Buffer): boolean {
  if (bytes.length < TAR_BLOCK_BYTES) return false;
  const field = bytes.toString('latin1', CHECKSUM_AT, CHECKSUM_END);
  if (!/^ *[0-7]+[ \0]*$/.test(field)) return false;
  const stored = parseInt(field, 8);
  const sum = checksumOf(bytes);
  if (stored === sum) return sum !== SUM_OF_ZEROS;
  // Some old programs summed the bytes as signed numbers.
  return stored === sum - 0x100 * bytes.subarray(0, TAR_BLOCK_BYTES).filter((byte) => byte >= 0x80).length;
}

/** A copy of a header block with the standard checksum. */
export function withChecksum(block: Buffer): Buffer {
  const copy = Buffer.from(block);
  copy.write(`${checksumOf(block).toString(8).padStart(7, '0')}\0`, CHECKSUM_AT, 'latin1');
  return copy;
}

function checksumOf(block: Buffer): number {
  let sum = SUM_OF_ZEROS;
  for (let at = 0; at < CHECKSUM_AT; at++) sum += block[at];
  for (let at = CHECKSUM_END; at < TAR_BLOCK_BYTES; at++) sum += block[at];
  return sum;
}
