// Whether a line has a match is an easier question than where the matches are, and a simpler regex answers it.
import { ANYTHING, mayGoBeyondAscii } from '../pattern/char-set.js';
import {
  alternation,
  char,
  concat,
  EMPTY,
  mayBeEmpty,
  type Node,
  type Regex,
  repeat,
  someNode,
} from '../pattern/tree.js';

const ANY_TEXT = repeat(char(ANYTHING), 0, Infinity);

/**
 * A regex for an automaton that matches in every line in which `regex`, which has no negative branches, does. If that
 * needs no backtracking, it matches in no others.
 */
export function lineRegexOf(regex: Regex, isRegular: boolean): Regex {
  const branches = regex.branches.map(({ tree }) => {
    const regular = isRegular ? tree : relaxed(tree);
    const shortest = trimmed(trimmed(regular, 'start'), 'end');
    return { tree: regex.emptyMatches || !mayBeEmpty(shortest) ? shortest : regular, negative: false };
  });
  return { ...regex, branches };
}

/** A regex that is about ASCII alone finds the same lines without decoding, which is several times quicker. */
export function inBytesIfAscii(regex: Regex): Regex {
  const isAscii = regex.unicode && !regex.branches.some(({ tree }) => someNode(tree, looksBeyondAscii));
  return isAscii ? { ...regex, unicode: false } : regex;
}

function looksBeyondAscii(node: Node): boolean {
  switch (node.kind) {
    case 'literal':
      // The Kelvin sign and the long s are cases of these two.
      return /[^\0-\x7f]/.test(node.text) || (node.caseless && /[ks]/i.test(node.text));
    case 'char':
      return mayGoBeyondAscii(node.set);
    case 'assertion':
      return node.assertion.includes('word');
    default:
      return false;
  }
}

/** A tree without backtracking that matches all that `node` does, and more. */
function relaxed(node: Node): Node {
  switch (node.kind) {
    case 'concat':
    case 'alternation':
      return { ...node, items: node.items.map(relaxed) };
    case 'repeat':
      return { ...node, item: relaxed(node.item) };
    case 'group':
    case 'atomic':
      return relaxed(node.item);
    case 'conditional':
      return alternation([relaxed(node.yes), relaxed(node.no)]);
    case 'look':
      return EMPTY;
    case 'verb':
      return node.verb === 'grapheme' ? ANY_TEXT : EMPTY;
    case 'backreference':
    case 'call':
      return ANY_TEXT;
    default:
      return node;
  }
}

/** Drops what a repeat at one end of a tree may add. `.{0,80}x` becomes `x`, and saves the DFA from counting. */
function trimmed(node: Node, side: 'start' | 'end'): Node {
  switch (node.kind) {
    case 'repeat':
      if (node.min <= 1) return node.min === 0 ? EMPTY : trimmed(node.item, side);
      return repeat(node.item, node.min, node.min);
    case 'group':
      return trimmed(node.item, side);
    case 'alternation':
      return alternation(node.items.map((item) => trimmed(item, side)));
    case 'concat': {
      const inwards = side === 'start' ? [...node.items] : [...node.items].reverse();
      const outermost = inwards.findIndex((item, index) => (inwards[index] = trimmed(item, side)).kind !== 'empty');
      const kept = outermost < 0 ? [] : inwards.slice(outermost);
      return concat(side === 'start' ? kept : kept.reverse());
    }
    default:
      return node;
  }
}
