// The LZMA coding: literals, and matches that name a new distance or repeat one of the last four, all in a range coder.
// Each stream has a kernel to itself, so its state is in globals. `input/codecs/workspace.ts` says what the exports do.
import { copyMatch } from './codec-lz4';
import { LZMA_BAD_DISTANCE, LZMA_END_MARK, LZMA_GOES_ON, LZMA_OVERRUN } from './codec-layout';

const PROBABILITY_BITS = 11;
const PROBABILITY_ONE: u32 = 1 << PROBABILITY_BITS;
const ADAPTATION_SHIFT = 5;
const ADAPTATION_ROUNDING: u32 = (1 << ADAPTATION_SHIFT) - 1;
/** A state sums up the last few symbols. In those below `AFTER_MATCH`, the last was a literal. */
const STATES = 12;
const AFTER_MATCH: u32 = 7;
const POSITION_STATES = 16;
const LITERAL_CONTEXTS = 0x300;
const MIN_MATCH_LENGTH = 2;
const SLOT_BITS = 6;
/** From this slot on, only the lowest bits of a distance are modelled. */
const FIRST_FAR_SLOT: u32 = 14;
const ALIGN_BITS = 4;

// The model has, for each context, how likely the next bit is 0. These are the first contexts of each kind.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + STATES * POSITION_STATES;
const IS_OLDER_REPEAT = IS_REPEAT + STATES;
const IS_LONG_REPEAT = IS_OLDER_REPEAT + 3 * STATES;
const SLOTS = IS_LONG_REPEAT + STATES * POSITION_STATES;
const NEAR_DISTANCES = SLOTS + (4 << SLOT_BITS);
const ALIGNMENTS = NEAR_DISTANCES + 128;
/** A length is among the first eight, the next eight, or the 256 after those. */
const SHORT_LENGTHS = 2;
const LONG_LENGTHS = SHORT_LENGTHS + 2 * 8 * POSITION_STATES;
const MATCH_LENGTHS = ALIGNMENTS + (1 << ALIGN_BITS);
const REPEAT_LENGTHS = MATCH_LENGTHS + LONG_LENGTHS + 256;
const LITERALS = REPEAT_LENGTHS + LONG_LENGTHS + 256;

let model: usize = 0;
let literalContextBits: u32 = 0;
let literalPositionMask: u32 = 0;
let positionMask: u32 = 0;
let state: u32 = 0;
/** The last four distances, the latest first. */
let distance0: u32 = 0;
let distance1: u32 = 0;
let distance2: u32 = 0;
let distance3: u32 = 0;
/** What is left of a match that did not fit in the output. */
let pending: u32 = 0;
let range: u32 = 0;
let code: u32 = 0;

export let lzmaInput: usize = 0;
export let lzmaOutcome = LZMA_GOES_ON;

export function startLzmaModel(address: usize, contextBits: u32, literalPositionBits: u32, positionBits: u32): void {
  model = address;
  literalContextBits = contextBits;
  literalPositionMask = (1 << literalPositionBits) - 1;
  positionMask = (1 << positionBits) - 1;
  const contexts = LITERALS + (LITERAL_CONTEXTS << (contextBits + literalPositionBits));
  for (let context = 0; context < contexts; context++) store<u16>(model + (context << 1), PROBABILITY_ONE / 2);
  state = pending = 0;
  distance0 = distance1 = distance2 = distance3 = 1;
}

export function startLzmaRange(firstCode: u32): void {
  range = u32.MAX_VALUE;
  code = firstCode;
}

/** Takes another byte if the range has become narrow. */
function refill(): void {
  if (range >> 24) return;
  range <<= 8;
  code = (code << 8) | load<u8>(lzmaInput++);
}

/**
 * A number of `count` bits, the highest first, each in the context of those before it. With a `matchMask` of 0x100, the bits
 * of `matchByte` select other contexts for as long as they agree. No branch depends on a bit, which no processor could predict.
 */
function guidedTree(base: u32, count: u32, matchByte: u32, matchMask: u32): u32 {
  // V8 keeps globals in memory.
  const probabilities = model + (base << 1);
  let width = range;
  let value = code;
  let node: u32 = 1;
  let probability: u32 = load<u16>(probabilities, 2);
  do {
    if (width >> 24 === 0) {
      width <<= 8;
      value = (value << 8) | load<u8>(lzmaInput++);
    }
    matchByte <<= 1;
    const matchBit = matchByte & matchMask;
    const at = probabilities + ((matchMask + matchBit + node) << 1);
    if (matchMask) probability = load<u16>(at);
    // Both probabilities that may come next are loaded now, so that the next bit need not wait for memory.
    const children = load<u32>(probabilities + (node << 2));
    const bound = (width >> PROBABILITY_BITS) * probability;
    const isOne = value >= bound;
    width = select(width - bound, bound, isOne);
    value = select(value - bound, value, isOne);
    // It moves a 32nd of the way toward 0 or toward `PROBABILITY_ONE`, rounded toward where it was.
    const goal = select<u32>(0, PROBABILITY_ONE - ADAPTATION_ROUNDING, isOne);
    store<u16>(at, probability - (((probability - goal) as i32) >> ADAPTATION_SHIFT));
    node = (node << 1) | (isOne as u32);
    probability = select(children >> 16, children & 0xffff, isOne);
    matchMask &= ~(matchBit ^ ((isOne as u32) << 8));
  } while (count > 1 && node >> count === 0);
  range = width;
  code = value;
  return node - (1 << count);
}

function tree(base: u32, count: u32): u32 {
  return inline.always(guidedTree(base, count, 0, 0));
}

function bit(context: u32): u32 {
  return inline.always(guidedTree(context - 1, 1, 0, 0));
}

/** As `tree`, with the lowest bit first. */
function reverseTree(base: u32, count: u32): u32 {
  const bits = inline.always(tree(base, count));
  let value: u32 = 0;
  for (let done: u32 = 0; done < count; done++) value = (value << 1) | ((bits >> done) & 1);
  return value;
}

/** Bits that are as likely 0 as 1. */
function directBits(count: u32): u32 {
  let value: u32 = 0;
  for (let left = count; left > 0; left--) {
    inline.always(refill());
    range >>= 1;
    const isOne = (code >= range) as u32;
    code -= range & (0 - isOne);
    value = (value << 1) | isOne;
  }
  return value;
}

/** After a match, the byte that would have continued it guides the choice of contexts. */
function literal(position: u32, lastByte: u32, matchByte: u32): u32 {
  const context = ((position & literalPositionMask) << literalContextBits) + (lastByte >> (8 - literalContextBits));
  const base = LITERALS + context * LITERAL_CONTEXTS;
  const byte = state < AFTER_MATCH ? tree(base, 8) : guidedTree(base, 8, matchByte, 0x100);
  state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
  return byte;
}

function length(base: u32, position: u32): u32 {
  let tier: u32 = 0;
  while (tier < 2 && inline.always(bit(base + tier))) tier++;
  const rest = tier < 2 ? tree(base + SHORT_LENGTHS + 8 * (2 * position + tier), 3) : tree(base + LONG_LENGTHS, 8);
  return MIN_MATCH_LENGTH + 8 * tier + rest;
}

/** One less than the distance. A slot gives its two highest bits and their place. */
function codedDistance(matchLength: u32): u32 {
  const slot = tree(SLOTS + (min<u32>(matchLength - MIN_MATCH_LENGTH, 3) << SLOT_BITS), SLOT_BITS);
  if (slot < 4) return slot;
  const lowBits = (slot >> 1) - 1;
  const high = (2 | (slot & 1)) << lowBits;
  if (slot < FIRST_FAR_SLOT) return high | reverseTree(NEAR_DISTANCES + high - slot, lowBits);
  return high | (directBits(lowBits - ALIGN_BITS) << ALIGN_BITS) | reverseTree(ALIGNMENTS, ALIGN_BITS);
}

/** Makes `distance` the latest, in place of the one of the given age. */
function promote(age: u32, distance: u32): void {
  if (age > 2) distance3 = distance2;
  if (age > 1) distance2 = distance1;
  if (age > 0) distance1 = distance0;
  distance0 = distance;
}

/** Returns its length. The end mark is a match at the distance 0. */
function match(position: u32): u32 {
  if (!inline.always(bit(IS_REPEAT + state))) {
    const matchLength = length(MATCH_LENGTHS, position);
    promote(3, codedDistance(matchLength) + 1);
    state = state < AFTER_MATCH ? 7 : 10;
    return matchLength;
  }
  let age: u32 = 0;
  while (age < 3 && bit(IS_OLDER_REPEAT + 3 * state + age)) age++;
  if (age === 0 && !bit(IS_LONG_REPEAT + state * POSITION_STATES + position)) {
    state = state < AFTER_MATCH ? 9 : 11;
    return 1;
  }
  promote(age, age === 0 ? distance0 : age === 1 ? distance1 : age === 2 ? distance2 : distance3);
  state = state < AFTER_MATCH ? 8 : 11;
  return length(REPEAT_LENGTHS, position);
}

export function decodeLzma(
  ring: usize,
  size: u32,
  isFull: bool,
  from: u32,
  to: u32,
  lastStart: usize,
  end: usize,
): u32 {
  let at = from;
  for (lzmaOutcome = LZMA_GOES_ON; at < to;) {
    if (distance0 > (isFull ? size : max<u32>(at, pending ? 0 : 1))) {
      lzmaOutcome = LZMA_BAD_DISTANCE;
      break;
    }
    const source = at - distance0 + (at < distance0 ? size : 0);
    if (pending > 0) {
      const count = min(pending, min(to - at, size - source));
      copyMatch(ring + at, ring + source, count);
      at += count;
      pending -= count;
      continue;
    }
    if (lzmaInput > lastStart) break;
    if (inline.always(bit(IS_MATCH + state * POSITION_STATES + (at & positionMask)))) {
      pending = match(at & positionMask);
      if (distance0 === 0) refill();
    } else {
      const lastByte = at > 0 || isFull ? load<u8>(ring + (at > 0 ? at : size) - 1) : 0;
      store<u8>(ring + at, literal(at, lastByte, load<u8>(ring + source)));
      if (lzmaInput <= end) at++;
    }
    if (lzmaInput <= end && distance0 > 0) continue;
    lzmaOutcome = lzmaInput > end ? LZMA_OVERRUN : LZMA_END_MARK;
    break;
  }
  return at;
}
