import { hasLazyRepeat, usesVerb, type Regex } from '../../pattern/tree.js';
import { BranchCompiler } from './branch-compiler.js';
import { ProgramBuilder, type Strategy } from './program-builder.js';
import { addGuards } from './guards.js';
import { usesAny, type Program, type Step } from './program.js';

export function compile(regex: Regex, strategy: Strategy): Program {
  const { branches } = regex;
  const builder = new ProgramBuilder(regex.unicode, strategy);
  // Negative branches win ties, so they are tried first.
  const order = [...branches.keys()].sort((a, b) => Number(branches[b].negative) - Number(branches[a].negative));
  const program = builder.finish(builder.choice(order.map((index) => compileBranch(builder, regex, index))));
  // Guards skip paths that must fail, but a verb on such a path still has an effect.
  if (!usesAny(program, 'verb')) addGuards(program, regex);
  return program;
}

function compileBranch(builder: ProgramBuilder, regex: Regex, index: number): Step {
  const { tree, negative } = regex.branches[index];
  const min = regex.emptyMatches && !usesVerb(tree, 'not-empty') ? 0 : 1;
  const compileUpTo = (afterMatch: Step): Step => {
    const match = builder.add(negative ? 'negative-match' : 'match', afterMatch, { min, label: index });
    return new BranchCompiler(builder, regex, tree).compile(match);
  };
  if (regex.preference === 'first' || !hasLazyRepeat(tree)) return compileUpTo(builder.fail);
  // Stop at the first match of this branch. Looking for a longer one would make its lazy repeats greedy.
  const register = builder.scratch(regex, 2);
  return builder.add('barrier', compileUpTo(builder.abandon(register)), { register });
}
