import type { Node, NodeOf } from '../../pattern/tree.js';
import type { ProgramBuilder } from './program-builder.js';
import { KEEP, type Step } from './program.js';

/**
 * The steps that the verbs jump to. They are known at compile time, because a subroutine is compiled separately from
 * its group.
 */
export interface Scope {
  /** For `(*ACCEPT)`: closes the open groups, then leaves the lookaround, the subroutine or the pattern. */
  readonly accept: Step;
  /** For `(*THEN)`; without it, that acts as `(*PRUNE)`. */
  readonly nextAlternative?: Step;
  /** For `(*COMMIT)`, `(*PRUNE)` and `(*SKIP)`; without it, they end the attempt. */
  readonly abandon?: Step;
  /** Inside a lookbehind that is matched from right to left. */
  readonly backwards?: boolean;
}

const CONTROLLING = new Set(['accept', 'commit', 'prune', 'skip', 'then']);

/** Whether a node is a verb that needs a `Scope`. */
export function isControlVerb(node: Node): boolean {
  return node.kind === 'verb' && CONTROLLING.has(node.verb);
}

export function compileVerb(builder: ProgramBuilder, node: NodeOf<'verb'>, next: Step, scope: Scope): Step {
  const onBacktrack = (other: Step): Step => builder.add('verb', next, { other });
  const ending = (op: 'commit' | 'prune' | 'skip'): Step => scope.abandon ?? builder.add(op, builder.fail);
  const label = node.mark === undefined ? undefined : builder.label(node.mark);
  switch (node.verb) {
    case 'accept':
      return scope.accept;
    case 'commit':
    case 'prune':
      return onBacktrack(ending(node.verb));
    case 'skip':
      return onBacktrack(label === undefined ? ending('skip') : builder.add('find-mark', ending('skip'), { label }));
    case 'then':
      return onBacktrack(scope.nextAlternative ?? ending('prune'));
    case 'mark':
      return onBacktrack(builder.add('marked', builder.fail, { label }));
    case 'keep':
      return builder.add('save', next, { register: KEEP });
    case 'search-start':
      return builder.add('assert-search-start', next);
    case 'grapheme':
      return builder.add('grapheme', next);
    case 'try-every-start':
    case 'not-empty':
      return next;
  }
}
