// Counts that tell legacy text from binary data and from UTF-8. `../loops.ts` says what the exports do.

/** One bit for each of the 16 bytes at `at` that lies in a range of values. */
function bitsIn(at: usize, first: u32, last: u32): u32 {
  const fromFirst = i8x16.sub(v128.load(at), i8x16.splat(first as i8));
  return i8x16.bitmask(i8x16.le_u(fromFirst, i8x16.splat((last - first) as i8)));
}

/** One bit for each of the 16 bytes at `at` that comes before `to`. */
function bitsBefore(at: usize, to: usize): u32 {
  return (1 << min<u32>((to - at) as u32, 16)) - 1;
}

export function countControls(from: usize, to: usize): u32 {
  let count: u32 = 0;
  for (let at = from; at < to; at += 16) {
    const controls = inline.always(bitsIn(at, 0x01, 0x1f)) & ~inline.always(bitsIn(at, 0x07, 0x0d));
    count += popcnt(controls & inline.always(bitsBefore(at, to)));
  }
  return count;
}

export function leastStrayExcess(from: usize, to: usize, weight: i32): i32 {
  let excess = 0;
  for (let at = from; at < to; at += 16) {
    const inRange = inline.always(bitsBefore(at, to));
    const isContinued = inline.always(bitsIn(at + 1, 0x80, 0xbf)) & inRange;
    const pairs = inline.always(bitsIn(at, 0xc2, 0xdf)) & isContinued;
    const longer = inline.always(bitsIn(at, 0xe0, 0xf4)) & isContinued & inline.always(bitsIn(at + 2, 0x80, 0xbf));
    excess +=
      popcnt(i8x16.bitmask(v128.load(at)) & inRange) - (2 + weight) * popcnt(pairs) - (4 + weight) * popcnt(longer);
  }
  return excess;
}
