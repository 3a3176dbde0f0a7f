import { memoized } from '../../base/memoized.js';
import { type Branch, hasLazyRepeat, type Regex, usesVerb } from '../../pattern/tree.js';
import { BranchCompiler } from './branch-compiler.js';
import { ProgramBuilder, type Strategy } from './program-builder.js';
import { EVERY_BYTE, firstBytes, leadingSteps, tableOf } from './first-bytes.js';
import { usesAny, type Program, type Step } from './program.js';

/** A step with more leading steps than this gets no guard, which keeps compilation linear. */
const MAX_LEADING_STEPS = 48;

export function compile(regex: Regex, strategy: Strategy): Program {
  const builder = new ProgramBuilder(regex.unicode, strategy);
  // Negative branches win ties, so they are tried first.
  const order = regex.branches.toSorted((a, b) => Number(b.negative) - Number(a.negative));
  const program = builder.finish(builder.choice(order.map((branch) => compileBranch(builder, regex, branch))));
  // Guards skip paths that must fail, but a verb on such a path still has an effect.
  if (!usesAny(program, 'verb')) addGuards(program, regex);
  return program;
}

function compileBranch(builder: ProgramBuilder, regex: Regex, { tree, negative, term = 0 }: Branch): Step {
  const min = regex.emptyMatches && !usesVerb(tree, 'not-empty') ? 0 : 1;
  const compileUpTo = (afterMatch: Step): Step => {
    const match = builder.add(negative ? 'negative-match' : 'match', afterMatch, { min, label: term });
    return new BranchCompiler(builder, regex, tree).compile(match);
  };
  if (regex.preference === 'first' || !hasLazyRepeat(tree)) return compileUpTo(builder.fail);
  // Stop at the first match of this branch. Looking for a longer one would make its lazy repeats greedy.
  const register = builder.scratch(regex, 2);
  return builder.add('barrier', compileUpTo(builder.abandon(register)), { register });
}

/**
 * Sets the `viable` table of each step that a choice leads to, so that the machine saves no choice that the next byte
 * rules out. A run becomes possessive if the step after it cannot start with any of its characters.
 */
function addGuards(program: Program, regex: Regex): void {
  const sharedTableOf = memoized(tableOf);
  const guard = (step: Step): bigint => {
    const leading = leadingSteps(step, MAX_LEADING_STEPS);
    // Reaching a cut drops other choices, even if the path then fails.
    if (leading.length > MAX_LEADING_STEPS || leading.some(({ op }) => op === 'cut')) return EVERY_BYTE;
    const bytes = firstBytes(leading, regex);
    step.viable = sharedTableOf(bytes);
    return bytes;
  };
  for (const step of program.steps) {
    if (step.op === 'split' || step.op === 'extend') guard(step.next);
    if (step.op === 'split') guard(step.other);
    if (step.op === 'run' && step.next.op === 'give-back') {
      const follower = step.next.next;
      if ((guard(follower) & step.test.firstBytes) === 0n) step.next = follower;
    }
  }
}
