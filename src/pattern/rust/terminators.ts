// ripgrep's rules on the bytes that a match cannot hold: the terminator without -U, and NUL while that marks binary data.
import { contains, membersOf, single, without } from '../char-set.js';
import { alternation, char, childrenOf, mapChildren, type Node } from '../tree.js';

/** Whether a match of `node` can hold `byte`, which is ASCII. */
export function mayRead(node: Node, byte: number): boolean {
  if (node.kind === 'literal') return node.text.includes(String.fromCharCode(byte));
  if (node.kind === 'char') return contains(node.set, byte);
  return node.kind !== 'look' && childrenOf(node).some((child) => mayRead(child, byte));
}

/** Takes `byte` out of what `node` can match. */
export function withoutByte(node: Node, byte: number): Node {
  if (node.kind === 'look' || !mayRead(node, byte)) return node;
  if (node.kind === 'literal') return alternation([]);
  return node.kind === 'char'
    ? char(without(node.set, single(byte)))
    : mapChildren(node, (child) => withoutByte(child, byte));
}

/** Whether `byte` stands in a literal, or alone in a class. Alternatives that are all characters, or all classes, count as one class. */
export function spellsOut(node: Node, byte: number): boolean {
  if (node.kind === 'look' || !mayRead(node, byte)) return false;
  if (node.kind === 'literal') return true;
  if (node.kind === 'char') return membersOf(node.set, 1) !== undefined;
  const children = childrenOf(node);
  const isMerged = node.kind === 'alternation' && (children.every(isOneCharacter) || children.every(isClass));
  return isMerged
    ? children.every((child) => spellsOut(child, byte))
    : children.some((child) => spellsOut(child, byte));
}

function isOneCharacter(node: Node): boolean {
  if (node.kind === 'char') return membersOf(node.set, 1) !== undefined;
  if (node.kind !== 'literal' || [...node.text].length > 1) return false;
  return !node.caseless || node.text.toLowerCase() === node.text.toUpperCase();
}

/** A letter whose case is ignored is a class of its cases. */
function isClass(node: Node): boolean {
  return (node.kind === 'char' || (node.kind === 'literal' && [...node.text].length === 1)) && !isOneCharacter(node);
}
