import { LimitError } from '../../base/errors.js';

/** The size limit of each of the machine's stacks. */
const MAX_WORDS = 1 << 26;
const FIRST_WORDS = 1 << 10;

/** The words of a choice. */
const STEP = 0;
const POSITION = 1;
const BOUND = 2;
const TRAIL_HEIGHT = 3;
const CHOICE_WORDS = 4;

export function createStack(): Int32Array {
  return new Int32Array(FIRST_WORDS);
}

/** A copy of `stack` with room for `words`. */
export function enlarged(stack: Int32Array, words: number): Int32Array {
  if (words > MAX_WORDS) {
    throw new LimitError(`the pattern needs more than ${MAX_WORDS >> 18} MiB to remember where to backtrack`);
  }
  const larger = new Int32Array(Math.min(MAX_WORDS, Math.max(words, 4 * stack.length)));
  larger.set(stack);
  return larger;
}

/**
 * The registers, the stack of open choices, and the trail: an undo log of register values. The trail is a separate
 * stack so that a cut can drop choices without reading them.
 */
export class MachineState {
  /** Write through `set`. */
  readonly registers: Int32Array;
  /** The height of the choice stack. Setting it to an earlier value drops the choices made since. */
  height = 0;
  /** The position saved with the choice that `pop` last resumed. */
  position = 0;
  /** The limit for a `give-back` or `extend` step. It is saved and restored with each choice. */
  bound = 0;
  #choices = createStack();
  /** Pairs of a register and its old value. */
  #trail = createStack();
  #trailHeight = 0;
  /** For each register, the index of its latest entry in the trail. */
  readonly #trailedAt: Int32Array;

  constructor(registerCount: number) {
    this.registers = new Int32Array(registerCount).fill(-1);
    this.#trailedAt = new Int32Array(registerCount);
  }

  /** Drops all choices and unsets all registers. */
  reset(): void {
    this.height = 0;
    this.#undoTo(0);
  }

  push(stepId: number, position: number): void {
    const top = this.height;
    if (top === this.#choices.length) this.#choices = enlarged(this.#choices, top + CHOICE_WORDS);
    const choices = this.#choices;
    choices[top + STEP] = stepId;
    choices[top + POSITION] = position;
    choices[top + BOUND] = this.bound;
    choices[top + TRAIL_HEIGHT] = this.#trailHeight;
    this.height = top + CHOICE_WORDS;
  }

  /** Goes back to the latest choice, of which there must be one, and returns the id of its step. */
  pop(): number {
    const choices = this.#choices;
    const top = (this.height -= CHOICE_WORDS);
    this.position = choices[top + POSITION];
    this.bound = choices[top + BOUND];
    this.#undoTo(choices[top + TRAIL_HEIGHT]);
    return choices[top + STEP];
  }

  /** The position of the latest choice whose step is `wanted`. */
  findChoice(wanted: (stepId: number) => boolean): number | undefined {
    for (let choice = this.height - CHOICE_WORDS; choice >= 0; choice -= CHOICE_WORDS) {
      if (wanted(this.#choices[choice + STEP])) return this.#choices[choice + POSITION];
    }
    return undefined;
  }

  set(register: number, value: number): void {
    if (!this.#isTrailed(register)) {
      const top = this.#trailHeight;
      if (top === this.#trail.length) this.#trail = enlarged(this.#trail, top + 2);
      this.#trail[top] = register;
      this.#trail[top + 1] = this.registers[register];
      this.#trailedAt[register] = top;
      this.#trailHeight = top + 2;
    }
    this.registers[register] = value;
  }

  /** One entry since the latest choice is enough, so a loop that leaves no choices takes no memory. */
  #isTrailed(register: number): boolean {
    const entry = this.#trailedAt[register];
    if (entry >= this.#trailHeight || this.#trail[entry] !== register) return false;
    return this.height === 0 || entry >= this.#choices[this.height - CHOICE_WORDS + TRAIL_HEIGHT];
  }

  #undoTo(height: number): void {
    for (let top = this.#trailHeight; top > height; top -= 2)
      this.registers[this.#trail[top - 2]] = this.#trail[top - 1];
    this.#trailHeight = height;
  }
}
