// Simplifies a regex for deciding whether a line matches, where the extent of the match does not matter.
import { ANYTHING, mayGoBeyondAscii } from '../pattern/char-set.js';
import {
  alternation,
  char,
  concat,
  EMPTY,
  mapChildren,
  mayBeEmpty,
  type Node,
  type Regex,
  repeat,
  someNode,
} from '../pattern/tree.js';

/** A longer repeat is left open, since the DFA then need follow only the attempt that is furthest into it. */
const LONG_COUNT = 32;
const ANY_TEXT = repeat(char(ANYTHING), 0, Infinity);

/**
 * A regex for the DFA that matches every line that `regex` matches, and exactly those if `isRegular`. `regex` must have
 * no negative branches.
 */
export function lineRegexOf(regex: Regex, isRegular: boolean): Regex {
  const branches = regex.branches.map(({ tree }) => {
    const regular = isRegular ? tree : relaxed(tree);
    const shortest = trimmed(trimmed(regular, 'start'), 'end');
    return { tree: regex.emptyMatches || !mayBeEmpty(shortest) ? shortest : regular, negative: false };
  });
  return { ...regex, branches };
}

/** Switches a regex that involves only ASCII to byte mode. It finds the same lines, several times faster. */
export function inBytesIfAscii(regex: Regex): Regex {
  const hasWideBreaks = regex.lineBreaks !== undefined && mayGoBeyondAscii(regex.lineBreaks);
  const isWide = (node: Node): boolean => looksBeyondAscii(node, hasWideBreaks);
  const isAscii = regex.unicode && !regex.branches.some(({ tree }) => someNode(tree, isWide));
  return isAscii ? { ...regex, unicode: false } : regex;
}

function looksBeyondAscii(node: Node, hasWideBreaks: boolean): boolean {
  switch (node.kind) {
    case 'literal':
      // When case is ignored, k and s also match the Kelvin sign and the long s.
      return /[^\0-\x7f]/.test(node.text) || (node.caseless && /[ks]/i.test(node.text));
    case 'char':
      return mayGoBeyondAscii(node.set);
    case 'assertion':
      return /word|mark/.test(node.assertion) || (node.assertion.includes('break') && hasWideBreaks);
    default:
      return false;
  }
}

/** A tree that needs no backtracking and matches a superset of what `node` matches. */
function relaxed(node: Node): Node {
  switch (node.kind) {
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
      return mapChildren(node, relaxed);
  }
}

/** Removes the optional repetitions at one end of a tree. `.{0,80}x` becomes `x`, which needs far fewer DFA states. */
function trimmed(node: Node, side: 'start' | 'end'): Node {
  switch (node.kind) {
    case 'repeat':
      if (node.min <= 1) return node.min === 0 ? EMPTY : trimmed(node.item, side);
      return repeat(node.item, node.min, node.min > LONG_COUNT ? Infinity : node.min);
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
