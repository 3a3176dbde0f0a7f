import { codePoints } from '../../pattern/case-folding.js';
import { childrenOf, concat, hasLazyRepeat, mayBeEmpty, type Node, type Regex } from '../../pattern/tree.js';
import { FAIL, foldedChar, Nfa, Op } from './nfa.js';

/** `in-order` reads forwards, and prefers the first match that the pattern allows to a longer one. */
export type Direction = 'forward' | 'in-order' | 'backward';
export type NfaFactory = (direction: Direction) => Nfa;

/** Up to this many alternatives are tried one by one. A longer list is compiled to a trie. */
const FEW_ALTERNATIVES = 8;
/** A repeat with more required copies than this gets `Nfa.places`. */
const FEW_COPIES = 8;
const MAX_REPEATED_STATES = 1 << 24;

/** The automaton of a regex that needs no backtracking. Read backwards, its lazy repeats are ordinary ones. */
export function compileNfa(regex: Regex, direction: Direction): Nfa {
  const compiler = new NfaCompiler(regex.unicode, direction);
  return direction === 'in-order' ? compiler.compileInOrder(regex) : compiler.compile(regex);
}

/**
 * Whether the NFA stays within its limit once counted repeats are expanded. Nothing else can outgrow the pattern's
 * text.
 */
export function fitsAutomaton(regex: Regex): boolean {
  return regex.branches.reduce((size, { tree }) => size + statesInRepeats(tree), 0) < MAX_REPEATED_STATES;
}

function statesInRepeats(node: Node): number {
  if (node.kind === 'repeat') return mostStatesOf(node);
  return childrenOf(node).reduce((size, child) => size + statesInRepeats(child), 0);
}

function mostStatesOf(node: Node): number {
  if (node.kind === 'literal') return 2 * node.text.length + 4;
  const inner = childrenOf(node).reduce((size, child) => size + mostStatesOf(child), 0);
  if (node.kind !== 'repeat') return inner + 4;
  return (inner + 1) * (node.max === Infinity ? node.min + 1 : node.max) + 4;
}

function alternativesOf(node: Node): readonly Node[] {
  if (node.kind === 'group') return alternativesOf(node.item);
  return node.kind === 'alternation' ? node.items.flatMap(alternativesOf) : [node];
}

function sequenceOf(node: Node): readonly Node[] {
  if (node.kind === 'group') return sequenceOf(node.item);
  return node.kind === 'concat' ? node.items.flatMap(sequenceOf) : [node];
}

/** Builds from the end: each method takes the state that follows a node, and returns the state that enters it. */
class NfaCompiler {
  readonly #nfa = new Nfa();
  readonly #unicode: boolean;
  readonly #isBackward: boolean;
  readonly #keepsOrder: boolean;
  /** Maps the split state of each lazy repeat to the accepting state of its pattern. */
  readonly #lazySplits = new Map<number, number>();
  #accept = FAIL;

  constructor(unicode: boolean, direction: Direction) {
    this.#unicode = unicode;
    this.#isBackward = direction === 'backward';
    this.#keepsOrder = direction === 'in-order';
  }

  /** All states are in one lazy scope, so a match drops every state of lower priority. No branch may be negative. */
  compileInOrder({ branches }: Regex): Nfa {
    const nfa = this.#nfa;
    nfa.start = this.#alternation(
      branches.flatMap(({ tree }) => alternativesOf(tree)),
      nfa.add(Op.accept, 0, FAIL),
    );
    nfa.lazyScopes = new Int32Array(nfa.size).fill(1);
    return nfa;
  }

  compile(regex: Regex): Nfa {
    const nfa = this.#nfa;
    for (const negative of [false, true]) {
      const trees = regex.branches.filter((branch) => branch.negative === negative).map((branch) => branch.tree);
      const greedy: Node[] = [];
      const patterns = [greedy];
      for (const tree of trees.flatMap(alternativesOf)) {
        if (this.#isLazy(tree)) patterns.push([tree]);
        else greedy.push(tree);
      }
      for (const alternatives of patterns.filter((pattern) => pattern.length > 0)) {
        this.#accept = nfa.add(Op.accept, Number(negative), FAIL);
        nfa.start = nfa.split(this.#alternation(alternatives, this.#accept), nfa.start);
      }
    }
    if (this.#lazySplits.size > 0) this.#markLazyScopes();
    return nfa;
  }

  #isLazy(tree: Node): boolean {
    return !this.#isBackward && hasLazyRepeat(tree);
  }

  #markLazyScopes(): void {
    // A state that is ahead may end the lazy repeat, and leave a longer match to the one behind it.
    this.#nfa.places.fill(0);
    const scopes = (this.#nfa.lazyScopes = new Int32Array(this.#nfa.size));
    for (const [split, scope] of this.#lazySplits) {
      this.#nfa.explore(split, (state) => {
        const isNew = scopes[state] === 0;
        scopes[state] = scope;
        return isNew;
      });
    }
  }

  #node(node: Node, next: number): number {
    const nfa = this.#nfa;
    switch (node.kind) {
      case 'empty':
        return next;
      case 'literal': {
        const op = node.caseless ? Op.folded : Op.exact;
        return this.#charsOf(node.text, node.caseless).reduceRight((after, char) => nfa.add(op, char, after), next);
      }
      case 'char':
        return nfa.add(Op.set, nfa.setNumber(node.set), next);
      case 'assertion':
        return nfa.add(Op.assert, nfa.assertionNumber(node.assertion), next);
      case 'group':
        return this.#node(node.item, next);
      case 'concat':
        return this.#inReadingOrder(node.items).reduceRight((after, item) => this.#node(item, after), next);
      case 'alternation':
        return this.#alternation(node.items, next);
      case 'repeat':
        return this.#repeat(node, next);
      default:
        throw new TypeError(`an automaton cannot match ${node.kind}`);
    }
  }

  #inReadingOrder<Item>(items: readonly Item[]): readonly Item[] {
    return this.#isBackward ? [...items].reverse() : items;
  }

  #charsOf(text: string, caseless: boolean): readonly number[] {
    const chars = codePoints(text);
    return this.#inReadingOrder(caseless ? chars.map((char) => foldedChar(char, this.#unicode)) : chars);
  }

  #repeat({ item, min, max, lazy }: Extract<Node, { kind: 'repeat' }>, next: number): number {
    const nfa = this.#nfa;
    const choice = (enterItem: (split: number) => number): number => {
      const split = nfa.split(next, next);
      const entrance = enterItem(split);
      const isLazy = lazy && !this.#isBackward;
      (isLazy ? nfa.operands : nfa.next)[split] = entrance;
      if (isLazy) this.#lazySplits.set(split, this.#accept);
      return split;
    };
    let first = next;
    let required = min;
    if (max === Infinity && this.#keepsOrder && mayBeEmpty(item)) {
      // Enter the loop at its item, so that a first iteration which is empty can still leave it.
      choice((split) => (first = this.#node(item, split)));
      if (required-- === 0) first = choice(() => first);
    } else if (max === Infinity) first = choice((split) => this.#node(item, split));
    else {
      for (let count = min, repeat = nfa.size; count < max; count++) {
        first = choice(() => this.#node(item, first));
        nfa.repeats[first] = repeat;
      }
      nfa.hasCountedRepeats ||= max - min > 1;
    }
    const lastCopy = nfa.size;
    for (let count = 0; count < required; count++) first = this.#node(item, first);
    if (required > FEW_COPIES && (max === Infinity || nfa.ops[next] === Op.accept)) {
      this.#markPlaces(lastCopy, (nfa.size - lastCopy) / required, max < Infinity);
    }
    return first;
  }

  #markPlaces(lastCopy: number, copySize: number, isBounded: boolean): void {
    const { places, boundedPlaces, size } = this.#nfa;
    for (let state = lastCopy; state < size; state++) {
      places[state] = lastCopy + ((state - lastCopy) % copySize);
      if (isBounded) boundedPlaces.add(places[state]);
    }
  }

  #alternation(items: readonly Node[], next: number): number {
    if (items.length <= FEW_ALTERNATIVES || items.some((item) => this.#isLazy(item))) {
      return items.reduceRight((others, item) => this.#nfa.split(this.#node(item, next), others), FAIL);
    }
    const root = this.#nfa.split(FAIL, FAIL);
    // The child that is added last is tried first.
    for (const item of this.#keepsOrder ? items.toReversed() : items) this.#addToTrie(root, item, next);
    return root;
  }

  /** In the trie, a state's `next` is a chain of splits with one child each. */
  #addToTrie(root: number, alternative: Node, next: number): void {
    const nfa = this.#nfa;
    const items = this.#inReadingOrder(sequenceOf(alternative));
    let parent = root;
    let shared = 0;
    for (const item of items) {
      const child = this.#descend(parent, item);
      if (child === undefined) break;
      parent = child;
      shared++;
    }
    const rest = this.#node(concat(this.#inReadingOrder(items.slice(shared))), next);
    // Wrap `rest` in a split, so that `#childOf` never mistakes it for a node of the trie.
    this.#addChild(parent, nfa.split(rest, FAIL));
  }

  /** The node of the trie that `item` leads to, or undefined if alternatives cannot share it. */
  #descend(parent: number, item: Node): number | undefined {
    const nfa = this.#nfa;
    if (item.kind === 'assertion') return this.#childOf(parent, Op.assert, nfa.assertionNumber(item.assertion));
    if (item.kind === 'literal') {
      const op = item.caseless ? Op.folded : Op.exact;
      return this.#charsOf(item.text, item.caseless).reduce((node, char) => this.#childOf(node, op, char), parent);
    }
    if (this.#keepsOrder) return undefined;
    if (item.kind === 'char') return this.#childOf(parent, Op.set, nfa.setNumber(item.set));
    const isStar = item.kind === 'repeat' && item.min === 0 && item.max === Infinity;
    return isStar && item.item.kind === 'char' ? this.#loopAfter(parent, nfa.setNumber(item.item.set)) : undefined;
  }

  /** The child that reads any number of a set's members, as --ignore-accents does after each letter. */
  #loopAfter(parent: number, set: number): number {
    const nfa = this.#nfa;
    for (let link = nfa.next[parent]; link !== FAIL; link = nfa.operands[link]) {
      const child = nfa.next[link];
      const reader = nfa.ops[child] === Op.split ? nfa.operands[child] : FAIL;
      if (reader !== FAIL && nfa.operands[reader] === set) return child;
    }
    // The split comes right after its reader.
    return this.#addChild(parent, nfa.split(FAIL, nfa.add(Op.set, set, nfa.size + 1)));
  }

  #childOf(parent: number, op: Op, operand: number): number {
    const { ops, operands, next } = this.#nfa;
    for (let link = next[parent]; link !== FAIL; link = operands[link]) {
      if (ops[next[link]] === op && operands[next[link]] === operand) return next[link];
      // Joining an older child would put the alternative behind this one, which may match the same text.
      if (this.#keepsOrder && (ops[next[link]] !== op || op === Op.assert)) break;
    }
    return this.#addChild(parent, this.#nfa.add(op, operand, FAIL));
  }

  #addChild(parent: number, child: number): number {
    const link = this.#nfa.split(child, this.#nfa.next[parent]);
    this.#nfa.next[parent] = link;
    return child;
  }
}
