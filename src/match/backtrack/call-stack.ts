import { LimitError } from '../../base/errors.js';
import { CALL_SERIAL, FRAME, FRAMES_END, KEEP, type Step } from './program.js';
import { createStack, enlarged, type MachineState } from './machine-state.js';

/** The words of a frame: the call, its position, and then the registers as they were. */
const CALL = 0;
const POSITION = 1;
const REGISTERS = 2;

/** The frames of subroutine calls. A frame outlives its return, since a failure can backtrack into the subroutine. */
export class CallStack {
  readonly #steps: readonly Step[];
  readonly #state: MachineState;
  #frames = createStack();
  #serial = 0;

  constructor(steps: readonly Step[], state: MachineState) {
    this.#steps = steps;
    this.#state = state;
  }

  enter(call: Step, at: number): void {
    const state = this.#state;
    this.#checkProgress(call, at);
    const frame = Math.max(0, state.registers[FRAMES_END]);
    const end = frame + REGISTERS + state.registers.length;
    if (end > this.#frames.length) this.#frames = enlarged(this.#frames, end);
    this.#frames[frame + CALL] = call.id;
    this.#frames[frame + POSITION] = at;
    this.#frames.set(state.registers, frame + REGISTERS);
    state.set(FRAME, frame);
    state.set(FRAMES_END, end);
    state.set(CALL_SERIAL, ++this.#serial & 0x7fffffff);
  }

  /** Restores the caller's registers, and returns the step after the call. */
  leave(): Step {
    const state = this.#state;
    const { registers } = state;
    const frame = registers[FRAME];
    for (let register = 0; register < registers.length; register++) {
      const saved = this.#frames[frame + REGISTERS + register];
      if (saved !== registers[register] && register !== KEEP && register !== FRAMES_END) state.set(register, saved);
    }
    return this.#callOf(frame).next;
  }

  /** Whether the innermost call is of one of `groups`. For an empty list, whether any call is active. */
  isInside(groups: readonly number[]): boolean {
    const frame = this.#state.registers[FRAME];
    return frame >= 0 && (groups.length === 0 || groups.includes(this.#callOf(frame).label));
  }

  #callOf(frame: number): Step {
    return this.#steps[this.#frames[frame + CALL]];
  }

  #checkProgress(call: Step, at: number): void {
    const frames = this.#frames;
    let frame = this.#state.registers[FRAME];
    for (; frame >= 0 && frames[frame + POSITION] === at; frame = frames[frame + REGISTERS + FRAME]) {
      if (this.#callOf(frame) === call) throw new LimitError('the pattern recurses without matching a character');
    }
  }
}
