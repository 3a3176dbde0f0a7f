// Chooses the bytes by which nibble tables know each of a few needles.
import { chanceOf, chanceOfAny, type Needle } from './needle.js';

export const NIBBLE_LISTS = 8;
export const FINGERPRINT_BYTES = 3;
/** Comparing needles in vain, in lookups of one byte. */
const MISS_COST = 60;

/** Bytes of `needle` that are a stride apart. Those beyond its end match anything. */
export interface Fingerprint extends Needle {
  readonly needle: Needle;
  readonly anchor: number;
}

export interface FingerprintPlan {
  readonly stride: number;
  readonly fingerprints: readonly Fingerprint[];
}

/**
 * Reading every second byte halves the work. Each needle then needs two windows, since it may stand at an even place
 * or an odd one, so that suits needles that are few and not short.
 */
export function planFingerprints(needles: readonly Needle[]): FingerprintPlan {
  const dense = planWith(needles, 1);
  if (needles.some(({ bytes }) => bytes.length <= FINGERPRINT_BYTES)) return dense;
  const sparse = planWith(needles, 2);
  return costOf(sparse) < costOf(dense) ? sparse : dense;
}

function planWith(needles: readonly Needle[], stride: number): FingerprintPlan {
  return { stride, fingerprints: needles.flatMap((needle) => rarestFingerprints(needle, stride)) };
}

/** A guess, in lookups for each byte of text. */
function costOf({ stride, fingerprints }: FingerprintPlan): number {
  // A list lets through any mixture of its windows.
  const mixing = Math.max(1, fingerprints.length / NIBBLE_LISTS) ** 2;
  const misses = mixing * chanceOfAny(fingerprints);
  return (1 + MISS_COST * misses) / stride;
}

/** One window for each remainder that a place may have when divided by the stride. */
function rarestFingerprints(needle: Needle, stride: number): Fingerprint[] {
  const count = Math.max(stride, needle.bytes.length - (FINGERPRINT_BYTES - 1) * stride);
  const all = Array.from({ length: count }, (_, anchor) => fingerprintAt(needle, anchor, stride));
  const chances = all.map((fingerprint) => chanceOf(fingerprint));
  const rarest = all.slice(0, stride);
  for (const fingerprint of all) {
    const best = rarest[fingerprint.anchor % stride];
    if (chances[fingerprint.anchor] < chances[best.anchor]) rarest[fingerprint.anchor % stride] = fingerprint;
  }
  return rarest;
}

function fingerprintAt(needle: Needle, anchor: number, stride: number): Fingerprint {
  let [bytes, mask] = ['', ''];
  for (let at = anchor; bytes.length < FINGERPRINT_BYTES; at += stride) {
    bytes += needle.bytes[at] ?? '\xff';
    mask += needle.mask[at] ?? '\xff';
  }
  return { needle, anchor, bytes, mask, exact: false };
}
