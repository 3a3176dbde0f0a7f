// A program is a graph of steps. A step either moves on to its `next`, or fails, and then the latest choice resumes.
import type { Assertion } from '../../pattern/tree.js';
import { CharTest } from './char-test.js';

export type Op =
  /** Consumes `values`, which are bytes. */
  | 'literal'
  /** Consumes one character that passes `test`. */
  | 'char'
  /** Consumes `min` such characters, then as many more as it can, up to `max` in all. */
  | 'run'
  /** Follows a `run`, and saves a choice to continue with fewer of its characters. */
  | 'give-back'
  /** Lets the `extend` that follows take up to `max` characters. */
  | 'allow'
  /** Leaves a choice to go on with one more character that passes `test`. */
  | 'extend'
  /** Leaves a choice to go on at `other`. */
  | 'split'
  /** A split for a verb, which acts at `other` when it is backtracked into. */
  | 'verb'
  | 'assert'
  /** `\G`. */
  | 'assert-search-start'
  /** Puts the position in `register`. */
  | 'save'
  /** Sets the group at `register`, from its opening to the position. */
  | 'close'
  /** Unsets the groups at `values`. */
  | 'unset'
  /** Goes to `other` if the position is that in `register`: a loop ends once it has matched nothing. */
  | 'if-moved'
  /** Goes to `other` unless one of the groups at `values` is set. */
  | 'if-captured'
  /** Goes to `other` unless the innermost call is of one of `values`, or of any group if there are none. */
  | 'if-recursing'
  /**
   * Saves the height of the choice stack in `register`, and the position in the next register. For a lookaround that
   * says nothing about the next byte, `other` is the step after it, for first-bytes.ts.
   */
  | 'barrier'
  /** Drops the choices made since the barrier at `register`. */
  | 'cut'
  /** Goes back to the position in `register`. */
  | 'rewind'
  /** Fails unless the position is that in `register`. */
  | 'arrive'
  /** Moves `min` characters to the left. */
  | 'retreat'
  /** Moves to the left by as many characters as the first group at `values` that is set has. */
  | 'retreat-over'
  /** Consumes the text of the first group at `values` that is set. */
  | 'backreference'
  | 'caseless-backreference'
  | 'grapheme'
  /** Runs group `label`, which starts at `other`. */
  | 'call'
  | 'return'
  /** Fails when resumed. Its entry on the choice stack records the position of the mark `label`. */
  | 'marked'
  /** Moves to the position of the mark `label`. */
  | 'find-mark'
  /**
   * These three end the attempt. After `commit` the search ends, after `prune` it resumes at the next character, and
   * after `skip` at the current position.
   */
  | 'commit'
  | 'prune'
  | 'skip'
  /** Fails if the memo has this state. Otherwise it saves the choice `other`, which is a `remember`. */
  | 'recall'
  /** Fails if the memo has this state, and otherwise adds it. */
  | 'visit'
  /** Records that the `recall` at `other` has failed, and fails. */
  | 'remember'
  /** A match of the term `label`, if it has at least `min` bytes. The search for a longer one goes on at `next`. */
  | 'match'
  | 'negative-match'
  | 'fail';

/** Stands for the byte at the end of the subject. */
export const END = 256;
/** A table over the bytes and `END` that rules nothing out. */
export const ANY_BYTE: Uint8Array = new Uint8Array(END + 1).fill(1);
export const UNBOUNDED = 0x7fffffff;

/** The registers that every program has. A register that is not set holds -1. */
export const KEEP = 0;
export const FRAME = 1;
export const FRAMES_END = 2;
export const CALL_SERIAL = 3;
export const FIXED_REGISTERS = 4;
/** A group has three registers: its start, its end, and where it was last opened. */
export const GROUP_END = 1;
export const GROUP_OPENING = 2;

/** All steps have the same fields, whichever they use, so that V8 sees one shape in the machine's loop. */
export class Step {
  readonly id: number;
  readonly op: Op;
  next: Step;
  other: Step;
  test = CharTest.NONE;
  values: readonly number[] = [];
  assertion: Assertion = 'line-start';
  register = 0;
  label = 0;
  min = 0;
  max = 0;
  /** Zero for each next byte with which this step is sure to fail. */
  viable = ANY_BYTE;

  constructor(id: number, op: Op, next?: Step) {
    this.id = id;
    this.op = op;
    this.next = next ?? this;
    this.other = this.next;
  }
}

export type Operands = Partial<Omit<Step, 'id' | 'op' | 'next'>>;

export interface Program {
  /** By `id`. */
  readonly steps: readonly Step[];
  readonly entry: Step;
  readonly registerCount: number;
  /** The first register of each group that is recorded, by its number. */
  readonly groupRegisters: ReadonlyMap<number, number>;
}

export function usesAny(program: Program, ...ops: Op[]): boolean {
  return program.steps.some((step) => ops.includes(step.op));
}

/** Whether what matches can depend on what a group captured. */
export function readsCaptures(step: Step): boolean {
  return step.op.endsWith('backreference') || step.op === 'retreat-over' || step.op === 'if-captured';
}
