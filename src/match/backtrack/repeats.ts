import type { CharSet } from '../../pattern/char-set.js';
import type { EmptyIterations, NodeOf } from '../../pattern/tree.js';
import type { ProgramBuilder } from './program-builder.js';
import { type Step, UNBOUNDED } from './program.js';

export type Repeat = NodeOf<'repeat'>;

/** What a repeat needs to know about its item. */
export interface RepeatedItem {
  /** What an iteration does that matches nothing; undefined if that needs no check. */
  readonly emptyIterations: Exclude<EmptyIterations, 'visited-once'> | undefined;
  /** Compiles one more copy of the item. */
  compile(next: Step): Step;
}

/** Compiles a repeat as copies of its item, the last of which loops if the repeat has no maximum. */
export function compileRepeat(builder: ProgramBuilder, node: Repeat, item: RepeatedItem, next: Step): Step {
  const { min, max, lazy } = node;
  const either = (more: Step): Step => builder.withMemo(builder.choice(lazy ? [next, more] : [more, next]));
  const checked = (after: Step, ifEmpty: Step): Step => {
    const register = builder.scratch(node, 1);
    const check = builder.add('if-moved', after, { register, other: ifEmpty });
    return builder.add('save', item.compile(check), { register });
  };
  const rejectsEmpty = item.emptyIterations === 'rejected';
  const optional = (after: Step): Step => (rejectsEmpty ? checked(after, builder.fail) : item.compile(after));

  let entry = next;
  let required = min;
  if (max === Infinity) {
    const split = builder.add('split', next);
    const again = builder.withMemo(split);
    const body = item.emptyIterations === 'last' ? checked(again, next) : optional(again);
    split[lazy ? 'other' : 'next'] = body;
    const startsInLoop = min > 0 && !rejectsEmpty;
    // A first iteration that is empty could not leave by a split that has already been visited.
    entry = startsInLoop ? body : builder.strategy === 'visiting' ? either(body) : again;
    required -= Number(startsInLoop);
  } else {
    for (let count = min; count < max; count++) entry = either(optional(entry));
  }
  for (let count = 0; count < required; count++) {
    const copy = item.compile(entry);
    if (copy === entry) break;
    entry = copy;
  }
  return entry;
}

/** Compiles a repeat of one character to a `run` step, which saves one choice in all instead of one for each character. */
export function compileRun(builder: ProgramBuilder, node: Repeat, set: CharSet, next: Step, possessive = false): Step {
  const { min, max, lazy } = node;
  const test = builder.test(set);
  const most = Math.min(max, UNBOUNDED);
  if (possessive || min === max) return builder.add('run', next, { test, min, max: most });
  if (!lazy) return builder.withMemo(builder.add('run', builder.add('give-back', next), { test, min, max: most }));
  const rest = builder.add('allow', builder.add('extend', next, { test }), { max: most - min });
  return builder.withMemo(min === 0 ? rest : builder.add('run', rest, { test, min, max: min }));
}
