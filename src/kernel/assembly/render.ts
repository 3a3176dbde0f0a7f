// Loops for structured output. `../loops.ts` says what each export does.

export function copyPlain(target: usize, from: usize, to: usize, stops: u32): usize {
  const first = i8x16.splat(stops as i8);
  const second = i8x16.splat((stops >> 8) as i8);
  const third = i8x16.splat((stops >> 16) as i8);
  const fourth = i8x16.splat((stops >> 24) as i8);
  for (let at = from; at < to; at += 16) {
    const bytes = v128.load(at);
    v128.store(target + at - from, bytes);
    // One more makes DEL negative, as the bytes beyond ASCII are, and 0xff zero: all but the printable are then small.
    const unprintable = i8x16.le_s(i8x16.add(bytes, i8x16.splat(1)), i8x16.splat(0x20));
    const listed = v128.or(
      v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second)),
      v128.or(i8x16.eq(bytes, third), i8x16.eq(bytes, fourth)),
    );
    const bits = i8x16.bitmask(v128.or(unprintable, listed));
    if (bits) return min(at + ctz(bits), to);
  }
  return to;
}

export function advanceColumn(column: f64, from: usize, to: usize, tabs: u32): f64 {
  let reached = column as u64;
  for (let at = from; at < to;) {
    const bytes = v128.load(at);
    const left = min<usize>(to - at, 16) as u32;
    const beforeTab = ctz<u32>(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(9))) | (1 << left));
    // Read as signed, continuation bytes are the smallest of all.
    const characters = i8x16.bitmask(i8x16.ge_s(bytes, i8x16.splat(-0x40)));
    reached += popcnt<u32>(characters & ((1 << beforeTab) - 1));
    at += beforeTab;
    if (beforeTab < left) {
      reached += tabs - (reached % tabs);
      at++;
    }
  }
  return reached as f64;
}
