import { caseVariants } from '../../pattern/case-folding.js';
import { membersOf } from '../../pattern/char-set.js';
import { type Node, type Regex, someNode } from '../../pattern/tree.js';

const ASCII_SIZE = 0x80;

/**
 * If every branch starts with a lookbehind such as `(?<=id=)`, a table that is 1 for each byte that may precede a
 * match. It is made only for ASCII, because the position after another byte may be inside a character.
 */
export function precedingBytes({ branches, unicode }: Regex): Uint8Array | undefined {
  const behinds = branches.map(({ tree }) => leadingLookbehind(tree));
  const chars = allOf(behinds.map((behind) => behind && lastChars(behind, unicode)));
  if (chars === undefined || chars.some((char) => char >= ASCII_SIZE)) return undefined;
  const table = new Uint8Array(0x100);
  for (const char of chars) table[char] = 1;
  return table;
}

function leadingLookbehind(node: Node | undefined): Node | undefined {
  if (node?.kind === 'group') return leadingLookbehind(node.item);
  if (node?.kind === 'concat') return leadingLookbehind(node.items.find(({ kind }) => kind !== 'assertion'));
  if (node?.kind !== 'look' || !node.behind || node.negated) return undefined;
  return someNode(node.item, ({ kind }) => kind === 'verb') ? undefined : node.item;
}

/** The characters in which a match of `node` can end, or undefined if they are unknown or too many. */
function lastChars(node: Node | undefined, unicode: boolean): readonly number[] | undefined {
  switch (node?.kind) {
    case 'literal': {
      const last = node.text.charCodeAt(node.text.length - 1);
      if (!(last < ASCII_SIZE)) return undefined;
      return node.caseless ? caseVariants(last, unicode) : [last];
    }
    case 'char':
      return membersOf(node.set, ASCII_SIZE);
    case 'group':
      return lastChars(node.item, unicode);
    case 'repeat':
      return node.min > 0 ? lastChars(node.item, unicode) : undefined;
    case 'concat':
      return lastChars(node.items.at(-1), unicode);
    case 'alternation':
      return allOf(node.items.map((item) => lastChars(item, unicode)));
    default:
      return undefined;
  }
}

function allOf(lists: readonly (readonly number[] | undefined)[]): number[] | undefined {
  return lists.every((list) => list !== undefined) ? lists.flat() : undefined;
}
