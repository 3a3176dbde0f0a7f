// The scanner for a sequence of classes. For each class it makes a bitmap of the members in a block, and then shifts
// and ANDs the bitmaps to find where the whole sequence starts.
import { CR } from './characters';
import {
  CHARS_BEYOND_ASCII,
  CLASS_OFFSETS,
  CLASS_SHIFTS,
  CLASS_SIZE,
  SHAPE_CLASSES,
  SHAPE_CLASSES_END,
  SHAPE_GOES_BEYOND_ASCII,
  SHAPE_IS_CERTAIN,
  SHAPE_LENGTH,
} from './layout';
import { setHitIsCertain } from './verify';

const BLOCK_BYTES = 64;
/** For each high half of a byte, its bit in a class's table. */
const ROW_BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
/** Loaded from memory, because V8 would rebuild a vector constant in every iteration. */
const NIBBLE = memory.data<u8>([15]);

function rowsOf(at: usize, nibble: v128): v128 {
  return i8x16.swizzle(v128.load(ROW_BITS), v128.and(i16x8.shr_u(v128.load(at), 4), nibble));
}

function nonMembers(table: v128, columns: v128, rows: v128): u64 {
  return i8x16.bitmask(i8x16.eq(v128.and(i8x16.swizzle(table, columns), rows), i8x16.splat(0))) as u32;
}

/** A bitmap of the positions in a block at which this class allows the sequence to start. */
function startsAllowed(charClass: usize, members: u64): u64 {
  let runs = members & (members >> load<u8>(charClass, CLASS_SHIFTS));
  runs &= runs >> load<u8>(charClass, CLASS_SHIFTS + 1);
  runs &= runs >> load<u8>(charClass, CLASS_SHIFTS + 2);
  let starts: u64 = -1;
  let offsets = load<u32>(charClass, CLASS_OFFSETS);
  do starts &= runs >> ctz(offsets);
  while ((offsets &= offsets - 1));
  return starts;
}

/** A bitmap of the positions at which the whole sequence starts and fits within the block. */
function startsIn(scanner: usize, at: usize, nibble: v128): u64 {
  const aRows = inline.always(rowsOf(at, nibble));
  const bRows = inline.always(rowsOf(at + 16, nibble));
  const cRows = inline.always(rowsOf(at + 32, nibble));
  const dRows = inline.always(rowsOf(at + 48, nibble));
  const aColumns = v128.and(v128.load(at), nibble);
  const bColumns = v128.and(v128.load(at, 16), nibble);
  const cColumns = v128.and(v128.load(at, 32), nibble);
  const dColumns = v128.and(v128.load(at, 48), nibble);
  const end = load<usize>(scanner, SHAPE_CLASSES_END);
  let starts: u64 = -1;
  let charClass = scanner + SHAPE_CLASSES;
  // Use do-while: with a loop that might not run, V8 would move the loads above into its body.
  do {
    const table = v128.load(charClass);
    let others = inline.always(nonMembers(table, aColumns, aRows));
    others |= inline.always(nonMembers(table, bColumns, bRows)) << 16;
    others |= inline.always(nonMembers(table, cColumns, cRows)) << 32;
    others |= inline.always(nonMembers(table, dColumns, dRows)) << 48;
    starts &= inline.always(startsAllowed(charClass, ~others));
  } while ((charClass += CLASS_SIZE) < end);
  return starts;
}

function bytesBeyondAscii(at: usize): u64 {
  const first = v128.load(at);
  const second = v128.load(at, 16);
  const third = v128.load(at, 32);
  const fourth = v128.load(at, 48);
  if (!i8x16.bitmask(v128.or(v128.or(first, second), v128.or(third, fourth)))) return 0;
  const low: u32 = i8x16.bitmask(first) | (i8x16.bitmask(second) << 16);
  const high: u32 = i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16);
  return (low as u64) | ((high as u64) << 32);
}

/** The range must be whole lines. */
export function scanShape(scanner: usize, from: usize, to: usize): usize {
  const step: usize = BLOCK_BYTES + 1 - load<u32>(scanner, SHAPE_LENGTH);
  const nibble = v128.load8_splat(NIBBLE);
  for (let at = from; at < to; at += step) {
    const starts = inline.always(startsIn(scanner, at, nibble));
    const nonAscii: u64 = load<u32>(scanner, SHAPE_GOES_BEYOND_ASCII) ? inline.always(bytesBeyondAscii(at)) : 0;
    if (!(starts | nonAscii)) continue;
    const first = ctz(starts | nonAscii);
    // A CR at the end of the sequence may belong to the line end, so let the DFA decide.
    const endsInCr = (load<u8>(at + (first as usize) + load<u32>(scanner, SHAPE_LENGTH) - 1) as u32) === CR;
    setHitIsCertain(load<u32>(scanner, SHAPE_IS_CERTAIN) !== 0 && first === ctz(starts) && !endsInCr);
    return min(at + (first as usize), to);
  }
  return to;
}

/** A bit for each of 16 bytes that is a member of `LISTER_FIRST_CHARS` or its like. */
function membersAt(chars: usize, at: usize, nibble: v128): u32 {
  const bytes = v128.load(at);
  const others = inline.always(
    nonMembers(v128.load(chars), v128.and(bytes, nibble), inline.always(rowsOf(at, nibble))),
  );
  return ((others as u32) ^ 0xffff) | (i8x16.bitmask(bytes) & load<u32>(chars, CHARS_BEYOND_ASCII));
}

/** The first member, or `to`. */
export function findMember(chars: usize, from: usize, to: usize): usize {
  const nibble = v128.load8_splat(NIBBLE);
  for (let at = from; at < to; at += 32) {
    const bits = inline.always(membersAt(chars, at, nibble)) | (inline.always(membersAt(chars, at + 16, nibble)) << 16);
    if (bits) return min(at + ctz(bits), to);
  }
  return to;
}

/** Where the run of members starts that ends at `to`, or `from` if that is later. */
export function startOfMembers(chars: usize, from: usize, to: usize): usize {
  const nibble = v128.load8_splat(NIBBLE);
  for (let at = to; at > from; at -= 16) {
    const others = ~inline.always(membersAt(chars, at - 16, nibble)) << 16;
    if (others) return max(at - clz(others), from);
  }
  return from;
}
