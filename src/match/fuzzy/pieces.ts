// If a pattern is cut into one piece more than the number of edits, every fuzzy match holds some piece unchanged.
import type { CharSet } from '../../pattern/char-set.js';
import { appendTo, type Branch, char, concat, literal, type Node, type Regex, repeat } from '../../pattern/tree.js';

/** A regex for the prefilter: each branch is one piece, after a prefix as long as a fuzzy match can have before it. */
export function intactPieces(regex: Regex, edits: number, editable: CharSet): Regex | undefined {
  const branches: Branch[] = [];
  for (const { tree } of regex.branches) {
    const units = unitsOf(tree);
    const letters = units.flatMap((unit, index) => (unit.kind === 'literal' ? [index] : []));
    if (letters.length <= edits) return undefined;
    const cut = (piece: number): number => letters[Math.ceil((piece * letters.length) / (edits + 1))] ?? units.length;
    for (let piece = 0; piece <= edits; piece++) {
      // Making the prefix optional hides its literals from the prefilter, and keeps its maximum length.
      const before = concat([...units.slice(0, cut(piece)), repeat(char(editable), edits, edits)]);
      const items = [repeat(before, 0, 2)];
      for (const unit of units.slice(cut(piece), cut(piece + 1))) appendTo(items, unit);
      branches.push({ tree: concat(items), negative: false });
    }
  }
  return { ...regex, branches };
}

function unitsOf(node: Node): readonly Node[] {
  if (node.kind === 'literal') return Array.from(node.text, (letter) => literal(letter, node.caseless));
  if (node.kind === 'group') return unitsOf(node.item);
  return node.kind === 'concat' ? node.items.flatMap(unitsOf) : [node];
}
