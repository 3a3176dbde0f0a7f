import { childrenOf, type Node } from '../tree.js';

/** How many characters a node can match. */
export interface Length {
  readonly min: number;
  readonly max: number;
}

const ZERO: Length = { min: 0, max: 0 };
const UNKNOWN: Length = { min: 0, max: Infinity };
/** Chains of references longer than this are not followed, and count as having any length. */
const MAX_REFERENCE_DEPTH = 16;

/** Finds the groups of one pattern by number, and measures how many characters a node can match. */
export class GroupAnalysis {
  /** The bodies of the groups with each number. After a branch reset, several groups share a number. */
  readonly #groups = new Map<number, Node[]>();
  readonly #lengths = new Map<Node, Length>();
  #referenceDepth = 0;

  constructor(tree: Node) {
    this.#groups.set(0, [tree]);
    this.#collect(tree);
  }

  /** The node that a call of `group` runs. */
  subroutine(group: number): Node {
    return this.#bodies(group)[0];
  }

  lengthOf(node: Node): Length {
    let length = this.#lengths.get(node);
    if (!length) {
      // A group that is met again while it is being measured is recursive.
      this.#lengths.set(node, UNKNOWN);
      this.#lengths.set(node, (length = this.#measure(node)));
    }
    return length;
  }

  #bodies(group: number): Node[] {
    return this.#groups.get(group) ?? [];
  }

  #collect(node: Node): void {
    if (node.kind === 'group') this.#groups.set(node.index, [...this.#bodies(node.index), node.item]);
    for (const child of childrenOf(node)) this.#collect(child);
  }

  #measure(node: Node): Length {
    switch (node.kind) {
      case 'literal': {
        const { length } = [...node.text];
        return { min: length, max: length };
      }
      case 'char':
        return { min: 1, max: 1 };
      case 'concat':
        return this.#sum(node.items);
      case 'alternation':
        return this.#either(node.items);
      case 'repeat': {
        const { min, max } = this.lengthOf(node.item);
        return { min: min * node.min, max: max === 0 || node.max === 0 ? 0 : max * node.max };
      }
      case 'group':
      case 'atomic':
        return this.lengthOf(node.item);
      case 'conditional':
        return this.#either(node.condition.kind === 'never' ? [node.no] : [node.yes, node.no]);
      case 'backreference':
        return this.#referred(node.groups.flatMap((group) => this.#bodies(group)));
      case 'call':
        return this.#referred([this.subroutine(node.group)]);
      case 'verb':
        return node.verb === 'grapheme' ? { min: 1, max: Infinity } : ZERO;
      default:
        return ZERO;
    }
  }

  #sum(items: readonly Node[]): Length {
    let min = 0;
    let max = 0;
    for (const item of items) {
      if (item.kind === 'verb' && item.verb === 'accept') break;
      min += this.lengthOf(item).min;
      max += this.lengthOf(item).max;
    }
    return { min, max };
  }

  #either(items: readonly Node[]): Length {
    if (items.length === 0) return ZERO;
    const lengths = items.map((item) => this.lengthOf(item));
    return lengths.reduce((a, b) => ({ min: Math.min(a.min, b.min), max: Math.max(a.max, b.max) }));
  }

  #referred(bodies: readonly Node[]): Length {
    if (this.#referenceDepth === MAX_REFERENCE_DEPTH) return UNKNOWN;
    this.#referenceDepth++;
    const length = this.#either(bodies);
    this.#referenceDepth--;
    return length;
  }
}

/** The top-level alternatives of a lookbehind, each of which steps back by its own length. */
export function lookbehindAlternatives(item: Node): readonly Node[] {
  return item.kind === 'alternation' ? item.items : [item];
}
