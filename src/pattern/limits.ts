// The bounds on a pattern, which docs/limits.md states. They keep recursion shallow and automata small.
import { childrenOf, type Node } from './tree.js';

/** In characters: of one pattern, and of all together. Plain strings cost far less memory than operators do. */
export const MAX_PATTERN_LENGTH = 1_000_000;
export const MAX_TOTAL_LENGTH = 64_000_000;
export const MAX_TOTAL_REGEX_LENGTH = 2_000_000;
export const MAX_NESTING = 250;
export const MAX_QUERY_NESTING = 1000;
export const MAX_QUERY_TERMS = 1000;
export const MAX_REPEAT_COUNT = 32767;
/** The largest `expandedSize` of one repeat. */
export const MAX_EXPANDED_SIZE = 1_000_000;

/** About how many characters `node` has when each counted repeat is written out in full. */
export function expandedSize(node: Node): number {
  if (node.kind === 'literal') return node.text.length;
  const size = childrenOf(node).reduce((sum, child) => sum + expandedSize(child), 0) || 1;
  return node.kind === 'repeat' ? size * Math.max(1, node.max === Infinity ? node.min : node.max) : size;
}
