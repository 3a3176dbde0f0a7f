import { CALL_SERIAL, FRAME, FRAMES_END, GROUP_END, KEEP, type Program, type Step } from '../program.js';
import { at, ATTEMPT_FAILED, bound, choices, count, first, GIVE_UP, resumeAt, trail } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';
import { type Layout, STACK_BYTES } from './layout.js';

/** Offsets in a choice, in an entry of the trail, and in the frame of a call. */
const Choice = { step: 0, position: 4, bound: 8, trail: 12, size: 16 } as const;
const Undo = { address: 0, value: 4, size: 8 } as const;
const Frame = { returnTo: 0, group: 4, registers: 8 } as const;

/** Generates the code for the registers and the stacks, which work as in `MachineState` and `CallStack`. */
export class StateCode {
  readonly #program: Program;
  readonly #layout: Layout;
  readonly #savesBound: boolean;
  /** The registers that a return puts back. */
  readonly #restored: readonly number[];

  constructor(program: Program, layout: Layout) {
    this.#program = program;
    this.#layout = layout;
    this.#savesBound = program.steps.some(({ op }) => op === 'give-back' || op === 'extend');
    const registers = Array.from({ length: program.registerCount }, (_, index) => index);
    this.#restored = registers.filter((register) => ![KEEP, FRAMES_END, CALL_SERIAL].includes(register));
  }

  /** Prepares an attempt. Only the registers that may be read before they are written need a value. */
  reset(): Code {
    const layout = this.#layout;
    const unset = [KEEP, ...this.#program.groupRegisters.values(), ...(layout.frames ? [FRAME] : [])];
    return [
      i.set(choices, layout.choices),
      i.set(trail, layout.trail),
      unset.map((register) => i.store(layout.register(register), 0)),
      layout.frames ? i.store(layout.register(FRAMES_END), layout.frames) : [],
    ];
  }

  isFull(): Code {
    const layout = this.#layout;
    return i.or(i.greater(choices, layout.choices + STACK_BYTES), i.greater(trail, layout.trail + STACK_BYTES));
  }

  read(register: number): Code {
    return i.load(this.#layout.register(register));
  }

  /** Writes registers in order. Their old values go on the trail only if there is a choice to go back to. */
  write(...writes: (readonly [register: number, value: Value])[]): Code {
    const layout = this.#layout;
    const undos = writes.map(([register], index) => [
      i.store(trail, layout.register(register), index * Undo.size + Undo.address),
      i.store(trail, this.read(register), index * Undo.size + Undo.value),
    ]);
    return [
      i.when(i.differ(choices, layout.choices), undos, i.increase(trail, writes.length * Undo.size)),
      writes.map(([register, value]) => i.store(layout.register(register), value)),
    ];
  }

  /** Sets `from` and `to` to the first of the groups at `registers` that is set; `from` is 0 if none is. */
  readFirstGroup(registers: readonly number[], from: i.Local, to: i.Local): Code {
    const done = Symbol();
    const tries = registers.map((register) => [
      i.set(to, this.read(register + GROUP_END)),
      i.branchIf(i.tee(from, this.read(register)), done),
    ]);
    return i.block(done, tries);
  }

  push(step: number, position: Value): Code {
    return [
      i.store(choices, step, Choice.step),
      i.store(choices, position, Choice.position),
      this.#savesBound ? i.store(choices, bound, Choice.bound) : [],
      i.store(choices, trail, Choice.trail),
      i.increase(choices, Choice.size),
    ];
  }

  /** Goes back to the latest choice, and puts its step in `resumeAt`. */
  pop(): Code {
    return [
      i.branchIf(i.equal(choices, this.#layout.choices), ATTEMPT_FAILED),
      i.increase(choices, -Choice.size),
      i.set(resumeAt, i.load(choices, Choice.step)),
      i.set(at, i.load(choices, Choice.position)),
      this.#savesBound ? i.set(bound, i.load(choices, Choice.bound)) : [],
      i.set(count, i.load(choices, Choice.trail)),
      i.loop((done) => [
        i.branchIf(i.equal(trail, count), done),
        i.increase(trail, -Undo.size),
        i.store(i.load(trail, Undo.address), i.load(trail, Undo.value)),
      ]),
    ];
  }

  /** Saves the registers for a call. Endless recursion fills the stack, and the interpreter then reports it. */
  enter({ label }: Step, returnTo: number): Code {
    const size = Frame.registers + 4 * this.#restored.length;
    return [
      i.branchIf(i.greater(i.tee(first, this.read(FRAMES_END)), this.#layout.frames + STACK_BYTES - size), GIVE_UP),
      i.store(first, returnTo, Frame.returnTo),
      i.store(first, label, Frame.group),
      this.#restored.map((register, index) => i.store(first, this.read(register), Frame.registers + 4 * index)),
      this.write([FRAME, first], [FRAMES_END, i.add(first, size)]),
    ];
  }

  /** Restores the caller's registers, and puts the step after the call in `resumeAt`. */
  leave(): Code {
    const saved = this.#restored.map(
      (register, index) => [register, i.load(first, Frame.registers + 4 * index)] as const,
    );
    return [i.set(first, this.read(FRAME)), this.write(...saved), i.set(resumeAt, i.load(first, Frame.returnTo))];
  }

  /** As `CallStack.isInside`. */
  isInside(groups: readonly number[]): Value {
    const tests = groups.map((group) => i.equal(i.load(first, Frame.group), group));
    return i.choose(i.tee(first, this.read(FRAME)), tests.length > 0 ? tests.reduce((a, b) => i.or(a, b)) : 1, 0);
  }
}
