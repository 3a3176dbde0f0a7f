import { someNode, type Branch, type Node, type Regex } from '../../pattern/tree.js';
import { BranchCompiler, type Strategy } from './branch-compiler.js';
import { Builder } from './builder.js';
import { addGuards } from './guards.js';
import { usesAny, type Program, type Step } from './program.js';

export function compile(regex: Regex, strategy: Strategy): Program {
  const builder = new Builder(regex.unicode);
  // Negative branches win ties, so they are tried first.
  const branches = regex.branches.toSorted((a, b) => Number(b.negative) - Number(a.negative));
  const program = builder.finish(
    builder.choice(branches.map((branch) => compileBranch(builder, regex, branch, strategy))),
  );
  // A path that is sure to fail may still have to be taken, for the sake of a verb on it.
  if (!usesAny(program, 'verb')) addGuards(program, regex);
  return program;
}

function compileBranch(builder: Builder, regex: Regex, { tree, negative }: Branch, strategy: Strategy): Step {
  const compiler = new BranchCompiler(builder, regex, tree, strategy);
  const op = negative ? 'negative-match' : 'match';
  const min =
    regex.emptyMatches && !someNode(tree, (node) => node.kind === 'verb' && node.verb === 'not-empty') ? 0 : 1;
  if (regex.preference === 'first' || !someNode(tree, isLazy))
    return compiler.compile(builder.add(op, builder.fail, { min }));
  // A lazy repeat would mean nothing if its branch went on to look for a longer match.
  const register = builder.scratch(regex, 2);
  return builder.add('barrier', compiler.compile(builder.add(op, builder.abandon(register), { min })), { register });
}

function isLazy(node: Node): boolean {
  return node.kind === 'repeat' && node.lazy;
}
