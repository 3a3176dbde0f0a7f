// The LZMA coding itself: literals, and matches that name a new distance or repeat one of the last four.
import { corrupt } from '../unpack/errors.js';
import type { LzmaDictionary } from './lzma-dictionary.js';
import { newProbabilities, type RangeDecoder } from './range-decoder.js';

/** No symbol takes more input than this. */
export const MAX_SYMBOL_BYTES = 32;
export const PROPERTY_VALUES = 9 * 5 * 5;

/** A state sums up the last few symbols. In those below `AFTER_MATCH`, the last was a literal. */
const STATES = 12;
const AFTER_MATCH = 7;
const STATE_AFTER_LITERAL = Uint8Array.of(0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5);
const POSITION_STATES = 16;
const LITERAL_CONTEXTS = 0x300;
const MIN_MATCH_LENGTH = 2;
const SLOT_BITS = 6;
/** From this slot on, only the lowest bits of a distance are modelled. */
const FIRST_FAR_SLOT = 14;
const ALIGN_BITS = 4;
const MAX_DISTANCE = 2 ** 31 - 1;

export class LzmaDecoder {
  isAtEndMark = false;
  readonly #coder: RangeDecoder;
  readonly #dictionary: LzmaDictionary;
  readonly #literalContextBits: number;
  readonly #literalPositionMask: number;
  readonly #positionMask: number;

  readonly #literals: Uint16Array;
  readonly #isMatch = newProbabilities(STATES * POSITION_STATES);
  readonly #isRepeat = newProbabilities(STATES);
  /** Three bits for each state, which select one of the last four distances. */
  readonly #isOlderRepeat = newProbabilities(3 * STATES);
  readonly #isLongRepeat = newProbabilities(STATES * POSITION_STATES);
  readonly #slots = newProbabilities(4 << SLOT_BITS);
  readonly #nearDistances = newProbabilities(128);
  readonly #alignments = newProbabilities(1 << ALIGN_BITS);
  readonly #matchLengths = new LengthModel();
  readonly #repeatLengths = new LengthModel();

  #state = 0;
  /** The latest first. */
  readonly #distances = Int32Array.of(1, 1, 1, 1);
  /** What is left of a match that did not fit in the reserved output. */
  #pending = 0;

  /** `properties` is the byte that packs the format's lc, lp and pb. */
  constructor(properties: number, coder: RangeDecoder, dictionary: LzmaDictionary) {
    if (properties >= PROPERTY_VALUES) throw corrupt('LZMA', 'impossible settings');
    const literalPositionBits = Math.floor(properties / 9) % 5;
    this.#literalContextBits = properties % 9;
    this.#literalPositionMask = (1 << literalPositionBits) - 1;
    this.#positionMask = (1 << Math.floor(properties / 45)) - 1;
    this.#literals = newProbabilities(LITERAL_CONTEXTS << (this.#literalContextBits + literalPositionBits));
    this.#coder = coder;
    this.#dictionary = dictionary;
  }

  /** Decodes until the dictionary is filled to `outputEnd`, the input is read beyond `inputEnd`, or the end mark comes. */
  decode(outputEnd: number, inputEnd: number): void {
    const coder = this.#coder;
    const dictionary = this.#dictionary;
    while (dictionary.at < outputEnd && !this.isAtEndMark) {
      if (this.#pending > 0) {
        const length = Math.min(this.#pending, outputEnd - dictionary.at);
        dictionary.repeat(this.#distances[0], length);
        this.#pending -= length;
        continue;
      }
      if (coder.at > inputEnd) return;
      const position = dictionary.at & this.#positionMask;
      if (coder.bit(this.#isMatch, this.#state * POSITION_STATES + position) === 0) this.#decodeLiteral();
      else if (coder.bit(this.#isRepeat, this.#state) === 0) this.#pending = this.#decodeMatch(position);
      else this.#pending = this.#decodeRepeat(position);
    }
  }

  #decodeLiteral(): void {
    const coder = this.#coder;
    const dictionary = this.#dictionary;
    const bits = this.#literalContextBits;
    const context = ((dictionary.at & this.#literalPositionMask) << bits) + (dictionary.lastByte() >> (8 - bits));
    // After a match, the byte that would have continued it selects the probabilities while their bits agree.
    let matchByte = this.#state < AFTER_MATCH ? 0 : dictionary.bytes[dictionary.indexAt(this.#distances[0])];
    let matchMask = this.#state < AFTER_MATCH ? 0 : 0x100;
    let node = 1;
    while (node < 0x100) {
      matchByte <<= 1;
      const matchBit = matchByte & matchMask;
      const bit = coder.bit(this.#literals, context * LITERAL_CONTEXTS + matchMask + matchBit + node);
      node = (node << 1) | bit;
      matchMask &= ~(matchBit ^ (bit << 8));
    }
    dictionary.bytes[dictionary.at++] = node;
    this.#state = STATE_AFTER_LITERAL[this.#state];
  }

  /** This and `#decodeRepeat` return the match's length. */
  #decodeMatch(position: number): number {
    const length = this.#matchLengths.decode(this.#coder, position);
    this.#state = this.#state < AFTER_MATCH ? 7 : 10;
    const coded = this.#decodeDistance(length);
    this.isAtEndMark = coded === -1;
    this.#promote(3, Math.min((coded >>> 0) + 1, MAX_DISTANCE));
    return length;
  }

  #decodeRepeat(position: number): number {
    const coder = this.#coder;
    const state = this.#state;
    let age = 0;
    while (age < 3 && coder.bit(this.#isOlderRepeat, 3 * state + age) === 1) age++;
    if (age === 0 && coder.bit(this.#isLongRepeat, state * POSITION_STATES + position) === 0) {
      this.#state = state < AFTER_MATCH ? 9 : 11;
      return 1;
    }
    this.#promote(age, this.#distances[age]);
    this.#state = state < AFTER_MATCH ? 8 : 11;
    return this.#repeatLengths.decode(coder, position);
  }

  /** Makes `distance` the latest, in place of the one of the given age. */
  #promote(age: number, distance: number): void {
    for (let at = age; at > 0; at--) this.#distances[at] = this.#distances[at - 1];
    this.#distances[0] = distance;
  }

  /** One less than the distance. A slot gives its two highest bits and their place. */
  #decodeDistance(length: number): number {
    const coder = this.#coder;
    const slot = coder.tree(this.#slots, Math.min(length - MIN_MATCH_LENGTH, 3) << SLOT_BITS, SLOT_BITS);
    if (slot < 4) return slot;
    const lowBits = (slot >> 1) - 1;
    const high = (2 | (slot & 1)) << lowBits;
    if (slot < FIRST_FAR_SLOT) return high | coder.reverseTree(this.#nearDistances, high - slot, lowBits);
    const middle = coder.directBits(lowBits - ALIGN_BITS) << ALIGN_BITS;
    return high | middle | coder.reverseTree(this.#alignments, 0, ALIGN_BITS);
  }
}

/** A length is among the first eight, the next eight, or the 256 after those. */
class LengthModel {
  readonly #isLonger = newProbabilities(2);
  readonly #short = newProbabilities(2 * 8 * POSITION_STATES);
  readonly #long = newProbabilities(256);

  decode(coder: RangeDecoder, position: number): number {
    let tier = 0;
    while (tier < 2 && coder.bit(this.#isLonger, tier) === 1) tier++;
    const rest = tier < 2 ? coder.tree(this.#short, 8 * (2 * position + tier), 3) : coder.tree(this.#long, 0, 8);
    return MIN_MATCH_LENGTH + 8 * tier + rest;
  }
}
