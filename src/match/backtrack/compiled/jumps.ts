import { getOrAdd } from '../../../base/memoized.js';
import type { Program, Step } from '../program.js';
import { BACKTRACK, DISPATCH, resumeAt } from './conventions.js';
import * as i from './instructions.js';
import type { Code, Label } from './instructions.js';

/**
 * Lays the steps of a program out in a row. WebAssembly can branch only out of a block, so each step stands after the
 * end of a block that holds all earlier ones. A jump back, and the resumption of a choice, go through one table.
 */
export class Jumps {
  readonly #order: readonly Step[];
  readonly #places: ReadonlyMap<Step, { readonly index: number; readonly label: Label }>;
  /** The steps in the table, by their number there. */
  readonly #resumable = new Map<Step, number>();

  constructor({ entry }: Program) {
    this.#order = inForwardOrder(entry);
    this.#places = new Map(this.#order.map((step, index) => [step, { index, label: Symbol() }]));
    this.numberOf(entry);
  }

  /** The value of `resumeAt` that leads to `step`. The entry has 0. */
  numberOf(step: Step): number {
    return getOrAdd(this.#resumable, step, () => this.#resumable.size);
  }

  /** Goes from one step to another. */
  jump(from: Step, to: Step): Code {
    if (to.op === 'fail') return i.branch(BACKTRACK);
    const [source, target] = [this.#placeOf(from), this.#placeOf(to)];
    return target.index > source.index
      ? i.branch(target.label)
      : [i.set(resumeAt, this.numberOf(to)), i.branch(DISPATCH)];
  }

  /** The code of all the steps. `checks` run before each jump through the table. */
  layOut(codeOf: (step: Step) => Code, checks: Code): Code {
    const steps = this.#order.map((step) => [i.CLOSE, codeOf(step)]);
    const labels = [...this.#resumable.keys()].map((step) => this.#placeOf(step).label);
    const blocks = this.#order.toReversed().map((step) => i.openBlock(this.#placeOf(step).label));
    return [blocks, checks, i.branchIf(i.isZero(resumeAt), labels[0]), i.branchByIndex(resumeAt, labels), steps];
  }

  #placeOf(step: Step): { readonly index: number; readonly label: Label } {
    const place = this.#places.get(step);
    if (!place) throw new TypeError('a jump to a step that cannot be reached');
    return place;
  }
}

/** The steps that can be reached, in an order in which only a loop leads backwards. */
function inForwardOrder(entry: Step): Step[] {
  const finished: Step[] = [];
  const seen = new Set<Step>();
  const visit = (step: Step): void => {
    if (seen.has(step)) return;
    seen.add(step);
    // `next` is finished last, so that it comes right after its step.
    visit(step.other);
    visit(step.next);
    finished.push(step);
  };
  visit(entry);
  return finished.reverse();
}
