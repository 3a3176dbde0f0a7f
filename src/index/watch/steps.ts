import { SLICE_MS } from './tuning.js';

/** Work in small steps, between which the event loop can turn. */
export type Steps = Generator<void, void>;

/** Takes steps for about this long. Returns true if there are none left. */
export function runFor(steps: Steps, milliseconds: number): boolean {
  const end = performance.now() + milliseconds;
  while (!steps.next().done) if (performance.now() >= end) return false;
  return true;
}

/** Takes all steps, and lets the event loop turn between slices of them. */
export async function runInSlices(steps: Steps): Promise<void> {
  while (!runFor(steps, SLICE_MS)) await new Promise(setImmediate);
}
