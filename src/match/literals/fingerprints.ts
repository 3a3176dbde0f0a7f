// Chooses a fingerprint for each needle of a nibble scanner: the three bytes that its tables test.
import { chanceOf, chanceOfAny, type Needle } from './needle.js';

export const NIBBLE_LISTS = 8;
export const FINGERPRINT_BYTES = 3;
/** The cost of a false hit, in table lookups. */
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
 * Chooses a stride of 1 or 2. Reading every second byte halves the work, but each needle then needs a fingerprint for
 * even and for odd positions, so it pays only for a few long needles.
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

/** The estimated cost, in table lookups for each byte of text. */
function costOf({ stride, fingerprints }: FingerprintPlan): number {
  // Fingerprints that share a list also accept mixtures of their nibbles, which adds false hits.
  const mixing = Math.max(1, fingerprints.length / NIBBLE_LISTS) ** 2;
  const misses = mixing * chanceOfAny(fingerprints);
  return (1 + MISS_COST * misses) / stride;
}

/** The rarest fingerprint for each offset modulo the stride. */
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
