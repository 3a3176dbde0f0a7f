// The CRC-64 of xz, eight bytes at a time. `input/codecs/workspace.ts` says what the exports do.

const POLYNOMIAL = ((0xc96c_5795 as u64) << 32) | (0xd787_0f42 as u32 as u64);

/** What the low byte of `bits` adds to the CRC if `place` more bytes follow it. */
function entry(table: usize, place: usize, bits: u64): u64 {
  return load<u64>(table + (((place << 8) + ((bits & 0xff) as usize)) << 3));
}

export function prepareCrc64(table: usize): void {
  for (let index: usize = 0; index < 8 * 256; index++) {
    let value = index < 256 ? (index as u64) : load<u64>(table + ((index - 256) << 3));
    for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? POLYNOMIAL : 0);
    store<u64>(table + (index << 3), value);
  }
}

export function updateCrc64(table: usize, crc: u64, from: usize, to: usize): u64 {
  let at = from;
  for (; at + 8 <= to; at += 8) {
    let bits = crc ^ load<u64>(at);
    crc = 0;
    for (let place: usize = 8; place > 0; bits >>= 8) crc ^= inline.always(entry(table, --place, bits));
  }
  for (; at < to; at++) crc = (crc >> 8) ^ entry(table, 0, crc ^ load<u8>(at));
  return crc;
}
