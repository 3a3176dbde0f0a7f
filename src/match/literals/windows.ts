// Chooses the bytes by which nibble tables know each of a few needles.
import { chanceOf, chanceOfAny, type Needle } from './needle.js';

export const NIBBLE_LISTS = 8;
export const WINDOW_BYTES = 3;
/** Comparing needles in vain, in lookups of one byte. */
const MISS_COST = 60;

/** Bytes of `needle` that are a stride apart. Those beyond its end match anything. */
export interface NeedleWindow extends Needle {
  readonly needle: Needle;
  readonly anchor: number;
}

export interface WindowPlan {
  readonly stride: number;
  readonly windows: readonly NeedleWindow[];
}

/**
 * Reading every second byte halves the work. Each needle then needs two windows, since it may stand at an even place
 * or an odd one, so that suits needles that are few and not short.
 */
export function planWindows(needles: readonly Needle[]): WindowPlan {
  const dense = planWith(needles, 1);
  if (needles.some(({ bytes }) => bytes.length <= WINDOW_BYTES)) return dense;
  const sparse = planWith(needles, 2);
  return costOf(sparse) < costOf(dense) ? sparse : dense;
}

function planWith(needles: readonly Needle[], stride: number): WindowPlan {
  return { stride, windows: needles.flatMap((needle) => rarestWindows(needle, stride)) };
}

/** A guess, in lookups for each byte of text. */
function costOf({ stride, windows }: WindowPlan): number {
  // A list lets through any mixture of its windows.
  const mixing = Math.max(1, windows.length / NIBBLE_LISTS) ** 2;
  const misses = mixing * chanceOfAny(windows);
  return (1 + MISS_COST * misses) / stride;
}

/** One window for each remainder that a place may have when divided by the stride. */
function rarestWindows(needle: Needle, stride: number): NeedleWindow[] {
  const count = Math.max(stride, needle.bytes.length - (WINDOW_BYTES - 1) * stride);
  const all = Array.from({ length: count }, (_, anchor) => windowAt(needle, anchor, stride));
  const chances = all.map((window) => chanceOf(window));
  const rarest = all.slice(0, stride);
  for (const window of all) {
    const rival = rarest[window.anchor % stride];
    if (chances[window.anchor] < chances[rival.anchor]) rarest[window.anchor % stride] = window;
  }
  return rarest;
}

function windowAt(needle: Needle, anchor: number, stride: number): NeedleWindow {
  let [bytes, mask] = ['', ''];
  for (let at = anchor; bytes.length < WINDOW_BYTES; at += stride) {
    bytes += needle.bytes[at] ?? '\xff';
    mask += needle.mask[at] ?? '\xff';
  }
  return { needle, anchor, bytes, mask, exact: false };
}
