// A legacy encoding to UTF-8, by a table. `../loops.ts` says what the exports do, and layout.ts has the table.
import { CODE_CONSUMED_SHIFT, CODE_IS_COMPLETE, CODE_LEAD, CODE_LENGTH_SHIFT, CODE_TABLE_TARGET } from './layout';

function put(target: usize, entry: u32): usize {
  store<u32>(target, entry);
  return target + ((entry >> CODE_LENGTH_SHIFT) & 3);
}

function putByte(table: usize, target: usize, at: usize): usize {
  return inline.always(put(target, load<u32>(table + ((load<u8>(at) as usize) << 2))));
}

function putFourBytes(table: usize, target: usize, at: usize): usize {
  target = inline.always(putByte(table, target, at));
  target = inline.always(putByte(table, target, at + 1));
  target = inline.always(putByte(table, target, at + 2));
  return inline.always(putByte(table, target, at + 3));
}

/** One bit for each byte beyond ASCII among 64. */
function highBits(at: usize): u64 {
  const low: u32 = i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16);
  const high: u32 = i8x16.bitmask(v128.load(at, 32)) | (i8x16.bitmask(v128.load(at, 48)) << 16);
  return (low as u64) | ((high as u64) << 32);
}

/**
 * Where the second bytes of pairs are, if a character starts at bit 0 and each that starts with a high byte is a pair. They
 * are every other byte from the start of a run of high ones. Adding a run's first bit carries through it, which flips the
 * pattern for the runs that start at an odd place.
 */
function secondBytes(high: u64): u64 {
  const EVEN = ((0x5555_5555 as u64) << 32) | 0x5555_5555;
  const afterHigh = high << 1;
  const oddRunStarts = high & ~afterHigh & ~EVEN;
  return (EVEN ^ ((oddRunStarts + high) << 1)) & afterHigh;
}

/** Where `putPairs` has written to. */
let pairsTarget: usize = 0;

/**
 * Decodes ASCII and pairs, for as long as they are closely mixed, and returns where it stopped. With the starts known in
 * advance, no branch depends on the kind of a character.
 */
function putPairs(table: usize, target: usize, from: usize, to: usize): usize {
  let block = from;
  for (let high: u64; block + 64 <= to && popcnt((high = inline.always(highBits(block)))) > 16;) {
    const seconds = inline.always(secondBytes(high));
    // A character that starts at the last byte is left for the next block.
    for (let starts = ~seconds & (u64.MAX_VALUE >> 1); starts; starts &= starts - 1) {
      const at = block + (ctz(starts) as usize);
      const first: u32 = load<u8>(at);
      const isPair = first >> 7;
      const entry = load<u32>(table + ((((first << 8) | load<u8>(at, 1)) >> (8 - (isPair << 3))) << 2));
      if (entry >> CODE_CONSUMED_SHIFT !== 1 + isPair) {
        pairsTarget = target;
        return at;
      }
      target = inline.always(put(target, entry));
    }
    block += 63 + ((seconds >> 63) as usize);
  }
  pairsTarget = target;
  return block;
}

export function decodeByTable(table: usize, from: usize, to: usize): usize {
  const isComplete = load<u32>(table, CODE_IS_COMPLETE) !== 0;
  let target: usize = load<u32>(table, CODE_TABLE_TARGET);
  let at = from;
  while (at < to) {
    const block = v128.load(at);
    const high = i8x16.bitmask(block);
    if (isComplete && popcnt(high) > 2 && at + 16 <= to) {
      // Words of another alphabet would make a branch for each byte hard to predict.
      target = inline.always(putFourBytes(table, target, at));
      target = inline.always(putFourBytes(table, target, at + 4));
      target = inline.always(putFourBytes(table, target, at + 8));
      target = inline.always(putFourBytes(table, target, at + 12));
      at += 16;
      continue;
    }
    if (!isComplete && popcnt(high) > 4) {
      const stop = putPairs(table, target, at, to);
      target = pairsTarget;
      if (stop > at) {
        at = stop;
        continue;
      }
    }
    const asciiBytes = min<usize>(ctz(high | 0x10000), to - at);
    v128.store(target, block);
    target += asciiBytes;
    at += asciiBytes;
    if (high === 0) continue;
    for (let first: usize = load<u8>(at); first >= 0x80 && at < to; first = load<u8>(at)) {
      let entry = load<u32>(table + (first << 2));
      if (entry === CODE_LEAD) entry = at + 1 < to ? load<u32>(table + (((first << 8) | load<u8>(at, 1)) << 2)) : 0;
      if (entry === 0) {
        to = at;
        break;
      }
      target = inline.always(put(target, entry));
      // A branch lets the processor start on the next character before this entry has been loaded.
      if (entry >> CODE_CONSUMED_SHIFT === 1) at++;
      else at += 2;
    }
  }
  store<u32>(table, target, CODE_TABLE_TARGET);
  return at;
}

export function findUtf8Start(from: usize, to: usize): usize {
  for (let at = from; at < to; at += 16) {
    const isLead = i8x16.lt_u(i8x16.sub(v128.load(at), i8x16.splat(0xc2 as i8)), i8x16.splat((0xf5 - 0xc2) as i8));
    const found = i8x16.bitmask(v128.and(isLead, i8x16.lt_s(v128.load(at, 1), i8x16.splat(0xc0 as i8))));
    if (found) return min<usize>(to, at + ctz(found));
  }
  return to;
}
