import { MAX_NEEDLE_LENGTH } from '../../kernel/assembly/layout.js';

/** A string of bytes to search for. In `bytes` and `mask`, each UTF-16 unit holds one byte. */
export interface Needle {
  /** The bytes, with the bits of `mask` set. */
  readonly bytes: string;
  /** The bits in which the input may differ, such as 0x20 for a letter in either case. */
  readonly mask: string;
  /** An occurrence proves a match of the node that the needle was made from. */
  readonly exact: boolean;
}

export const EMPTY_NEEDLE: Needle = { bytes: '', mask: '', exact: true };

/** Any byte of any character that is not ASCII. */
export const HIGH_BYTE: Needle = { bytes: '\xff', mask: '\x7f', exact: false };

export function plainNeedle(bytes: string, exact: boolean): Needle {
  return { bytes, mask: '\0'.repeat(bytes.length), exact };
}

/** The needle with the fewest mask bits that matches all `strings`, which must be distinct and of equal length. */
export function needleCovering(strings: readonly string[], exact: boolean): Needle {
  let bytes = '';
  let mask = '';
  let covered = 1;
  for (let index = 0; index < strings[0].length; index++) {
    const first = strings[0].charCodeAt(index);
    const differences = strings.reduce((bits, other) => bits | (first ^ other.charCodeAt(index)), 0);
    for (let bits = differences; bits !== 0; bits &= bits - 1) covered *= 2;
    bytes += String.fromCharCode(first | differences);
    mask += String.fromCharCode(differences);
  }
  return { bytes, mask, exact: exact && covered === strings.length };
}

export function joined(first: Needle, second: Needle): Needle {
  return { bytes: first.bytes + second.bytes, mask: first.mask + second.mask, exact: first.exact && second.exact };
}

export function inexact(needle: Needle): Needle {
  return needle.exact ? { ...needle, exact: false } : needle;
}

export function shortened(needle: Needle): Needle {
  if (needle.bytes.length <= MAX_NEEDLE_LENGTH) return needle;
  return {
    bytes: needle.bytes.slice(0, MAX_NEEDLE_LENGTH),
    mask: needle.mask.slice(0, MAX_NEEDLE_LENGTH),
    exact: false,
  };
}

export function mayHoldByte({ bytes, mask }: Needle, byte: number): boolean {
  return bytes.split('').some((stored, at) => stored.charCodeAt(0) === (byte | mask.charCodeAt(at)));
}

export function needsNonAscii({ bytes, mask }: Needle): boolean {
  return bytes.split('').some((stored, at) => stored >= '\x80' && mask[at] < '\x80');
}

/** ASCII as it occurs in source code and prose, commonest first. */
const BY_FREQUENCY =
  ' etinrsao_\tcd\nlupmf0,h()g;-b*vEyTxSCIRA=.kw/1>P2DNOLM"F#U3{}B48G:6&5H[]V<+7X9KWqz\'Y!%|\\jQ@Z?J~$`^';

/** Estimates how often a byte occurs, as a share of all bytes. */
export function frequencyOf(byte: number): number {
  // A search for a non-ASCII character is probably in text of that script, where the lead bytes are very common.
  if (byte >= 0x80) return byte >= 0xc0 ? 0.25 : 0.02;
  const rank = BY_FREQUENCY.indexOf(String.fromCharCode(byte));
  return rank < 0 ? 0.0002 : 0.06 * 0.945 ** rank;
}

/**
 * Caches `byteChance` by mask and byte. `HIGH_BYTE` is preset as rare, since it comes from classes such as `\d` and
 * implies no script.
 */
const chances = new Map<number, number>([[0x7fff, 0.02]]);

/** Estimates the share of positions at which one byte of a needle matches. */
export function byteChance(needle: Needle, index: number): number {
  const byte = needle.bytes.charCodeAt(index);
  const mask = needle.mask.charCodeAt(index);
  let chance = chances.get((mask << 8) | byte);
  if (chance === undefined) {
    chance = frequencyOf(byte);
    for (let bits = mask; bits !== 0; bits = (bits - 1) & mask) chance += frequencyOf(byte ^ bits);
    chances.set((mask << 8) | byte, (chance = Math.min(1, chance)));
  }
  return chance;
}

/**
 * Estimates the same for consecutive bytes. Neighbouring bytes are correlated, so those after the first count for less.
 */
export function chanceOfSequence(length: number, chanceAt: (index: number) => number): number {
  let chance = 1;
  for (let index = 0; index < length; index++) chance *= chanceAt(index) ** (index === 0 ? 1 : 0.7);
  return chance;
}

export function chanceOf(needle: Needle): number {
  return chanceOfSequence(needle.bytes.length, (index) => byteChance(needle, index));
}

export function chanceOfAny(needles: readonly Needle[]): number {
  return needles.reduce((chance, needle) => chance + chanceOf(needle), 0);
}
