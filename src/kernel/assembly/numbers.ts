// Works out columns, and prints whole numbers in decimal. Up to eight bytes after a number are overwritten.

const EIGHT_DIGITS: u64 = 100_000_000;
const SPACE = 0x20;

/** Repeats 32 bits in both halves of a word. */
function twice(bits: u64): u64 {
  return (bits << 32) | bits;
}

/** The eight digits of a number, one in each byte, the first in the lowest. Each step splits all its lanes at once. */
function digitsOf(value: u32): u64 {
  const fours = ((value / 10_000) as u64) | (((value % 10_000) as u64) << 32);
  const hundreds = ((fours * 5243) >> 19) & inline.always(twice(0x7f));
  const twos = hundreds | ((fours - 100 * hundreds) << 16);
  const tens = ((twos * 103) >> 10) & inline.always(twice(0x000f_000f));
  return tens | ((twos - 10 * tens) << 8);
}

function printDigits(target: usize, digits: u64, skipped: u64): usize {
  store<u64>(target, (digits | inline.always(twice(0x3030_3030))) >> (8 * skipped));
  return target + 8 - (skipped as usize);
}

function printLarge(target: usize, value: u64): usize {
  return printDigits(printNumber(target, value / EIGHT_DIGITS), digitsOf((value % EIGHT_DIGITS) as u32), 0);
}

export function printNumber(target: usize, value: u64): usize {
  if (value >= EIGHT_DIGITS) return printLarge(target, value);
  const digits = inline.always(digitsOf(value as u32));
  return inline.always(printDigits(target, digits, min<u64>(ctz(digits) >> 3, 7)));
}

/** Prints the spaces that make a number `width` wide. */
export function printPadding(target: usize, value: u64, width: u32): usize {
  let filled: u32 = 1;
  for (let bound: u64 = 10; bound <= value; bound *= 10) filled++;
  for (; filled < width; filled++) store<u8>(target++, SPACE);
  return target;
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
