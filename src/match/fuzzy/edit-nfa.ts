// An automaton that allows edits: one copy of the exact automaton for each number of edits made, and edges from each
// copy to the next. A first copy, which has no such edges, reads the first character.
import type { CharSet } from '../../pattern/char-set.js';
import type { Fuzziness } from '../../pattern/spec.js';
import { FAIL, Nfa, Op } from '../automaton/nfa.js';

/** `editable` is the set of characters that an insertion or a substitution may consume. */
export function withEdits(exact: Nfa, fuzziness: Fuzziness, editable: CharSet): Nfa {
  const { maxErrors, insertions, deletions, substitutions } = fuzziness;
  const copies = maxErrors + 2;
  const nfa = withJunctions(exact, copies * exact.size);
  const anyChar = nfa.setNumber(editable);
  /** For each state, the exact automaton's state that it stands for. Only lazy repeats need to know. */
  const origins = exact.lazyScopes ? Array.from({ length: nfa.size }, (_, state) => state % exact.size) : [];
  for (let copy = 0; copy < copies; copy++) {
    const base = copy * exact.size;
    const baseAfterEdit = base + exact.size;
    const mayEdit = copy > 0 && copy <= maxErrors;
    for (let state = 1; state < exact.size; state++) {
      const op = exact.ops[state] as Op;
      const operand = exact.operands[state];
      const next = exact.next[state];
      const reads = op === Op.exact || op === Op.folded || op === Op.set;
      const from = base + state;
      // Each edge takes priority over those before it, which matters to lazy repeats.
      if (mayEdit && reads && deletions) connect(nfa, from, baseAfterEdit + next);
      if (mayEdit && (reads || op === Op.assert) && insertions) {
        connect(nfa, from, nfa.add(Op.set, anyChar, baseAfterEdit + state));
      }
      if (mayEdit && reads && substitutions) connect(nfa, from, nfa.add(Op.set, anyChar, baseAfterEdit + next));
      const target = (reads && copy === 0 ? exact.size : base) + next;
      connect(nfa, from, nfa.add(op, op === Op.split ? base + operand : operand, target));
      while (exact.lazyScopes && origins.length < nfa.size) origins.push(state);
    }
  }
  nfa.start = exact.start;
  const scopes = exact.lazyScopes;
  nfa.lazyScopes = scopes && Int32Array.from(origins, (state) => scopes[state]);
  return nfa;
}

/** The automaton that reads the same matches from their end. */
export function reversed(forward: Nfa): Nfa {
  const nfa = withJunctions(forward, forward.size);
  nfa.start = nfa.split(FAIL, FAIL);
  if (forward.start !== FAIL) connect(nfa, forward.start, nfa.add(Op.accept, 0, FAIL));
  forward.explore(forward.start, (state) => {
    const op = forward.ops[state] as Op;
    const operand = forward.operands[state];
    if (op === Op.accept) connect(nfa, nfa.start, state);
    else connect(nfa, forward.next[state], op === Op.split ? state : nfa.add(op, operand, state));
    if (op === Op.split) connect(nfa, operand, state);
    return op !== Op.accept;
  });
  return nfa;
}

/**
 * A new NFA with the sets and assertions of `model`, and `count` states that have no edges until `connect` adds them.
 */
function withJunctions(model: Nfa, count: number): Nfa {
  const nfa = new Nfa();
  for (const set of model.sets) nfa.setNumber(set);
  for (const assertion of model.assertions) nfa.assertionNumber(assertion);
  while (nfa.size < count) nfa.split(FAIL, FAIL);
  return nfa;
}

function connect(nfa: Nfa, junction: number, target: number): void {
  if (junction === FAIL) return;
  const link = nfa.next[junction] === FAIL ? target : nfa.split(target, nfa.next[junction]);
  nfa.next[junction] = link;
}
