const MODULUS: u64 = 65521;
/** No lane's sum passes 32 bits within this many bytes. */
const ROUND_BYTES: usize = 4096;

function sumOfLanes(lanes: v128): u64 {
  const halves = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1);
}

/** zlib's checksum: the sum of the bytes, and the sum of that sum after each byte. */
export function adler32(from: usize, to: usize): u32 {
  let sum: u64 = 1;
  let sumOfSums: u64 = 0;
  let at = from;
  while (to - at >= 16) {
    const length = min((to - at) & ~15, ROUND_BYTES);
    let bytes = i32x4.splat(0);
    let earlier = bytes;
    let weighted = bytes;
    for (const end = at + length; at < end; at += 16) {
      const low = v128.load8x8_u(at);
      const high = v128.load8x8_u(at, 8);
      earlier = i32x4.add(earlier, bytes);
      bytes = i32x4.add(bytes, i32x4.dot_i16x8_s(i16x8.add(low, high), i16x8.splat(1)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(low, i16x8(16, 15, 14, 13, 12, 11, 10, 9)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(high, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    }
    sumOfSums = (sumOfSums + sum * length + 16 * sumOfLanes(earlier) + sumOfLanes(weighted)) % MODULUS;
    sum = (sum + sumOfLanes(bytes)) % MODULUS;
  }
  for (; at < to; at++) sumOfSums += sum += load<u8>(at);
  return (((sumOfSums % MODULUS) << 16) | (sum % MODULUS)) as u32;
}
