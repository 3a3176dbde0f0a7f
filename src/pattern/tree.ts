// The syntax tree that every pattern language is parsed to. Flags such as -i, -w and --dotall are already applied.
import type { CharSet } from './char-set.js';

export type Node =
  | { readonly kind: 'empty' }
  /** A run of characters. When the regex is not Unicode, each UTF-16 unit of `text` is one byte. */
  | { readonly kind: 'literal'; readonly text: string; readonly caseless: boolean }
  | { readonly kind: 'char'; readonly set: CharSet }
  | { readonly kind: 'concat'; readonly items: readonly Node[] }
  /** With no items it matches nothing. */
  | { readonly kind: 'alternation'; readonly items: readonly Node[] }
  /** `max` may be Infinity. */
  | {
      readonly kind: 'repeat';
      readonly item: Node;
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
      /** As in JavaScript, each iteration starts with the groups in `item` unset. */
      readonly resetsGroups?: boolean;
    }
  | { readonly kind: 'assertion'; readonly assertion: Assertion }
  /** A capturing group, numbered from 1. */
  | { readonly kind: 'group'; readonly index: number; readonly item: Node }
  | BacktrackingNode;

export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

/** The nodes that only the backtracker can match. A possessive repeat is an `atomic` around a `repeat`. */
export type BacktrackingNode =
  | { readonly kind: 'atomic'; readonly item: Node }
  /** A lookahead or lookbehind. It is atomic unless it is `reentrant`, as Perl's `(?*...)` is. */
  | {
      readonly kind: 'look';
      readonly item: Node;
      readonly behind: boolean;
      readonly negated: boolean;
      readonly reentrant?: boolean;
      /** As in JavaScript, the lookbehind is matched from right to left, so it may have any length. */
      readonly readsBackwards?: boolean;
    }
  /** Matches the text of the first of `groups` that is set. There are several when groups share a name. */
  | { readonly kind: 'backreference'; readonly groups: readonly number[]; readonly caseless: boolean }
  | { readonly kind: 'conditional'; readonly condition: Condition; readonly yes: Node; readonly no: Node }
  /** A group used as a subroutine; 0 is the whole pattern. */
  | { readonly kind: 'call'; readonly group: number }
  | { readonly kind: 'verb'; readonly verb: Verb; readonly mark?: string };

export type Condition =
  | { readonly kind: 'captured'; readonly groups: readonly number[] }
  /** Holds inside a call of one of `groups`, or inside any call if the list is empty. */
  | { readonly kind: 'recursing'; readonly groups: readonly number[] }
  | { readonly kind: 'matches'; readonly look: Node }
  | { readonly kind: 'never' };

/**
 * `keep` is `\K`, `search-start` is `\G`, and `grapheme` is Perl's `\X`. `try-every-start` is `(*NO_START_OPT)` and
 * `not-empty` is `(*NOTEMPTY)`; these two apply to their whole branch.
 */
export type Verb =
  | 'accept'
  | 'commit'
  | 'prune'
  | 'skip'
  | 'then'
  | 'mark'
  | 'keep'
  | 'search-start'
  | 'grapheme'
  | 'try-every-start'
  | 'not-empty';

/** A test of the characters on both sides of a position. */
export type Assertion =
  | 'line-start'
  | 'line-end'
  /** As those two, and also next to one of `Regex.lineBreaks`. */
  | 'after-break'
  | 'before-break'
  /** Anywhere but between the CR and the LF of a line end. */
  | 'outside-crlf'
  /** The ends of the whole input. Using one makes the regex span lines. */
  | 'input-start'
  | 'input-end'
  | 'word-boundary'
  | 'no-word-boundary'
  | 'word-start'
  | 'word-end'
  /** Anywhere but before one of `Regex.marks`. */
  | 'not-before-mark'
  /** The tests that -w puts before and after a pattern. */
  | 'no-word-before'
  | 'no-word-after';

/** What a repeat does about an iteration that matches nothing. */
export type EmptyIterations =
  /** Perl: it counts, and is the last. */
  | 'last'
  /** JavaScript: it fails, unless the repeat needs it to reach its minimum. */
  | 'rejected'
  /** Rust: as in an automaton, no part of the pattern is entered twice at one position. */
  | 'visited-once';

export interface Branch {
  readonly tree: Node;
  /** A negative pattern (-N): its matches consume their text but are not reported. It wins a tie. */
  readonly negative: boolean;
  /** The index of the user's pattern that it comes from. Each alternative of a POSIX pattern is a branch of its own. */
  readonly term?: number;
}

/** A list of patterns, any of which may match, and the rules that they are matched by. Plain data. */
export interface Regex {
  readonly branches: readonly Branch[];
  /** Among matches that start at the same place: POSIX's longest, or Perl's first. */
  readonly preference: 'longest' | 'first';
  /** `last` by default. */
  readonly emptyIterations?: EmptyIterations;
  /** Characters are UTF-8 sequences, not bytes. */
  readonly unicode: boolean;
  /** Of ASCII, they are always the letters, the digits and `_`. */
  readonly wordChars: CharSet;
  /** `no-word-boundary`, `no-word-before` and `no-word-after` fail if a side that they test is not valid UTF-8. */
  readonly wordTestsNeedUtf8?: boolean;
  /** The characters that `after-break` and `before-break` take for a line end, besides the terminator. */
  readonly lineBreaks?: CharSet;
  /** The characters that `not-before-mark` looks for. They are word characters too. */
  readonly marks?: CharSet;
  /** A match of no characters counts. */
  readonly emptyMatches: boolean;
  /** The byte that ends a line. */
  readonly terminator: number;
  /** `line-end` also holds before a CR that stands right before the terminator. */
  readonly crlf: boolean;
  /** Some pattern spells out a CR. */
  readonly namesCr: boolean;
  /** A match may hold a terminator. When false, each line is matched alone, whatever the sets contain. */
  readonly spansLines: boolean;
  /** The groups of each match must be recorded, even if that takes a second engine. */
  readonly captures: boolean;
  /** By group number, from 0: its name, or undefined. */
  readonly groupNames: readonly (string | undefined)[];
  /** What the parsers accepted, but is probably a mistake. */
  readonly warnings?: readonly string[];
}

const NO_NODES: readonly Node[] = [];

export const EMPTY: Node = { kind: 'empty' };

export function literal(text: string, caseless = false): Node {
  return text === '' ? EMPTY : { kind: 'literal', text, caseless };
}

export function char(set: CharSet): Node {
  return { kind: 'char', set };
}

export function concat(items: readonly Node[]): Node {
  if (items.length === 0) return EMPTY;
  return items.length === 1 ? items[0] : { kind: 'concat', items };
}

/** Adds `node` to a sequence, joining it to a literal before it. */
export function appendTo(items: Node[], node: Node): void {
  const last = items.at(-1);
  if (node.kind === 'literal' && last?.kind === 'literal' && last.caseless === node.caseless) {
    items[items.length - 1] = literal(last.text + node.text, node.caseless);
  } else if (node.kind !== 'empty') {
    items.push(node);
  }
}

export function alternation(items: readonly Node[]): Node {
  return items.length === 1 ? items[0] : { kind: 'alternation', items };
}

export function repeat(item: Node, min: number, max: number, lazy = false): Node {
  return { kind: 'repeat', item, min, max, lazy };
}

export function assertion(test: Assertion): Node {
  return { kind: 'assertion', assertion: test };
}

export function lookahead(item: Node, negated = false): Node {
  return { kind: 'look', item, behind: false, negated };
}

export function lookbehind(item: Node, negated = false): Node {
  return { kind: 'look', item, behind: true, negated };
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'concat':
    case 'alternation':
      return node.items;
    case 'repeat':
    case 'group':
    case 'atomic':
    case 'look':
      return [node.item];
    case 'conditional':
      return node.condition.kind === 'matches' ? [node.condition.look, node.yes, node.no] : [node.yes, node.no];
    default:
      return NO_NODES;
  }
}

/** A copy of `node` with each child replaced. A node without children is returned as it is. */
export function mapChildren(node: Node, convert: (child: Node) => Node): Node {
  if ('items' in node) return { ...node, items: node.items.map(convert) };
  if ('item' in node) return { ...node, item: convert(node.item) };
  if (node.kind !== 'conditional') return node;
  const { condition: given, yes, no } = node;
  const condition = given.kind === 'matches' ? { ...given, look: convert(given.look) } : given;
  return { ...node, condition, yes: convert(yes), no: convert(no) };
}

/** False only if every match of `node` holds a character. */
export function mayBeEmpty(node: Node): boolean {
  switch (node.kind) {
    case 'literal':
    case 'char':
      return false;
    case 'concat':
      return node.items.every(mayBeEmpty);
    case 'alternation':
      return node.items.some(mayBeEmpty);
    case 'repeat':
      return node.min === 0 || mayBeEmpty(node.item);
    case 'group':
      return mayBeEmpty(node.item);
    default:
      return true;
  }
}

/** Whether `node`, or any node inside it, passes `test`. */
export function someNode(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  for (const child of childrenOf(node)) if (someNode(child, test)) return true;
  return false;
}

export function hasLazyRepeat(tree: Node): boolean {
  return someNode(tree, (node) => node.kind === 'repeat' && node.lazy);
}

export function isInputEdge(node: Node): boolean {
  return node.kind === 'assertion' && node.assertion.startsWith('input');
}

export function usesVerb(tree: Node, verb: Verb): boolean {
  return someNode(tree, (node) => node.kind === 'verb' && node.verb === verb);
}

const BACKTRACKING_KINDS = new Set<Node['kind']>(['atomic', 'look', 'backreference', 'conditional', 'call', 'verb']);

export function needsBacktracking(tree: Node): boolean {
  return someNode(tree, (node) => BACKTRACKING_KINDS.has(node.kind));
}
