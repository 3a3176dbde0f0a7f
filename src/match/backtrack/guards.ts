import type { Regex } from '../../pattern/tree.js';
import { EVERY_BYTE, firstBytes, firstBytesOfTest, leadingSteps, tableOf } from './first-bytes.js';
import type { Program, Step } from './program.js';

/** A step with more leading steps than this gets no guard, which keeps compilation linear. */
const MAX_LEADING_STEPS = 48;

/**
 * Sets the `viable` table of each step that a choice leads to, so that the machine saves no choice that the next byte
 * rules out. A run becomes possessive if the step after it cannot start with any of its characters.
 */
export function addGuards(program: Program, regex: Regex): void {
  const tables = new Map<bigint, Uint8Array>();
  const guard = (step: Step): bigint => {
    const leading = leadingSteps(step, MAX_LEADING_STEPS);
    // Reaching a cut drops other choices, even if the path then fails.
    if (!leading || leading.some(({ op }) => op === 'cut')) return EVERY_BYTE;
    const bytes = firstBytes(leading, regex);
    step.viable = tables.get(bytes) ?? tableOf(bytes);
    tables.set(bytes, step.viable);
    return bytes;
  };
  for (const step of program.steps) {
    if (step.op === 'split' || step.op === 'extend') guard(step.next);
    if (step.op === 'split') guard(step.other);
    if (step.op === 'run' && step.next.op === 'give-back') {
      const follower = step.next.next;
      if ((guard(follower) & firstBytesOfTest(step.test)) === 0n) step.next = follower;
    }
  }
}
