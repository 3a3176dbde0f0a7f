import { LimitError } from '../../base/errors.js';
import { getOrAdd } from '../../base/memoized.js';
import { type CharSet, memoizedBySet } from '../../pattern/char-set.js';
import { CharTest } from './char-test.js';
import { FIXED_REGISTERS, GROUP_OPENING, Step, type Op, type Operands, type Program } from './program.js';

const MAX_STEPS = 1_000_000;

/**
 * `plain` is the fastest at each step. `memoised` never explores a dead end twice. `memoised-by-char` also turns
 * `x*` into a loop, so that it stops at the first character from which it has failed before. `visiting` is like that, but
 * marks a state on entering it, which also ends an empty iteration as an automaton would.
 */
export type Strategy = 'plain' | 'memoised' | 'memoised-by-char' | 'visiting';

/** Allocates the steps, registers and character tests of one program. */
export class ProgramBuilder {
  readonly fail = new Step(0, 'fail');
  readonly strategy: Strategy;
  readonly test: (set: CharSet) => CharTest;
  readonly #steps = [this.fail];
  readonly #groupRegisters = new Map<number, number>();
  readonly #scratchRegisters = new Map<object, number>();
  readonly #labels = new Map<string, number>();
  #registerCount = FIXED_REGISTERS;

  constructor(unicode: boolean, strategy: Strategy) {
    this.strategy = strategy;
    this.test = memoizedBySet((set) => new CharTest(set, unicode));
  }

  add(op: Op, next: Step, operands?: Operands): Step {
    if (this.#steps.length === MAX_STEPS) {
      throw new LimitError(`the pattern is too large: with its repeats written out it has over ${MAX_STEPS} steps`);
    }
    const step = Object.assign(new Step(this.#steps.length, op, next), operands);
    this.#steps.push(step);
    return step;
  }

  /** Tries each of `entries` in turn. */
  choice(entries: readonly Step[]): Step {
    if (entries.length === 0) return this.fail;
    return entries.reduceRight((other, entry) => this.add('split', entry, { other }));
  }

  /** Puts the memo, if there is one, in front of a step that makes a choice. */
  withMemo(step: Step): Step {
    if (this.strategy === 'plain') return step;
    if (this.strategy === 'visiting') return this.add('visit', step);
    const recall = this.add('recall', step);
    recall.other = this.add('remember', this.fail, { other: recall });
    return recall;
  }

  /** A step that drops the choices made since the barrier at `register`, and fails. */
  abandon(register: number): Step {
    return this.add('cut', this.fail, { register });
  }

  /** A number for the name of a mark. */
  label(name: string): number {
    return getOrAdd(this.#labels, name, () => this.#labels.size);
  }

  groupRegister(group: number): number {
    return this.#reserve(this.#groupRegisters, group, GROUP_OPENING + 1);
  }

  /**
   * Reserves `count` registers for a node. Copies of the node share them, since they nest only through calls, which
   * save all registers.
   */
  scratch(owner: object, count: number): number {
    return this.#reserve(this.#scratchRegisters, owner, count);
  }

  finish(entry: Step): Program {
    return { steps: this.#steps, entry, registerCount: this.#registerCount, groupRegisters: this.#groupRegisters };
  }

  #reserve<Key>(reserved: Map<Key, number>, key: Key, count: number): number {
    const register = getOrAdd(reserved, key, () => this.#registerCount);
    if (register === this.#registerCount) this.#registerCount += count;
    return register;
  }
}
