// Generates the code of each kind of step. program.ts says what they do, and `Machine` is the reference.
import { GROUP_END, GROUP_OPENING, KEEP, type Op, type Program, type Step } from '../program.js';
import { backreference, extend, type Generators, giveBack, literal, retreat, run } from './consuming-code.js';
import * as names from './conventions.js';
import { at, BACKTRACK, bestEnd, bound, byte, choices, first, origin, requiredEnd, second } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Value } from './instructions.js';

/** A program with one of these is left to the interpreter. */
export const UNCOMPILED_OPS: readonly Op[] = ['find-mark', 'negative-match', 'recall', 'remember', 'visit'];

export function stepCode(generators: Generators, program: Program, step: Step): Code {
  const { state, jumps } = generators;
  const either = (condition: Value): Code => [
    i.when(condition, jumps.jump(step, step.next)),
    jumps.jump(step, step.other),
  ];
  switch (step.op) {
    case 'if-moved':
      return either(i.differ(at, state.read(step.register)));
    case 'if-captured':
      return [state.readFirstGroup(step.values, first, second), either(first)];
    case 'if-recursing':
      return either(state.isInside(step.values));
    case 'call':
      return [state.enter(step, jumps.numberOf(step.next)), jumps.jump(step, step.other)];
    case 'return':
      return [state.leave(), i.branch(names.DISPATCH)];
    case 'commit':
      return i.branch(names.SEARCH_FAILED);
    case 'prune':
      return i.branch(names.ATTEMPT_FAILED);
    case 'skip':
      return [i.branchIf(i.atMost(at, origin), names.ATTEMPT_FAILED), i.set(origin, at), i.branch(names.NEXT_ATTEMPT)];
    case 'match':
      return [match(generators, program, step), jumps.jump(step, step.next)];
    default:
      return [action(generators, step), jumps.jump(step, step.next)];
  }
}

/** What a step does before it goes on to its `next`. */
function action(generators: Generators, step: Step): Code {
  const { text, state, jumps } = generators;
  const { register } = step;
  switch (step.op) {
    case 'literal':
      return literal(generators, step);
    case 'char':
      return text.consume(step.test, BACKTRACK);
    case 'run':
      return run(generators, step);
    case 'give-back':
      return giveBack(generators, step);
    case 'allow':
      return i.set(bound, step.max);
    case 'extend':
      return extend(generators, step);
    case 'split':
      return [
        i.set(byte, text.peek()),
        i.when(i.isZero(text.isViable(step.next, byte)), jumps.jump(step, step.other)),
        i.when(text.isViable(step.other, byte), state.push(jumps.numberOf(step.other), at)),
      ];
    case 'verb':
      return state.push(jumps.numberOf(step.other), at);
    case 'assert': {
      const condition = text.holds(step);
      return condition ? i.branchIf(i.isZero(condition), BACKTRACK) : text.perform(step);
    }
    case 'assert-search-start':
      return i.branchIf(i.differ(at, names.from), BACKTRACK);
    case 'save':
      return state.write([register, at]);
    case 'close':
      return state.write([register, state.read(register + GROUP_OPENING)], [register + GROUP_END, at]);
    case 'unset':
      return state.write(...step.values.map((group) => [group, 0] as const));
    case 'barrier':
      return state.write([register, choices], [register + 1, at]);
    case 'cut':
      return i.set(choices, state.read(register));
    case 'rewind':
      return i.set(at, state.read(register));
    case 'arrive':
      return i.branchIf(i.differ(at, state.read(register)), BACKTRACK);
    case 'retreat':
      return retreat(generators, step);
    case 'retreat-over':
      return [state.readFirstGroup(step.values, first, second), text.perform(step, first, second)];
    case 'backreference':
    case 'caseless-backreference':
      return backreference(generators, step);
    case 'grapheme':
      return text.perform(step);
    default:
      return i.branch(BACKTRACK);
  }
}

/** Records a match if it is the best so far, and ends the search if no better one is possible. */
function match({ regex, layout, text, state }: Generators, { groupRegisters }: Program, step: Step): Code {
  const kept = state.read(KEEP);
  const groups = [...groupRegisters].filter(([group]) => 8 * group < layout.matchBytes);
  const record = [
    i.store(layout.match, i.choose(kept, i.choose(i.less(kept, at), kept, at), origin)),
    i.store(layout.match, at, 4),
    i.store(layout.term, step.label),
    groups.map(([group, register]) => [
      i.store(layout.match, state.read(register), 8 * group),
      i.store(layout.match, i.choose(state.read(register), state.read(register + GROUP_END), 0), 8 * group + 4),
    ]),
  ];
  const isAtEnd = i.atLeast(at, names.end);
  const isBest = regex.preference === 'first' ? 1 : i.choose(requiredEnd, 1, [text.giveUpIf(isAtEnd), isAtEnd]);
  return [
    i.branchIf(i.less(i.subtract(at, origin), step.min), BACKTRACK),
    i.when(
      i.choose(requiredEnd, i.equal(at, requiredEnd), i.greater(at, bestEnd)),
      record,
      i.branchIf(isBest, names.FOUND),
      i.set(bestEnd, at),
    ),
  ];
}
